/* Content-Length ends a message, unless what follows shows it wrong or it is missing: then the
 * message ends where the next one starts. */
#include "sip/stream/framing.h"

#include "sip/scan.h"
#include "sip/stream/start_line.h"

static void read_type(FramingNotes *notes, Slice line)
{
    Slice type = sip_value_if(line, SLICE("Content-Type"), 'c');
    if (!type.data)
        return;
    notes->has_type |= !notes->body;
    notes->may_quote |=
        slice_starts_nocase(type, SLICE("message/")) || slice_starts_nocase(type, SLICE("text/"));
}

/* The next whole line with its line end, or absent. */
static Slice take_line(FramingNotes *notes, Slice text)
{
    const char *end = memchr(text.data + notes->searched, '\n', text.length - notes->searched);
    notes->searched = end ? (size_t)(end + 1 - text.data) : text.length;
    if (!end)
        return NO_SLICE;
    Slice line = {text.data + notes->line, notes->searched - notes->line};
    notes->line = notes->searched;
    return line;
}

static bool is_blank_line(Slice line)
{
    return line.length == 1 || (line.length == 2 && line.data[0] == '\r');
}

/* Reads the headers that frame the body, once they are all there. */
static void read_headers(FramingNotes *notes, Slice headers)
{
    for (Slice header; (header = sip_scan_header(&headers, NULL)).length;) {
        char first = ascii_lower(header.data[0]);
        if (first != 'c' && first != 'l')
            continue;
        read_type(notes, header);
        Slice length = sip_value_if(header, SLICE("Content-Length"), 'l');
        if (length.data && !notes->has_length)
            notes->has_length = slice_to_u64(length, &notes->length);
    }
    /* With neither header there is no body, unless something other than a message follows. */
    notes->has_length |= !notes->has_type;
}

/* Returns the end of a message whose empty line is missing, or else 0. */
static size_t find_body(FramingNotes *notes, Slice text)
{
    for (Slice line; !notes->body && (line = take_line(notes, text)).data;) {
        if (is_blank_line(line)) {
            read_headers(notes, slice_take(text, notes->line));
            notes->body = notes->line;
        } else if (line.data != text.data && line.length > 8 &&
                   (line.data[3] == '/' || line.data[line.length - 6] == '/') &&
                   sip_known_start_line(line) == START_YES) {
            return (size_t)(line.data - text.data);
        }
    }
    return 0;
}

/* Looks for the next message in the lines that start before `limit`. */
static size_t find_next_start(FramingNotes *notes, Slice text, uint64_t limit)
{
    for (Slice line; notes->line < limit && (line = take_line(notes, text)).data;) {
        if (ascii_lower(line.data[0]) == 'c' && line.length > 2 && line.data[1] != '=')
            read_type(notes, line);
        if (notes->may_quote && notes->has_length)
            continue;
        Slice start = sip_find_start_line(line);
        if (start.data)
            return (size_t)(start.data - text.data);
    }
    return 0;
}

static size_t find_end(FramingNotes *notes, Slice text)
{
    size_t end = find_body(notes, text);
    if (!notes->body)
        return end;
    if (!notes->has_length || notes->length > text.length - notes->body)
        return find_next_start(notes, text, UINT64_MAX);
    size_t stated = notes->body + notes->length;
    Slice rest = slice_skip(text, stated);
    rest = slice_skip(rest, sip_leading_blanks(rest));
    bool ends_line = text.data[stated - 1] == '\n';
    if (rest.length == 0 || (ends_line && sip_known_start_line(rest) != START_NO))
        return stated;
    end = find_next_start(notes, text, stated);
    if (end || sip_start_line(rest) != START_NO)
        return end ? end : stated;
    notes->has_length = false;
    notes->line = notes->searched = notes->body;
    return find_next_start(notes, text, UINT64_MAX);
}

static StartMatch starts(Slice bytes, StartPlace place)
{
    if (place == AT_PIECE)
        return sip_starts_cut_text(bytes) ? START_YES : START_NO;
    return place == AT_BOUNDARY ? sip_start_line(bytes) : sip_known_start_line(bytes);
}

static bool is_urgent(Slice segment)
{
    return slice_starts(segment, SLICE("SIP/2.0 401"));
}

static bool is_whole(const FramingNotes *notes, Slice message, bool sender_finished)
{
    return notes->body && slice_ends(message, SLICE("\n")) &&
           (sender_finished || !notes->has_length);
}

/* Keep-alives between a message of unknown length and the next belong to neither. */
static Slice trim(const FramingNotes *notes, Slice message)
{
    while (notes->body && message.length >= notes->body + 5 &&
           message.length - notes->body != notes->length &&
           slice_ends(message, SLICE("\n\r\n\r\n")))
        message.length -= 4;
    return message;
}

const Framing sip_framing = {starts, find_end, is_urgent, is_whole, trim};
