/* What the user declares: capabilities from --ics and --set, profiles and procedures. Each name is
 * checked against the rules, in any letter case. */
#pragma once

#include "judge/judge.h"
#include "options.h"

/* The result lives in the options' arena. */
bool declarations_resolve(Options *options, const RuleSet *rules, JudgeOptions *judging,
                          Error *error);
const Procedure *find_procedure(const RuleSet *rules, const char *id, Error *error);
