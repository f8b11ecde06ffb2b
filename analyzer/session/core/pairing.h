/* Completes a message from the earlier ones of its context. */
#pragma once

#include "session/core/index.h"

/* The record of which this message is a repeat or a copy, or NULL. */
CoreRecord *pairing_find_original(const CoreContext *context, const CoreEvent *event);
/* Pairs an answer with its request, and gives bearers the QCI that was asked for them. */
void pairing_complete(const CoreContext *context, CoreRecord *record);
