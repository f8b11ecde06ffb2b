/* Follows the flow of a test case through the messages of a phone. */
#pragma once

#include "judge/testcase/run.h"

/* Fills the run, which has been reset. `opener` has no message if the capture lost that one. The
 * first stimulus is looked for after `floor`, if that has a message. */
void follow_test(TestRun *run, Moment opener, Moment floor);
