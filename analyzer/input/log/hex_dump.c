/* Joins rows by their offsets, and hands the bytes on as packets or as a piece of a stream. */
#include "input/log/hex_dump.h"

#include "input/ip_search.h"

static const Format hex = {"hex dump", LAYOUT_BYTES};

bool hex_dump_goes_on(const HexDump *dump, const HexRow *row, const Line *line)
{
    size_t size = dump->rows.text.length;
    if (!hex_dump_is_open(dump) || row->has_offset != dump->first.has_offset ||
        indent_of(line->text) != dump->indent || size + row->size > LOG_PACKET_SIZE_LIMIT ||
        dump->rows.count == LOG_MESSAGE_LINE_LIMIT)
        return false;
    Line last = line_list_last(&dump->rows);
    if (!row->has_offset)
        return last.text.length >= dump->first.size;
    /* The characters beside a row may have been taken for a byte more. */
    uint64_t place = row->offset - dump->first.offset;
    return place <= size && place > size - last.text.length;
}

void hex_dump_begin(HexDump *dump, const HexRow *row, const Line *line, const LogRecord *record,
                    bool fresh)
{
    dump->first = *row;
    dump->indent = indent_of(line->text);
    dump->record = *record;
    dump->record.format = &hex;
    dump->record.hosts = dump->indent; /* Wireshark indents one direction */
    dump->record.ports = dump->record.length = dump->record.position = 0;
    dump->record.used = false;
    dump->record.flags &= ~(uint32_t)RECORD_MARKS;
    dump->record.flags |= fresh ? RECORD_FRESH : 0;
}

void hex_dump_add(HexDump *dump, const HexRow *row, const Line *line)
{
    if (row->has_offset)
        buffer_truncate(&dump->rows.text, (size_t)(row->offset - dump->first.offset));
    buffer_truncate(&dump->scratch, 0);
    hex_row_decode(row, &dump->scratch);
    line_list_add(&dump->rows,
                  &(Line){.text = buffer_slice(&dump->scratch), .number = line->number});
}

static void add_packet(const HexDump *dump, Drafts *drafts, Slice bytes, const IpPlace *ip)
{
    Line packet = {.text = slice_take(slice_skip(bytes, ip->offset), ip->size),
                   .number = dump->rows.items[0].line.number};
    Draft *draft = NULL;
    drafts_open(drafts, &draft, &packet, &dump->record)->packet_size = ip->size;
    draft_close(draft);
}

/* False if the dump holds no packet. Without offsets, it may hold several. */
static bool take_packets(const HexDump *dump, Drafts *drafts)
{
    Slice rest = buffer_slice(&dump->rows.text);
    IpPlace ip;
    if (dump->first.offset || !(ip_search(rest, 0, &ip) || ip_read_header(rest, &ip)))
        return false;
    /* In a packet that is cut, the header of a tunnel's inner one is easier to tell. */
    IpPlace outer;
    if (ip_read_header(rest, &outer) && outer.size == ip.offset + ip.size)
        ip = outer;
    do {
        add_packet(dump, drafts, rest, &ip);
        rest = slice_skip(rest, ip.offset + ip.size);
    } while (ip_search(rest, 0, &ip));
    if (contains(rest, SLICE("SIP/2.0")))
        input_incomplete(drafts->input, dump->rows.items[0].line.number,
                         "a hex dump holds SIP after the end of its packet, which was not read");
    return true;
}

void hex_dump_end(HexDump *dump, Flows *flows, Drafts *drafts)
{
    if (hex_dump_is_open(dump) && !dump->repeats && !take_packets(dump, drafts))
        flows_add(flows, drafts, &dump->record, &dump->rows, false);
    line_list_truncate(&dump->rows, 0);
}

void hex_dump_free(HexDump *dump)
{
    line_list_free(&dump->rows);
    buffer_free(&dump->scratch);
}
