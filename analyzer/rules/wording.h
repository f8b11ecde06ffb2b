/* The field and the expected value of a row, in the table's words. */
#pragma once

#include "rules/compiler.h"

const char *word_field(Compiler *compiler, const Row *row, const Scope *scope);
const char *word_expected(Compiler *compiler, const Row *row, const Scope *scope);
/* "step 3", or with a selector "the Retry-After of step 3". */
const char *word_reference(Compiler *compiler, const Reference *reference, const Scope *scope);
