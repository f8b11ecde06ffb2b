/* What stands above the HTML report's lists: warnings, the baseline and the summary. */
#pragma once

#include "report/html/totals.h"
#include "report/run.h"

/* It sorts the totals. */
void overview_write(Buffer *out, const Run *run, Totals *totals);
