#include "input/log/pattern.h"

#include "input/log/line.h"

/* These bound the backtracking. No framing line comes near them. */
enum { WORD_SIZE = 100, WORD_ENDS = 6, SKIPPED_SIZE = 240, SKIPPED_WORDS = 32 };

static bool match_from(const char *pattern, Slice text, Match *match);

uint64_t hash_with(uint64_t hash, Slice text)
{
    for (size_t i = 0; i <= text.length; i++)
        hash = (hash ^ (uint8_t)char_at(text, i)) * UINT64_C(0x100000001B3);
    return hash ? hash : 1;
}

static bool take_transport(Slice *text, Transport *transport)
{
    static const struct {
        const char *name;
        Transport transport;
    } names[] = {{"udp", TRANSPORT_UDP},       {"tcp", TRANSPORT_TCP},
                 {"tls", TRANSPORT_TLS},       {"sctp", TRANSPORT_SCTP},
                 {"wss", TRANSPORT_WEBSOCKET}, {"ws", TRANSPORT_WEBSOCKET}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (ascii_lower(char_at(*text, 0)) == names[i].name[0] &&
            slice_starts_nocase(*text, slice_of(names[i].name))) {
            *text = slice_skip(*text, strlen(names[i].name));
            *transport = names[i].transport;
            return true;
        }
    }
    return false;
}

/* A masked address such as "<my address>:5060" is one word. */
static size_t word_length(Slice text, char kind)
{
    text = slice_take(text, WORD_SIZE);
    bool address = kind == 's' || kind == 'd';
    bool in_brackets = false;
    size_t length = 0;
    for (; length < text.length; length++) {
        char c = text.data[length];
        in_brackets = address && (c == '<' || (in_brackets && c != '>'));
        bool ends = is_blank(c) || (c == ',' && kind != 'w');
        if (kind == 'h' ? !ascii_is_alphanumeric(c) && !is_one_of(c, "_.-") : ends && !in_brackets)
            break;
    }
    return length;
}

static void keep_word(char kind, Slice word, Match *match)
{
    if (kind == 's')
        match->source = word;
    else if (kind == 'd')
        match->destination = word;
    else if (kind == 'S')
        match->source_port = word;
    else if (kind == 'D')
        match->destination_port = word;
    else if (kind == 'b')
        match->count = word;
    else if (kind == 'q')
        match->position = word;
    else if (is_one_of(kind, "kKhN"))
        match->writer = hash_with(match->writer, word);
}

/* Takes the longest start of a word after which the rest of the pattern matches. */
static bool match_word(char kind, const char *pattern, Slice text, Match *match)
{
    size_t longest = word_length(text, kind);
    bool literal_follows = *pattern && *pattern != '%' && *pattern != ' ';
    size_t tries = 0;
    for (size_t length = longest; length > 0 && tries < WORD_ENDS; length--) {
        if (literal_follows ? char_at(text, length) != *pattern : length < longest)
            continue;
        tries++;
        Slice word = slice_take(text, length);
        if ((kind == 's' || kind == 'd') && word.length < 2)
            return false;
        if (match_from(pattern, slice_skip(text, length), match)) {
            keep_word(kind, word, match);
            return true;
        }
    }
    return false;
}

/* Takes the shortest text after which the rest of the pattern matches and a blank follows. */
static bool match_tag(const char *pattern, Slice text, Match *match)
{
    for (size_t length = 0; length < text.length && length < WORD_SIZE; length++) {
        Match trial = *match;
        if (text.data[length] == *pattern &&
            match_from(pattern, slice_skip(text, length), &trial) &&
            (trial.rest.length == 0 || is_blank(trial.rest.data[0]))) {
            *match = trial;
            keep_word('K', slice_take(text, length), match);
            return true;
        }
    }
    return false;
}

static bool match_after_words(const char *pattern, Slice text, Match *match)
{
    bool literal_follows = *pattern != '%';
    Slice window = slice_take(text, SKIPPED_SIZE);
    for (size_t i = 0, tries = 0; i < window.length && tries < SKIPPED_WORDS; i++) {
        if (literal_follows) {
            const char *next = memchr(window.data + i, *pattern, window.length - i);
            if (!next)
                return false;
            i = (size_t)(next - window.data);
        }
        if (i > 0 && !is_blank(text.data[i - 1]))
            continue;
        tries++;
        if (match_from(pattern, slice_skip(text, i), match))
            return true;
    }
    return false;
}

static bool match_alternatives(const char *pattern, Slice text, Match *match)
{
    const char *end = strchr(pattern, ')');
    for (Slice rest = {pattern, (size_t)(end - pattern)}; rest.data;) {
        Slice choice = slice_cut(&rest, '|');
        if (slice_starts(text, choice) &&
            match_from(end + 1, slice_skip(text, choice.length), match))
            return true;
    }
    return false;
}

/* The characters of a directive that takes a whole run, or NULL. Numbers may be masked. */
static const char *run_characters(char kind)
{
    switch (kind) {
    case 'n':
    case 'N':
    case 'b':
    case 'q':
        return DIGITS "xX*";
    case '-':
        return "-";
    case '.':
        return ".!";
    default:
        return NULL;
    }
}

/* Takes a directive that needs no backtracking. */
static bool take(char kind, Slice *text, Match *match)
{
    const char *run = run_characters(kind);
    size_t length = 0;
    if (kind == 't')
        return stamp_parse(text, &match->stamp);
    if (kind == 'T') {
        /* ngrep -T writes the time since the last packet, which is of no use. */
        if (char_at(*text, 0) == '+')
            slice_next_word(text);
        stamp_parse(text, &match->stamp);
        return take('_', text, match);
    }
    if (kind == 'e')
        return stamp_parse_epoch(text, &match->stamp);
    if (kind == 'p')
        return take_transport(text, &match->transport);
    if (kind == '$')
        return text->length == 0;
    if (kind == '_')
        length = indent_of(*text);
    else
        length = run ? span_of(*text, run) : is_upper(char_at(*text, 0));
    keep_word(kind, slice_take(*text, length), match);
    *text = slice_skip(*text, length);
    return length > 0 || kind == '_' || kind == '.';
}

static bool match_from(const char *pattern, Slice text, Match *match)
{
    while (*pattern) {
        char c = *pattern++;
        if (c != '%') {
            size_t length = c == ' ' ? indent_of(text) : char_at(text, 0) == c;
            if (!length)
                return false;
            text = slice_skip(text, length);
            continue;
        }
        char kind = *pattern++;
        if (kind == '*')
            return match_after_words(pattern, text, match);
        if (kind == '(')
            return match_alternatives(pattern, text, match);
        if (kind == 'K')
            return match_tag(pattern, text, match);
        if (is_one_of(kind, "wkhsdSD"))
            return match_word(kind, pattern, text, match);
        if (!take(kind, &text, match))
            return false;
    }
    match->rest = text;
    return true;
}

bool line_matches(const char *pattern, Slice text, Match *match)
{
    if (*pattern != '%' && *pattern != char_at(text, 0))
        return false;
    *match = (Match){0};
    return match_from(pattern, text, match);
}
