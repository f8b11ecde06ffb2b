/* --write-waivers: a waiver file for the failures of a run, to be edited. */
#pragma once

#include "report/writer.h"

Writer *waiver_writer_new(unsigned fail_on);
