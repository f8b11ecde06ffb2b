/* One row of a hex dump, as tcpdump, Wireshark, hexdump, xxd, od and modem logs write it. */
#pragma once

#include "base/buffer.h"
#include "input/log/line.h"

typedef struct {
    bool has_offset;
    uint64_t offset;
    Slice digits; /* with what separates them */
    size_t size;  /* in bytes */
    bool is_sure; /* the line can be nothing else, such as the rest of a wrapped header */
} HexRow;

/* A row with few bytes is one only `in_dump`. Text may lead up to a row that has many. */
bool hex_row_parse(Slice text, bool in_dump, HexRow *row);
void hex_row_decode(const HexRow *row, Buffer *bytes);
