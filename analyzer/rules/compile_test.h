/* What a test case has beyond a procedure. */
#pragma once

#include "rules/step_list.h"

/* The steps must have been compiled, and the purposes that the file declares. */
TestCase *compile_test(Compiler *compiler, const Definition *definition, const StepList *list,
                       Procedure *procedure);
/* Refuses the attributes that only a test case can use. */
void refuse_test_attributes(Compiler *compiler, const StepList *list);
