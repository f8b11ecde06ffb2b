/* The one evaluator of rows, for steps, findings and conditions alike. */
#pragma once

#include "judge/eval/row_verdicts.h"

/* Gives the verdict of each row to place->verdicts. */
void check_rows(const Place *place, const Rows *rows);
/* Checks the rows without recording them. */
RowVerdicts try_rows(Place place, const Rows *rows);
