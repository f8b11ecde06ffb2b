/* The parts of the terminal report that speak of the whole run. */
#pragma once

#include "report/glance.h"
#include "report/text/page.h"

/* Rates, causes, failed fields and findings, each with an example. It sorts the glance. */
void page_digest(Page *page, Glance *glance, const Run *run);
/* A row for each test case and device; it is part of the digest. */
void page_tests(Page *page, TestTable *tests);
/* The baseline, the warnings and the totals. */
void page_ending(Page *page, const Glance *glance, const Run *run, bool warnings_beside);
