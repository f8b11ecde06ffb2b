/* Sets two transcripts side by side, and writes in what they differ. */
#pragma once

#include "report/diff/transcript.h"
#include "report/text/page.h"

/* Returns the number of differences. */
size_t page_differences(Page *page, const Transcript *a, const Transcript *b);
