/* Ties the core's messages to a call that is being closed. */
#pragma once

#include "session/core/store.h"

/* A trail for each leg that has any, or NULL. Free them with core_trails_free(). */
CoreTrail *core_gather(CoreStore *store, const Call *call);
