/* The reports that CI servers show. docs/ci.md has the mapping of verdicts to JUnit. */
#pragma once

#include "report/writer.h"

/* A case for each step, or with `fields` for each check. */
Writer *junit_writer_new(bool fields, unsigned fail_on);
Writer *markdown_writer_new(void);
