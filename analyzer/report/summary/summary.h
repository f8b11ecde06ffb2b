/* `sipverdict summary`: rates, times and causes as text, CSV or JSON. */
#pragma once

#include "report/summary/groups.h"
#include "report/writer.h"

Writer *summary_writer_new(TableFormat format, Grouping by);
