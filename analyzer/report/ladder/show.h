/* `sipverdict show`: for each result a ladder, then its messages with the failed lines marked. */
#pragma once

#include "report/writer.h"

Writer *show_writer_new(bool colour);
