/* The steps of a procedure or test case. */
#pragma once

#include "rules/step_list.h"

/* Leaves the rows to procedure_compile_rows(), which keeps the list. */
void compile_steps(Compiler *compiler, const StepList *list, Procedure *procedure);
/* The step that the attribute names, or NO_STEP without it. */
int named_step(Compiler *compiler, const xmlNode *node, const char *attribute, const Scope *scope);
