/* Holds closed calls back for a while, to pass them on in the order in which they began. */
#pragma once

#include "session/tracker/tracker.h"

typedef struct {
    CallSink sink;
    List calls; /* by serial */
    size_t count, size;
} CallOrder;

void call_order_add(CallOrder *order, ClosedCall *closed);
void call_order_flush(CallOrder *order);
