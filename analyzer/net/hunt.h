/* Finds out what a stream carries, and where its next message starts. Both are steps of a Feed. */
#pragma once

#include "net/feed.h"

bool step_opening(Feed *feed);
bool step_hunting(Feed *feed);
/* Whether a segment starts a message, in any of the framings. */
bool starts_any_message(const Claimants *claimants, Slice bytes);
