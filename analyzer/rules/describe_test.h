/* What `rules show` says of a test case beyond its steps and rows. */
#pragma once

#include "rules/test_case.h"

/* Its purposes and premises; the last line stays open. */
void describe_test_heading(const Procedure *procedure, Buffer *out);
/* Goes on with the line of the step. */
void describe_test_step(const Procedure *procedure, size_t index, Buffer *out);
