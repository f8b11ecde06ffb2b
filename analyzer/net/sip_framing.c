#include "net/sip_framing.h"

#include "net/sip_start.h"

/* The value, if the line is the header with this name or its compact form. */
static Slice header_value(Slice line, Slice name, Slice compact)
{
    Slice found = slice_trim(slice_cut(&line, ':'));
    bool same = slice_equal_nocase(found, name) || slice_equal_nocase(found, compact);
    return same ? line : NO_SLICE;
}

static void read_type(SipFraming *framing, Slice line)
{
    Slice type = header_value(line, SLICE("Content-Type"), SLICE("c"));
    if (!type.data)
        return;
    type = slice_trim(type);
    framing->has_type |= !framing->body;
    framing->may_quote_sip |=
        slice_starts_nocase(type, SLICE("message/")) || slice_starts_nocase(type, SLICE("text/"));
}

/* `header` is whole, with its continuation lines. */
static void read_length(SipFraming *framing, Slice header)
{
    Slice value = header_value(header, SLICE("Content-Length"), SLICE("l"));
    if (value.data && !framing->has_length)
        framing->has_length = slice_to_u64(slice_trim(value), &framing->length);
}

/* The next whole line with its line end, or absent. */
static Slice take_line(SipFraming *framing, Slice text)
{
    const char *end = memchr(text.data + framing->searched, '\n', text.length - framing->searched);
    framing->searched = end ? (size_t)(end + 1 - text.data) : text.length;
    if (!end)
        return NO_SLICE;
    Slice line = {text.data + framing->line, framing->searched - framing->line};
    framing->line = framing->searched;
    return line;
}

static bool is_blank_line(Slice line)
{
    return line.length == 1 || (line.length == 2 && line.data[0] == '\r');
}

/* Reads the headers that frame the body, once they are all there. */
static void read_headers(SipFraming *framing, Slice headers)
{
    while (headers.length) {
        Slice header = headers;
        do
            slice_cut(&headers, '\n');
        while (headers.length && (headers.data[0] == ' ' || headers.data[0] == '\t'));
        header.length -= headers.length;
        char first = ascii_lower(header.data[0]);
        if (first == 'c')
            read_type(framing, header);
        if (first == 'c' || first == 'l')
            read_length(framing, header);
    }
    /* With neither header there is no body, unless something other than a message follows. */
    framing->has_length |= !framing->has_type;
}

/* Returns the end of a message whose empty line is missing, or else 0. */
static size_t find_body(SipFraming *framing, Slice text)
{
    for (Slice line; !framing->body && (line = take_line(framing, text)).data;) {
        if (is_blank_line(line)) {
            read_headers(framing, slice_take(text, framing->line));
            framing->body = framing->line;
        } else if (line.data != text.data && line.length > 8 &&
                   (line.data[3] == '/' || line.data[line.length - 6] == '/') &&
                   sip_known_start_line(line) == START_YES) {
            return (size_t)(line.data - text.data);
        }
    }
    return 0;
}

/* Looks for the next message in the lines that start before `limit`. */
static size_t find_next_start(SipFraming *framing, Slice text, uint64_t limit)
{
    for (Slice line; framing->line < limit && (line = take_line(framing, text)).data;) {
        if (ascii_lower(line.data[0]) == 'c' && line.length > 2 && line.data[1] != '=')
            read_type(framing, line);
        if (framing->may_quote_sip && framing->has_length)
            continue;
        Slice start = sip_find_start_line(line);
        if (start.data)
            return (size_t)(start.data - text.data);
    }
    return 0;
}

size_t sip_framing_find_end(SipFraming *framing, Slice text)
{
    size_t end = find_body(framing, text);
    if (!framing->body)
        return end;
    if (!framing->has_length || framing->length > text.length - framing->body)
        return find_next_start(framing, text, UINT64_MAX);
    size_t stated = framing->body + framing->length;
    Slice rest = slice_skip(text, stated);
    rest = slice_skip(rest, sip_leading_blanks(rest));
    bool ends_line = text.data[stated - 1] == '\n';
    if (rest.length == 0 || (ends_line && sip_known_start_line(rest) != START_NO))
        return stated;
    end = find_next_start(framing, text, stated);
    if (end || sip_start_line(rest) != START_NO)
        return end ? end : stated;
    framing->has_length = false;
    framing->line = framing->searched = framing->body;
    return find_next_start(framing, text, UINT64_MAX);
}

bool sip_framing_is_open(const SipFraming *framing)
{
    return framing->body && !framing->has_length;
}
