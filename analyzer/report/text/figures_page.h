/* The figures of many calls as tables for a terminal. */
#pragma once

#include "report/summary/groups.h"
#include "report/text/page.h"

/* The rates that have a base. With `brief`, only those of answer and of what went wrong. */
void page_rates(Page *page, const Figures *figures, bool brief);
/* The text of `summary`. The groups are sorted. */
void page_groups(Page *page, const Groups *groups);
