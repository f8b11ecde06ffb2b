/* The streams of a call: their figures, and a plot of packets and loss over time. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

void plots_write(Buffer *out, const Result *result);
