/* The end of the HTML report: the procedures, inputs, waivers and settings. */
#pragma once

#include "report/html/totals.h"
#include "report/run.h"

void about_run_write(Buffer *out, const Run *run, const Totals *totals);
