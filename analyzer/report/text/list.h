/* `sipverdict list`: a row for each call, as text, CSV or JSON. */
#pragma once

#include "report/writer.h"

Writer *list_writer_new(TableFormat format);
