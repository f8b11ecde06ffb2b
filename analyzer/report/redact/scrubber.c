/* Replaces the identifiers in a text. */
#include "report/redact/scrubber.h"

#include "report/limits.h"

/* Shorter values would match words and status codes that identify nobody. */
enum { SHORTEST_KNOWN = 4, SHORTEST_NAME = 3, LONGEST_KNOWN = 1024 };

typedef struct Known {
    TableEntry entry;
    struct Known *next; /* with the same first word */
    Slice value;
    size_t lead; /* what stands before the first word, as the plus of a number */
    IdentifierKind kind;
} Known;

static Known *find_alike(const Scrubber *scrubber, Slice text, size_t at)
{
    TableEntry *entry =
        table_find(&scrubber->known, (Slice){text.data + at, word_length(text, at)});
    return entry ? CONTAINER_OF(entry, Known, entry) : NULL;
}

/* A user, route or session may be named so, but elsewhere these words mean something else. */
static bool is_common_word(Slice value)
{
    static const char *const WORDS[] = {"audio", "call", "callee",  "caller", "icscf", "ims",
                                        "none",  "orig", "pcscf",   "phone",  "scscf", "session",
                                        "sip",   "term", "unknown", "user",   "video", "voice"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (slice_equal_nocase(value, slice_of(WORDS[i])))
            return true;
    return false;
}

static void learn(Scrubber *scrubber, IdentifierKind kind, Slice value)
{
    size_t lead = 0;
    while (lead < value.length && !is_word_character(value.data[lead]))
        lead++;
    if (value.length < (kind == IDENTIFIER_NAME ? SHORTEST_NAME : SHORTEST_KNOWN) ||
        value.length > LONGEST_KNOWN || lead == value.length || is_common_word(value))
        return;
    Known *first = find_alike(scrubber, value, lead);
    size_t alike = 0;
    for (const Known *known = first; known; known = known->next, alike++)
        if (slice_equal(known->value, value))
            return;
    if (alike == REDACT_ALIKE_LIMIT || scrubber->known_count == REDACT_KNOWN_LIMIT) {
        /* Tags and branches, which recur by the thousand with one prefix, name nobody. */
        scrubber->overflow |= kind != IDENTIFIER_OPAQUE;
        return;
    }
    Known *known = ARENA_NEW(&scrubber->arena, Known, 1);
    value.data = arena_string(&scrubber->arena, value);
    *known =
        (Known){.next = first ? first->next : NULL, .value = value, .lead = lead, .kind = kind};
    scrubber->known_count++;
    if (first)
        first->next = known;
    else
        table_insert(&scrubber->known, &known->entry,
                     (Slice){value.data + lead, word_length(value, lead)});
}

/* `done` is how far the text is already written. */
static bool match_known(const Scrubber *scrubber, Slice text, size_t at, size_t done, Match *match)
{
    *match = (Match){0};
    for (const Known *known = find_alike(scrubber, text, at); known; known = known->next) {
        if (known->lead > at - done)
            continue;
        size_t start = at - known->lead;
        size_t end = start + known->value.length;
        if (end > match->end && slice_starts(slice_skip(text, start), known->value) &&
            (end == text.length || !is_word_character(text.data[end]) ||
             !is_word_character(text.data[end - 1])))
            *match = (Match){.start = start, .end = end, .kind = known->kind};
    }
    return match->end > 0;
}

/* The character that the three bytes from `at` encode, unless it is a control; else -1. */
static int encoded_at(Slice text, size_t at)
{
    if (text.data[at] != '%' || text.length - at < 3)
        return -1;
    int high = ascii_hex_value(text.data[at + 1]);
    int low = ascii_hex_value(text.data[at + 2]);
    int code = high < 0 || low < 0 ? -1 : high * 16 + low;
    return code >= ' ' ? code : -1;
}

static Slice decode(Buffer *decoded, Slice text)
{
    if (!text.length || !memchr(text.data, '%', text.length))
        return text;
    buffer_truncate(decoded, 0);
    for (size_t i = 0; i < text.length; i++) {
        int code = encoded_at(text, i);
        /* A tilde ends no value, as a blank would, and still parts two words. */
        buffer_add_char(decoded, (char)(code < 0 ? text.data[i] : code == ' ' ? '~' : code));
        i += code < 0 ? 0 : 2;
    }
    return buffer_slice(decoded);
}

/* Takes what `count` decoded characters were in the original. */
static Slice take_original(Slice *rest, size_t count)
{
    size_t length = 0;
    for (; count && length < rest->length; count--)
        length += encoded_at(*rest, length) < 0 ? 1 : 3;
    Slice taken = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return taken;
}

void scrub_value(Scrubber *scrubber, IdentifierKind kind, Slice value, Buffer *out)
{
    if (out)
        pseudonym_add(&scrubber->pseudonyms, out, kind, value);
    else
        learn(scrubber, kind, value);
}

static void replace(Scrubber *scrubber, Slice text, const Match *match, Buffer *out)
{
    Slice value = {text.data + match->start, match->end - match->start};
    if (!match->address.version) {
        if (out || match->by_context)
            scrub_value(scrubber, match->kind, value, out);
    } else if (out) {
        char written[ADDRESS_TEXT_SIZE];
        Address other = pseudonym_address(&scrubber->pseudonyms, &match->address);
        buffer_add_string(out, address_format(&other, written));
    }
}

static bool match_any(const Scrubber *scrubber, Slice text, size_t at, size_t done, bool learning,
                      Match *match)
{
    char c = text.data[at];
    if (!is_word_character(c) && c != '"' && c != '+' && c != '(' && c != ':')
        return false;
    bool starts_word = at == 0 || !is_word_character(text.data[at - 1]);
    if (!starts_word && !ascii_is_digit(c) && is_word_character(c))
        return false;
    if ((starts_word || c == '"') && match_context(text, at, match))
        return true;
    Match shape;
    bool shaped = match_shape(text, at, &shape);
    bool known = starts_word && !learning && match_known(scrubber, text, at, done, match);
    if (shaped &&
        (!known || shape.end > match->end || (shape.end == match->end && shape.address.version)))
        *match = shape;
    return shaped || known;
}

void scrub_text(Scrubber *scrubber, Slice text, Buffer *out)
{
    Slice original = text;
    text = decode(&scrubber->decoded, text);
    size_t done = 0;
    for (size_t at = 0; at < text.length;) {
        Match match;
        if (!match_any(scrubber, text, at, done, !out, &match)) {
            at++;
            continue;
        }
        Slice kept = take_original(&original, match.start - done);
        take_original(&original, match.end - match.start);
        if (out)
            buffer_add(out, kept);
        replace(scrubber, text, &match, out);
        at = done = match.end;
    }
    if (out)
        buffer_add(out, original);
}

void scrubber_forget(Scrubber *scrubber)
{
    table_free(&scrubber->known);
    scrubber->known = (Table){0};
    scrubber->known_count = 0;
    scrubber->overflow = false;
    arena_reset(&scrubber->arena);
}

void scrubber_free(Scrubber *scrubber)
{
    table_free(&scrubber->known);
    arena_free(&scrubber->arena);
    buffer_free(&scrubber->decoded);
    pseudonyms_close(&scrubber->pseudonyms);
}
