/* Begins and ends the hex dumps of a log, and gives each what its framing or heading says. */
#include "input/log/dump_lines.h"

/* An opened dissection shows all that its dump does, and dumps parts of other packets too. */
static bool repeats_tree(const Thread *thread)
{
    const LogRecord *record = &thread->drafter.record;
    return record->format && record->format->layout == LAYOUT_TREE &&
           (record->used || record->stamp.kind);
}

static LogRecord describe_dump(Threads *threads, Thread *thread, const Line *line,
                               const HexRow *row, const Prefix *prefix)
{
    LogRecord record = {.stamp = prefix->stamp};
    if (thread && thread->follow.mode) {
        bool second = indent_of(line->text) > thread->follow.indent;
        record.source = thread->follow.peers[second];
        record.destination = thread->follow.peers[!second];
        record.transport = thread->follow.transport;
    } else if (thread && thread->drafter.record.format && !thread->drafter.record.used) {
        record = thread->drafter.record;
        thread->drafter.record.used = !record_is_packet(&record);
        line_list_truncate(&thread->packet, 0); /* tcpdump -v has printed it as text too */
    } else {
        nearby_describe(&threads->nearby, &prefix->writer, text_before(line->text, row->digits),
                        &record);
    }
    return record;
}

bool dump_lines_take(Threads *threads, Thread *thread, const Line *line, const Prefix *prefix)
{
    HexDump *dump = &threads->dump;
    bool in_dump = hex_dump_is_open(dump) && writer_includes(&prefix->writer, &dump->writer);
    HexRow row;
    if (!hex_row_parse(line->text, in_dump, &row)) {
        /* What looked like a line end stood in the characters beside the bytes. */
        if (in_dump && (line->flags & LINE_SPELLED) &&
            line->number == line_list_last(&dump->rows).number)
            return true;
        if (in_dump && (line->text.length || !dump->first.has_offset))
            hex_dump_end(dump, &threads->flows, &threads->drafts);
        return false;
    }
    if (!in_dump || !hex_dump_goes_on(dump, &row, line)) {
        hex_dump_end(dump, &threads->flows, &threads->drafts);
        bool repeats =
            (thread && repeats_tree(thread)) || nearby_has(&threads->nearby, SLICE("Reassembled "));
        LogRecord record =
            repeats ? (LogRecord){0} : describe_dump(threads, thread, line, &row, prefix);
        dump->repeats = repeats;
        hex_dump_begin(dump, &row, line, &record, row.has_offset ? !row.offset : !in_dump);
        dump->writer = prefix->writer;
        nearby_add_message_line(&threads->nearby, &prefix->writer);
    }
    hex_dump_add(dump, &row, line);
    return row.is_sure;
}
