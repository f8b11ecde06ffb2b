/* The protocols that a trace is read for. */
#pragma once

#include "net/claim.h"

extern const Claimants trace_claimants;
