/* Gathers the rows of a hex dump. IP packets in it go on as those of a capture do; other bytes are
 * read as text. */
#pragma once

#include "input/log/flows.h"
#include "input/log/hex_row.h"

/* A zeroed HexDump is none. */
typedef struct {
    LineList rows; /* their bytes */
    Buffer scratch;
    Writer writer;
    LogRecord record;
    size_t indent;
    HexRow first;
    bool repeats; /* what the log shows elsewhere, so it is not read */
} HexDump;

static inline bool hex_dump_is_open(const HexDump *dump)
{
    return dump->rows.count > 0;
}

/* Whether the row is the next one of the open dump. */
bool hex_dump_goes_on(const HexDump *dump, const HexRow *row, const Line *line);
/* `record` says what is known of its bytes. Unless they are `fresh`, they go on with a stream. */
void hex_dump_begin(HexDump *dump, const HexRow *row, const Line *line, const LogRecord *record,
                    bool fresh);
void hex_dump_add(HexDump *dump, const HexRow *row, const Line *line);
/* Does nothing if none is open. */
void hex_dump_end(HexDump *dump, Flows *flows, Drafts *drafts);
void hex_dump_free(HexDump *dump);
