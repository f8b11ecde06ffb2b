/* A ladder drawn in characters. */
#pragma once

#include "report/ladder/ladder.h"
#include "report/text/page.h"

void page_ladder(Page *page, const Result *result, const Ladder *ladder);
/* "FAIL (waived)", "pass". */
void page_step_verdict(Page *page, Verdict verdict, Excuse excuse);
