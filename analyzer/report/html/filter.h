/* The HTML report's filter, which its script reveals and applies. */
#pragma once

#include "report/html/totals.h"
#include "report/run.h"

/* It sorts the procedures and the devices. */
void filter_write(Buffer *out, const Run *run, Totals *totals);
