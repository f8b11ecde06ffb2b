/* The reports for a terminal. */
#pragma once

#include "report/glance.h"
#include "report/text/page.h"
#include "report/writer.h"

/* With a width, the reader sees standard error too, so warnings are counted and not repeated. */
Writer *terminal_writer_new(bool verbose, bool colour, unsigned width);

Writer *list_writer_new(TableFormat format);

/* The end of the terminal report: the trace at a glance, waivers, baseline, warnings, totals. */
void page_summary(Page *page, Glance *glance, const Run *run);
