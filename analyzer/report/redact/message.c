/* Replaces the identifiers of one SIP message. */
#include "report/redact/scrubber.h"
#include "sip/scan.h"

enum { BOUNDARY_COUNT = 8 };

typedef enum { IN_HEADERS, IN_SDP, IN_ALTERNATIVE_SERVICE, IN_OTHER_BODY } Section;

/* It does not use the SIP parser, because a message that the parser refuses is reported too. */
typedef struct {
    Scrubber *scrubber;
    Buffer *out, *withheld;
    Section section;
    Section announced; /* by Content-Type; IN_HEADERS without one */
    Slice header;      /* the name that a folded line goes on with */
    Slice boundaries[BOUNDARY_COUNT];
    size_t boundary_count;
} Walk;

static bool is_one_of(Slice name, const char *const *names)
{
    for (; *names; names++)
        if (slice_equal_nocase(name, slice_of(*names)))
            return true;
    return false;
}

bool is_sequence_number(Slice name, Slice value)
{
    static const char *const NAMES[] = {"CSeq", "RSeq", "RAck", NULL};
    if (!is_one_of(slice_next_word(&name), NAMES))
        return false;
    for (size_t i = 0; i < value.length; i++)
        if (!ascii_is_digit(value.data[i]) && value.data[i] != ' ' &&
            (value.data[i] < 'A' || value.data[i] > 'Z'))
            return false;
    return true;
}

static void keep(Walk *walk, Slice text)
{
    if (walk->out)
        buffer_add(walk->out, text);
}

/* Keeps what stands before `part`, which lies in `rest`, replaces it, and leaves what follows. */
static void replace_part(Walk *walk, Slice *rest, Slice part, IdentifierKind kind)
{
    if (!part.length)
        return;
    size_t offset = (size_t)(part.data - rest->data);
    keep(walk, slice_take(*rest, offset));
    scrub_value(walk->scrubber, kind, part, walk->out);
    *rest = slice_skip(*rest, offset + part.length);
}

static void withhold(Walk *walk, Slice line)
{
    if (line.length)
        keep(walk, SLICE(WITHHELD));
    if (walk->withheld) {
        buffer_add(walk->withheld, line);
        buffer_add(walk->withheld, SLICE("\r\n"));
    }
}

static void note_content_type(Walk *walk, Slice value)
{
    if (slice_starts_nocase(slice_trim(value), SLICE("application/sdp")))
        walk->announced = IN_SDP;
    else if (slice_starts_nocase(slice_trim(value), SLICE("application/3gpp-ims+xml")))
        walk->announced = IN_ALTERNATIVE_SERVICE;
    else
        walk->announced = IN_OTHER_BODY;
    Slice boundary = slice_find_nocase(value, SLICE("boundary"));
    slice_cut(&boundary, '=');
    boundary = slice_unquote(slice_trim(slice_cut(&boundary, ';')));
    if (boundary.length && walk->boundary_count < BOUNDARY_COUNT)
        walk->boundaries[walk->boundary_count++] = boundary;
}

/* A display name without quotes, before each URI of a list. */
static void scrub_addresses(Walk *walk, Slice rest)
{
    while (rest.length) {
        Slice after = rest;
        Slice name = slice_trim(slice_cut(&after, '<'));
        if (after.data && name.length && !memchr(name.data, '"', name.length) &&
            !memchr(name.data, ':', name.length) && !slice_equal_nocase(name, SLICE("anonymous")))
            replace_part(walk, &rest, name, IDENTIFIER_NAME);
        slice_cut(&after, '>');
        /* A quoted parameter may hold the next comma, so such an entry takes the rest. */
        Slice parameters = slice_cut(&after, ',');
        if (parameters.length && memchr(parameters.data, '"', parameters.length))
            after = NO_SLICE;
        scrub_text(walk->scrubber, slice_take(rest, rest.length - after.length), walk->out);
        rest = after;
    }
}

static void scrub_header_value(Walk *walk, Slice value)
{
    static const char *const CONTENT_TYPE[] = {"Content-Type", "c", NULL};
    static const char *const CALL_ID[] = {"Call-ID", "i", NULL};
    static const char *const FREE_TEXT[] = {
        "Subject",      "s",         "Organization", "Identity",    "y",
        "User-to-User", "Call-Info", "X-Location",   "In-Reply-To", NULL};
    static const char *const CREDENTIALS[] = {"Authorization", "Proxy-Authorization", NULL};
    Slice words = value;
    Slice first = slice_next_word(&words);
    if (is_one_of(walk->header, CONTENT_TYPE))
        note_content_type(walk, value);
    if (is_sequence_number(walk->header, value)) {
        keep(walk, value);
        return;
    }
    if (is_one_of(walk->header, CALL_ID)) {
        Slice host = slice_trim(value);
        replace_part(walk, &value, slice_cut(&host, '@'), IDENTIFIER_OPAQUE);
    } else if (is_one_of(walk->header, FREE_TEXT)) {
        replace_part(walk, &value, slice_trim(value), IDENTIFIER_OPAQUE);
    } else if (slice_equal_nocase(walk->header, SLICE("Geolocation"))) {
        Slice reference = slice_find_nocase(value, SLICE("://"));
        replace_part(walk, &value, slice_trim(slice_skip(reference, 3)), IDENTIFIER_CELL);
    } else if (is_one_of(walk->header, CREDENTIALS) &&
               (slice_equal_nocase(first, SLICE("Basic")) ||
                slice_equal_nocase(first, SLICE("Bearer")))) {
        replace_part(walk, &value, slice_trim(words), IDENTIFIER_SECRET);
    }
    scrub_addresses(walk, value);
}

static void scrub_header(Walk *walk, Slice line)
{
    if (ascii_is_space(line.data[0]) && walk->header.length) {
        scrub_header_value(walk, line);
        return;
    }
    Slice value;
    Slice name = sip_split_header(line, &value);
    bool plain = value.data != NULL;
    for (size_t i = 0; i < name.length; i++)
        plain = plain && (is_word_character(name.data[i]) || name.data[i] == '-');
    walk->header = plain ? name : NO_SLICE;
    if (plain) {
        size_t start = (size_t)(value.data - line.data);
        keep(walk, slice_take(line, start));
        scrub_header_value(walk, slice_skip(line, start));
    } else if (slice_find(line, SLICE("SIP/")).data) {
        scrub_text(walk->scrubber, line, walk->out);
    } else {
        withhold(walk, line);
    }
}

static bool is_sdp_line(Slice line)
{
    return sdp_line_type(line) >= 'a' && sdp_line_type(line) <= 'z';
}

static void scrub_sdp(Walk *walk, Slice line)
{
    Slice value = slice_trim(slice_skip(line, 2));
    if (line.data[0] == 'o')
        value = slice_next_word(&value);
    if (strchr("osieupk", line.data[0]) && !slice_equal(value, SLICE("-")))
        replace_part(walk, &line, value, line.data[0] == 'k' ? IDENTIFIER_SECRET : IDENTIFIER_USER);
    scrub_text(walk->scrubber, line, walk->out);
}

static bool is_boundary(const Walk *walk, Slice line, bool *last)
{
    Slice name = slice_trim(slice_skip(line, 2));
    for (size_t i = 0; slice_starts(line, SLICE("--")) && i < walk->boundary_count; i++) {
        if (!slice_starts(name, walk->boundaries[i]))
            continue;
        Slice rest = slice_skip(name, walk->boundaries[i].length);
        *last = slice_equal(rest, SLICE("--"));
        if (*last || !rest.length)
            return true;
    }
    return false;
}

static void scrub_line(Walk *walk, Slice line)
{
    bool last = false;
    if (is_boundary(walk, line, &last)) {
        scrub_text(walk->scrubber, line, walk->out);
        walk->section = last ? IN_OTHER_BODY : IN_HEADERS;
        walk->announced = IN_HEADERS;
        walk->header = NO_SLICE;
    } else if (!line.length && walk->section == IN_HEADERS) {
        walk->section = walk->announced == IN_HEADERS ? IN_SDP : walk->announced;
    } else if (walk->section <= IN_SDP && is_sdp_line(line)) {
        scrub_sdp(walk, line);
    } else if (walk->section == IN_HEADERS) {
        scrub_header(walk, line);
    } else if (walk->section == IN_ALTERNATIVE_SERVICE) {
        scrub_text(walk->scrubber, line, walk->out);
    } else {
        withhold(walk, line);
    }
}

void scrub_message(Scrubber *scrubber, Slice message, Buffer *out, Buffer *withheld)
{
    Walk walk = {.scrubber = scrubber, .out = out, .withheld = withheld};
    while (message.length) {
        Slice whole = message;
        Slice line = slice_next_line(&message);
        scrub_line(&walk, line);
        keep(&walk, slice_skip(slice_take(whole, whole.length - message.length), line.length));
    }
}
