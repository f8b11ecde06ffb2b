/* One result in full: its procedure, every step and every check. */
#pragma once

#include "report/text/page.h"

void page_steps(Page *page, const Result *result);
