/* Opening and finishing the reports, for every command that has them. */
#pragma once

#include "file_list.h"

Reports *reporting_open(Options *options, const FileList *files, Error *error);
/* Returns the exit status. */
int reporting_finish(Reports *reports);
