/* Tells an identifier by the words before it. */
#include "report/redact/patterns.h"

/* Bounds how far each word looks ahead, which keeps scanning linear. */
enum { LONGEST_USER = 256, LONGEST_NAME = 256, LONGEST_PARAMETER = 40, SHORT_CODE_DIGITS = 3 };

typedef struct {
    const char *name;
    IdentifierKind kind;
} Named;

static const Named PARAMETERS[] = {
    {"nonce", IDENTIFIER_SECRET},
    {"cnonce", IDENTIFIER_SECRET},
    {"nextnonce", IDENTIFIER_SECRET},
    {"response", IDENTIFIER_SECRET},
    {"rspauth", IDENTIFIER_SECRET},
    {"auts", IDENTIFIER_SECRET},
    {"opaque", IDENTIFIER_SECRET},
    {"ck", IDENTIFIER_SECRET},
    {"ik", IDENTIFIER_SECRET},
    {"password", IDENTIFIER_SECRET},
    {"d-ver", IDENTIFIER_SECRET},
    {"pn-prid", IDENTIFIER_SECRET},
    {"pn-tok", IDENTIFIER_SECRET},
    {"pn-param", IDENTIFIER_SECRET},
    {"username", IDENTIFIER_USER},
    {"imsi", IDENTIFIER_USER},
    {"imei", IDENTIFIER_USER},
    {"msisdn", IDENTIFIER_USER},
    {"isub", IDENTIFIER_USER},
    {"ext", IDENTIFIER_USER},
    {"tag", IDENTIFIER_OPAQUE},
    {"to-tag", IDENTIFIER_OPAQUE},
    {"from-tag", IDENTIFIER_OPAQUE},
    {"branch", IDENTIFIER_OPAQUE},
    {"gr", IDENTIFIER_OPAQUE},
    {"icid-value", IDENTIFIER_OPAQUE},
    {"cgi-3gpp", IDENTIFIER_CELL},
    {"ci-3gpp2", IDENTIFIER_CELL},
    {"ci-3gpp2-femto", IDENTIFIER_CELL},
    {"utran-sai-3gpp", IDENTIFIER_CELL},
    {"operator-specific-gi", IDENTIFIER_CELL},
    {"ssid", IDENTIFIER_CELL},
    {"bssid", IDENTIFIER_CELL},
};

static const Named PREFIXES[] = {
    {"tel:", IDENTIFIER_USER},        {"urn:gsma:imei:", IDENTIFIER_USER},
    {"urn:uuid:", IDENTIFIER_OPAQUE}, {"urn:device-id:", IDENTIFIER_OPAQUE},
    {"geo:", IDENTIFIER_CELL},        {"inline:", IDENTIFIER_SECRET},
    {"ice-pwd:", IDENTIFIER_SECRET},  {"ice-ufrag:", IDENTIFIER_SECRET},
    {"cname:", IDENTIFIER_OPAQUE},
};

/* Spares measuring each name of a table for each word of the trace. */
static bool may_start(Slice text, const Named *named)
{
    return text.length > 1 && ascii_lower(text.data[0]) == named->name[0] &&
           ascii_lower(text.data[1]) == named->name[1];
}

bool is_private_parameter(Slice name, IdentifierKind *kind)
{
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        if (may_start(name, &PARAMETERS[i]) &&
            slice_equal_nocase(name, slice_of(PARAMETERS[i].name))) {
            *kind = PARAMETERS[i].kind;
            return true;
        }
    }
    *kind = IDENTIFIER_CELL;
    return slice_find_nocase(name, SLICE("cell-id")).data ||
           slice_find_nocase(name, SLICE("node-id")).data ||
           slice_find_nocase(name, SLICE("-location")).data;
}

/* The first place from `at` on that holds one of `stops` or ends the line. */
static size_t find_stop(Slice text, size_t at, const char *stops)
{
    while (at < text.length && text.data[at] != '\r' && text.data[at] != '\n' &&
           (is_word_character(text.data[at]) || !text.data[at] || !strchr(stops, text.data[at])))
        at++;
    return at;
}

static bool holds(Slice text, size_t at, char c)
{
    return at < text.length && text.data[at] == c;
}

static size_t skip_blanks(Slice text, size_t at)
{
    while (at < text.length && ascii_is_space(text.data[at]))
        at++;
    return at;
}

/* Emergency numbers and the anonymous user tell nothing of anybody, and much of the call. */
static bool is_public_user(Slice user)
{
    uint64_t number = 0;
    return (user.length <= SHORT_CODE_DIGITS && slice_to_u64(user, &number) &&
            (number == 112 || number == 911 || number == 999 || number == 110 || number == 119)) ||
           slice_equal_nocase(user, SLICE("anonymous")) || slice_equal_nocase(user, SLICE("sos"));
}

static bool found(Slice text, size_t start, size_t end, IdentifierKind kind, Match *match)
{
    Slice value = {text.data + start, end - start};
    *match = (Match){.start = start, .end = end, .kind = kind, .by_context = true};
    return end > start && !(kind == IDENTIFIER_USER && is_public_user(value));
}

/* A full stop or bracket at the end belongs to the sentence around the value. */
static size_t find_end(Slice text, size_t start, const char *stops)
{
    size_t end = find_stop(text, start, stops);
    while (end > start && strchr(".):", text.data[end - 1]))
        end--;
    return end;
}

static bool match_parameter(Slice text, size_t at, Match *match)
{
    size_t end = find_stop(slice_take(text, at + LONGEST_PARAMETER), at, "= \t;,:\"<>");
    size_t start = skip_blanks(slice_take(text, at + 2 * LONGEST_PARAMETER), end);
    IdentifierKind kind = IDENTIFIER_OPAQUE;
    if (!holds(text, start, '=') || !is_private_parameter((Slice){text.data + at, end - at}, &kind))
        return false;
    start++;
    if (holds(text, skip_blanks(text, start), '"') || holds(text, start, ' '))
        start = skip_blanks(text, start);
    bool quoted = holds(text, start, '"');
    start += quoted;
    /* The magic cookie of RFC 3261 is itself checked. */
    if (slice_starts(slice_skip(text, start), SLICE("z9hG4bK")))
        start += strlen("z9hG4bK");
    if (kind == IDENTIFIER_USER && slice_starts_nocase(slice_skip(text, start), SLICE("sip:")))
        start += strlen("sip:");
    if (quoted)
        end = find_stop(text, start, kind == IDENTIFIER_USER ? "\"@" : "\"");
    else
        end = find_end(text, start, kind == IDENTIFIER_USER ? "; \t,>\"@" : "; \t,>\"");
    return found(text, start, end, kind, match);
}

static bool match_prefix(Slice text, size_t at, Match *match)
{
    Slice rest = slice_skip(text, at);
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++) {
        if (!may_start(rest, &PREFIXES[i]) ||
            !slice_starts_nocase(rest, slice_of(PREFIXES[i].name)))
            continue;
        size_t start = at + strlen(PREFIXES[i].name);
        const char *stops = PREFIXES[i].kind == IDENTIFIER_CELL ? "; \t>\"" : "; \t,>\"|?";
        return found(text, start, find_end(text, start, stops), PREFIXES[i].kind, match);
    }
    return false;
}

static bool match_sip_user(Slice text, size_t at, Match *match)
{
    Slice rest = slice_skip(text, at);
    if (!slice_starts_nocase(rest, SLICE("sip:")) && !slice_starts_nocase(rest, SLICE("sips:")))
        return false;
    size_t start = find_stop(text, at, ":") + 1;
    size_t end = find_stop(slice_take(text, start + LONGEST_USER), start, "@<>\" \t");
    if (!holds(text, end, '@'))
        return false;
    return found(text, start, find_stop(slice_take(text, end), start, ";"), IDENTIFIER_USER, match);
}

/* In "sip:123;phone-context=ims.example@ims.example", a domain stands before the at sign. */
static bool is_phone_context(Slice text, size_t at)
{
    size_t start = at;
    while (start && at - start < LONGEST_USER &&
           (is_word_character(text.data[start - 1]) || holds(text, start - 1, '.') ||
            holds(text, start - 1, '-')))
        start--;
    return slice_ends(slice_take(text, start), SLICE("phone-context="));
}

/* "name@host" with no scheme: a private identity or a Call-ID. */
static bool match_local_part(Slice text, size_t at, Match *match)
{
    size_t end = at;
    while (end < text.length && end - at < LONGEST_USER &&
           (is_word_character(text.data[end]) ||
            (text.data[end] && strchr("-_.+~!*", text.data[end]))))
        end++;
    return holds(text, end, '@') && !is_phone_context(text, at) &&
           found(text, at, end, IDENTIFIER_USER, match);
}

static bool match_display_name(Slice text, size_t at, Match *match)
{
    Slice near = slice_take(text, at + LONGEST_NAME);
    size_t end = find_stop(near, at + 1, "\"\\");
    while (holds(near, end, '\\') && end + 1 < near.length && near.data[end + 1] >= ' ')
        end = find_stop(near, end + 2, "\"\\");
    return holds(near, end, '"') && holds(near, skip_blanks(near, end + 1), '<') &&
           found(text, at + 1, end, IDENTIFIER_NAME, match) &&
           !slice_equal_nocase((Slice){text.data + at + 1, end - at - 1}, SLICE("anonymous"));
}

bool match_context(Slice text, size_t at, Match *match)
{
    if (text.data[at] == '"')
        return match_display_name(text, at, match);
    if (!is_word_character(text.data[at]) && text.data[at] != '+')
        return false;
    size_t end = at + word_length(text, at);
    bool scheme = holds(text, end, ':') || holds(text, end, '-');
    return (scheme && (match_sip_user(text, at, match) || match_prefix(text, at, match))) ||
           match_parameter(text, at, match) || match_local_part(text, at, match);
}
