/* The top of the HTML report: whether it worked, the totals and the exit status. */
#pragma once

#include "report/html/lists.h"
#include "report/run.h"

/* Appends "1 FAILED, 4 OK" or "2 of 5 results failed", which need no escaping. */
void header_headline(Buffer *out, const Run *run, bool verdict_leads);
void header_write(Buffer *out, const Run *run, const Lists *lists, bool verdict_leads);
