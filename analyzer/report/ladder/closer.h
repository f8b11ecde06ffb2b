/* Finds the message that ended a call. */
#pragma once

#include "result/result.h"

/* The BYE of an answered call; else the CANCEL, the early BYE or the refusal. NULL if the trace
 * shows none, or the result is no call. */
const ResultMessage *closing_message(const Result *result);
