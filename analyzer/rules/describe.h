/* The rules as text for people. */
#pragma once

#include "rules/rule_set.h"

extern const char *const coverage_words[];
extern const char *const mark_words[];

/* The text of `rules list`, and of `rules show` for a procedure or test case. */
void rule_set_describe(const RuleSet *rules, Buffer *out);
void procedure_describe(const Procedure *procedure, Buffer *out);
