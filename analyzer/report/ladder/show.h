/* `sipverdict show`: for each result a ladder, then its messages with the failed lines marked. */
#pragma once

#include "report/writer.h"

/* `verbose` adds the messages of the other hops. */
Writer *show_writer_new(bool colour, bool verbose);
