/* Tells request and status lines from other bytes. */
#include "sip/stream/start_line.h"

/* A stream is not kept waiting for the end of a longer line: its URI decides. */
enum { UNDECIDED_LIMIT = 8192 };

static const char *const methods[] = {"INVITE", "ACK",      "BYE",     "PRACK",     "UPDATE",
                                      "CANCEL", "REGISTER", "OPTIONS", "SUBSCRIBE", "NOTIFY",
                                      "INFO",   "MESSAGE",  "REFER",   "PUBLISH"};

static size_t method_length(Slice text)
{
    size_t length = 0;
    while (length < text.length && (ascii_is_alphanumeric(text.data[length]) ||
                                    (text.data[length] && strchr("-.!%*_+`'~", text.data[length]))))
        length++;
    return length;
}

/* Compares with a shape in lower case, in which 9 stands for any digit. */
static StartMatch match_shape(Slice text, Slice shape)
{
    for (size_t i = 0; i < shape.length; i++) {
        if (i == text.length)
            return START_MAYBE;
        char c = text.data[i];
        if ((ascii_is_digit(c) ? '9' : ascii_lower(c)) != shape.data[i])
            return START_NO;
    }
    return START_YES;
}

static StartMatch status_line(Slice text)
{
    StartMatch version = match_shape(text, SLICE("sip/9.9 "));
    if (version != START_YES)
        return version;
    size_t at = 8;
    while (at < text.length && at < 16 && text.data[at] == ' ')
        at++;
    return match_shape(slice_skip(text, at), SLICE("9"));
}

static bool starts_sip_uri(Slice text)
{
    return slice_starts_nocase(text, SLICE("sip:")) || slice_starts_nocase(text, SLICE("sips:")) ||
           slice_starts_nocase(text, SLICE("tel:")) || slice_starts_nocase(text, SLICE("urn:"));
}

static StartMatch request_line(Slice text)
{
    size_t method = method_length(text);
    if (method == text.length)
        return method < UNDECIDED_LIMIT ? START_MAYBE : START_NO;
    if (method == 0 || (text.data[method] != ' ' && text.data[method] != '\t'))
        return START_NO;
    Slice rest = slice_skip(text, method);
    Slice line = slice_trim(slice_cut(&rest, '\n'));
    if (line.length && !ascii_is_letter(line.data[0]) && line.data[0] != '<' &&
        !memchr(line.data, '@', line.length))
        return START_NO;
    if (!rest.data && text.length < UNDECIDED_LIMIT)
        return START_MAYBE;
    if (starts_sip_uri(line))
        return START_YES;
    /* A line of a log starts with its date, and has more words. */
    if (!rest.data || (!ascii_is_letter(text.data[0]) && line.length > 8 &&
                       memchr(line.data, ' ', line.length - 8)))
        return START_NO;
    if (line.length < 9 || !ascii_is_space(line.data[line.length - 8]))
        return START_NO;
    return match_shape(slice_skip(line, line.length - 7), SLICE("sip/9.9"));
}

StartMatch sip_start_line(Slice text)
{
    StartMatch status = status_line(text);
    return status != START_NO ? status : request_line(text);
}

StartMatch sip_known_start_line(Slice text)
{
    StartMatch status = status_line(text);
    if (status != START_NO)
        return status;
    Slice method = slice_take(text, method_length(slice_take(text, 16)));
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        Slice known = slice_of(methods[i]);
        if (method.length == text.length ? slice_starts(known, method) : slice_equal(known, method))
            return request_line(text);
    }
    return START_NO;
}

bool sip_starts_cut_text(Slice text)
{
    StartMatch match = sip_start_line(text);
    if (match != START_MAYBE)
        return match == START_YES;
    return starts_sip_uri(slice_skip(text, method_length(text) + 1));
}

size_t sip_leading_blanks(Slice text)
{
    size_t count = 0;
    while (count < text.length && ascii_is_space(text.data[count]))
        count++;
    return count;
}

/* `before` ends where the version of a request line begins. */
static Slice request_ending(Slice line, Slice before)
{
    const char *gap = before.length > 1 ? memrchr(before.data, ' ', before.length - 1) : NULL;
    Slice head = {before.data, gap ? (size_t)(gap - before.data) : 0};
    size_t longest = 0; /* PRACK ends as ACK does */
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (slice_ends(head, slice_of(methods[i])) && strlen(methods[i]) > longest)
            longest = strlen(methods[i]);
    return longest ? slice_skip(line, head.length - longest) : NO_SLICE;
}

Slice sip_find_start_line(Slice line)
{
    Slice version = slice_find(line, SLICE("SIP/2.0"));
    if (!version.data)
        return NO_SLICE;
    Slice before = {line.data, (size_t)(version.data - line.data)};
    /* After a blank or a quote, a status line is a header's value or is being talked about. */
    bool quoted = slice_ends(before, SLICE(" ")) || slice_ends(before, SLICE("\""));
    if (status_line(version) == START_YES)
        return quoted ? NO_SLICE : version;
    Slice request = request_ending(line, before);
    bool spoken_of = request.data && request.data != line.data && request.data[-1] == ' ';
    return request.data && !spoken_of && request_line(request) == START_YES ? request : NO_SLICE;
}

bool sip_resembles_middle(Slice text)
{
    static const char *const signs[] = {
        "\r\na=", "\r\nm=audio", "\r\nCall-ID:", "\r\nCSeq:", "<sip:", "z9hG4bK"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_find(text, slice_of(signs[i])).data)
            return true;
    return false;
}
