/* Runs each line through decoding, unwrapping, prefixes and spelled-out line ends. */
#include "input/log/lines.h"

#include "input/log/flattened.h"

enum { KEPT_CAPACITY = 16 * 1024 };

void lines_open(Lines *lines, LogSource *source, void *context, InputSummary *input)
{
    *lines = (Lines){0};
    text_decoder_open(&lines->decoder, source, context, input);
    lines->wrap = wrap_detect(text_decoder_ahead(&lines->decoder), lines->decoder.line_end);
    lines->has_unjoined = text_decoder_next(&lines->decoder, &lines->unjoined);
}

/* A line that broke after a blank is one short, and the blank may have been trimmed. */
static bool continue_line(const Lines *lines, size_t columns, LineList *into)
{
    Line *joined = &into->items[0].line;
    size_t blanks = lines->wrap.width - columns;
    size_t possible = own_blanks(joined);
    if (!possible && (joined->padding || !lines->wrap.keeps_blanks))
        possible = slice_starts(lines->unjoined.text, SLICE("0A ")) ? 2 : 1; /* " 0D  0A " */
    if (columns > lines->wrap.width || blanks > possible || into->text.length > LOG_LINE_SIZE_LIMIT)
        return false;
    Line piece = lines->unjoined;
    piece.text = wrap_continuation(line_list_text(into, 0), piece.text);
    if (!piece.text.data)
        return false;
    joined->padding = (uint16_t)blanks;
    line_list_extend(into, &piece);
    return true;
}

static void read_unwrapped(Lines *lines, LineList *into)
{
    if (into->text.capacity > KEPT_CAPACITY)
        line_list_free(into);
    line_list_truncate(into, 0);
    line_list_add(into, &lines->unjoined);
    size_t columns = 0;
    do {
        columns = lines->wrap.width ? wrap_columns(lines->unjoined.text) : 0;
        lines->has_unjoined = text_decoder_next(&lines->decoder, &lines->unjoined);
    } while (lines->has_unjoined && columns && continue_line(lines, columns, into));
}

static bool next_whole_line(Lines *lines)
{
    while (lines->has_unjoined && lines->count < LOOK_AHEAD_LINES &&
           lines->ahead_size < MESSAGE_SIZE_LIMIT) {
        LineList *slot = &lines->ahead[(lines->first + lines->count++) % LOOK_AHEAD_LINES];
        read_unwrapped(lines, slot);
        lines->ahead_size += slot->text.length;
        prefixes_learn(&lines->prefixes, line_list_text(slot, 0));
    }
    if (!lines->count)
        return false;
    lines->whole = line_list_get(&lines->ahead[lines->first], 0);
    lines->ahead_size -= lines->whole.text.length;
    lines->first = (lines->first + 1) % LOOK_AHEAD_LINES;
    lines->count--;
    if (!(lines->whole.flags & LINE_PLAIN))
        retyping_undo(&lines->retyping, &lines->whole, lines->decoder.input);
    lines->prefix = prefixes_strip(&lines->prefixes, &lines->whole);
    lines->pieces = pieces_of(&lines->whole);
    Slice restored =
        lines->pieces.separator.data ? NO_SLICE : unflatten(lines->whole.text, &lines->unflattened);
    if (restored.data) {
        input_warn(lines->decoder.input, lines->whole.number,
                   "the line ends of a message had become blanks, and were restored");
        lines->pieces = (Pieces){.rest = restored, .separator = SLICE("\n")};
    }
    return true;
}

bool lines_next(Lines *lines, Line *line)
{
    bool spelled = lines->pieces.rest.data != NULL;
    if (!spelled && !next_whole_line(lines))
        return false;
    *line = lines->whole;
    line_set_text(line, pieces_next(&lines->pieces, &lines->unescaped));
    if (!lines->pieces.separator.data)
        line->padding = lines->whole.padding;
    else if (lines->pieces.ended)
        line->flags &= (uint8_t) ~(LINE_UNENDED | LINE_CUT);
    if (spelled)
        line->flags |= LINE_SPELLED;
    take_truncation_mark(line, &lines->unmarked);
    return true;
}

void lines_close(Lines *lines)
{
    text_decoder_close(&lines->decoder);
    for (size_t i = 0; i < LOOK_AHEAD_LINES; i++)
        line_list_free(&lines->ahead[i]);
    retyping_free(&lines->retyping);
    buffer_free(&lines->unflattened);
    buffer_free(&lines->unescaped);
    buffer_free(&lines->unmarked);
}
