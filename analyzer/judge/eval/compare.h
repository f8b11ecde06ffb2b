/* How values compare with literals and with each other. */
#pragma once

#include "judge/eval/values.h"

/* Blanks, case and leading zeros do not count. */
bool words_equal(Slice a, Slice b);
bool passes_literal_test(const Values *values, const Value *value, const Test *test);
bool lists_value(const Values *values, const Value *value, Slice wanted);
bool values_equal(const Values *own, const Value *value, const Values *others, const Value *other);
bool passes_relation(TestKind kind, const Values *own, const Value *value, const Values *others,
                     const Value *other);
