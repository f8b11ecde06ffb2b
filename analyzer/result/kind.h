/* The names of the kinds of result, as rule files and reports spell them. */
#pragma once

#include "result/result.h"

/* KIND_OTHER for a name that only a rule file knows. */
ResultKind result_kind_named(const char *name);
const char *result_kind_name(const Result *result);
