/* Each command returns its exit status, and has said why if that is EXIT_TROUBLE. */
#pragma once

#include "options.h"

int run_check(Options *options); /* check, list, summary and show */
int run_diff(Options *options);
int run_extract(Options *options);
int run_report(Options *options);
int run_rules(Options *options);
int run_help(const Options *options);
