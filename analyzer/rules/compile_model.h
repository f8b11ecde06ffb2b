/* From the documents of rule files to the model. */
#pragma once

#include "rules/compiler.h"

/* A user's documents replace what built-in and earlier ones define. The compiler comes with its
 * arena, error, `lazy` and `with_tests` set, and must outlive the model. */
bool compile_model(Compiler *compiler, xmlDoc *const *documents, size_t count, Model *model);
