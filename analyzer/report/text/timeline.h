/* The few moments of a failed call that show how it came to fail. */
#pragma once

#include "report/text/page.h"

void page_timeline(Page *page, size_t indent, const Result *result);
