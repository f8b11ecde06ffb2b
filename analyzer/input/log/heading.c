/* Reads a line word by word: words of direction, arrows, and the addresses that they lead to. */
#include "input/log/heading.h"

enum { ADDRESS_SIZE = 56, WORDS_TO_ADDRESS = 2, CLOSING_TIME_SIZE = 48, LOWEST_LIKELY_PORT = 1024 };

static Regex epoch =
    REGEX(".*?\\b(?i:time|timestamp|ts)\"?\\s*+[=:]\\s*+\"?(?<time>\\d{10}[\\d.]*+)");

typedef enum {
    WORD_OTHER,
    WORD_FROM,
    WORD_TO,
    WORD_AT,
    WORD_PORT,
    WORD_SENT,
    WORD_RECEIVED,
    WORD_IS_SENDER,
    WORD_BYTES,
    WORD_FOREIGN, /* the line is about another protocol */
} Meaning;

#define WORD_OF(literal, meaning)                                                                  \
    {                                                                                              \
        {literal, sizeof(literal) - 1}, WORD_##meaning                                             \
    }

// clang-format off
static const struct {
    Slice word;
    Meaning meaning;
} words[] = {
    WORD_OF("from", FROM), WORD_OF("src", FROM), WORD_OF("source", FROM),
    WORD_OF("to", TO), WORD_OF("dst", TO), WORD_OF("dest", TO), WORD_OF("destination", TO),
    WORD_OF("on", AT), WORD_OF("at", AT), WORD_OF("local", AT), WORD_OF("port", PORT),
    WORD_OF("sent", SENT), WORD_OF("send", SENT), WORD_OF("sending", SENT), WORD_OF("tx", SENT),
    WORD_OF("outgoing", SENT), WORD_OF("outbound", SENT), WORD_OF("transmitting", SENT),
    WORD_OF("received", RECEIVED), WORD_OF("receive", RECEIVED), WORD_OF("receiving", RECEIVED),
    WORD_OF("recv", RECEIVED), WORD_OF("rcvd", RECEIVED), WORD_OF("rx", RECEIVED),
    WORD_OF("incoming", RECEIVED), WORD_OF("inbound", RECEIVED), WORD_OF("read", RECEIVED),
    WORD_OF("issender", IS_SENDER), WORD_OF("bytes", BYTES),
    WORD_OF("rtp", FOREIGN), WORD_OF("rtcp", FOREIGN), WORD_OF("dns", FOREIGN),
    WORD_OF("stun", FOREIGN), WORD_OF("http", FOREIGN), WORD_OF("diameter", FOREIGN),
};
// clang-format on

/* The state of reading one line. */
typedef struct {
    Heading said;
    Meaning role;   /* of the next address */
    size_t age;     /* the words since that role was named */
    Endpoint last;  /* the latest address, for an arrow after it */
    Endpoint *open; /* where that one went, for a port after it */
    bool port_follows, foreign;
    uint64_t number; /* the latest, for a "bytes" after it */
} Scan;

static Meaning meaning_of(Slice word)
{
    if (slice_equal(word, SLICE("IN")) || slice_equal(word, SLICE("OUT")))
        return word.length == 2 ? WORD_RECEIVED : WORD_SENT;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (slice_equal_nocase(word, words[i].word))
            return words[i].meaning;
    return WORD_OTHER;
}

static bool is_word_char(char c)
{
    return ascii_is_alphanumeric(c) || c == '_';
}

/* The length of the address that `text` starts with, with its port if it has one; or 0. */
static size_t read_endpoint(Slice text, Endpoint *endpoint)
{
    size_t length = 0;
    size_t separators = 0;
    bool bracketed = text.data[0] == '[';
    for (char c; length < ADDRESS_SIZE && (c = char_at(text, length)); length++) {
        separators += c == '.' || c == ':';
        if (ascii_hex_value(c) < 0 && c != '.' && c != ':' && !(bracketed && (!length || c == ']')))
            break;
    }
    if (separators < 2 || is_word_char(char_at(text, length)))
        return 0;
    Slice word = slice_take(text, length);
    while (is_one_of(last_char(word), ".:") && !slice_ends(word, SLICE("::")))
        word.length--;
    *endpoint = endpoint_from_log(word);
    bool bare_ipv6 = !bracketed && endpoint->address.version == 6;
    if (!endpoint->address.version || (bare_ipv6 && endpoint->port < LOWEST_LIKELY_PORT)) {
        *endpoint = (Endpoint){0};
        address_parse(word, &endpoint->address);
    }
    return endpoint->address.version ? word.length : 0;
}

static void take_endpoint(Scan *scan, const Endpoint *endpoint)
{
    Meaning role = scan->age <= WORDS_TO_ADDRESS ? scan->role : WORD_OTHER;
    scan->last = *endpoint;
    scan->open = role == WORD_FROM ? &scan->said.source
                 : role == WORD_TO ? &scan->said.destination
                 : role == WORD_AT ? &scan->said.local
                                   : &scan->last;
    *scan->open = *endpoint;
    scan->role = WORD_OTHER;
    scan->age = 0;
}

static void take_arrow(Scan *scan, bool forward)
{
    if (scan->open != &scan->last || scan->age > 1)
        return;
    *(forward ? &scan->said.source : &scan->said.destination) = scan->last;
    scan->role = forward ? WORD_TO : WORD_FROM;
    scan->open = NULL;
    scan->age = 0;
}

static void take_word(Scan *scan, Slice word, Slice after)
{
    bool is_port = scan->port_follows && scan->open && !scan->open->port;
    scan->port_follows = false;
    if (slice_to_u64(word, &scan->number)) {
        if (is_port && scan->number <= UINT16_MAX)
            scan->open->port = (uint16_t)scan->number;
        return;
    }
    Meaning meaning = meaning_of(word);
    if (meaning == WORD_IS_SENDER)
        meaning = contains(slice_take(after, 8), SLICE("true")) ? WORD_SENT : WORD_RECEIVED;
    bool names_role = meaning == WORD_FROM || meaning == WORD_TO || meaning == WORD_AT;
    scan->role = names_role ? meaning : scan->role;
    scan->age = names_role ? 0 : scan->age + 1;
    scan->port_follows = meaning == WORD_PORT;
    scan->foreign |= meaning == WORD_FOREIGN;
    if (meaning == WORD_BYTES)
        scan->said.length = scan->number;
    if (!scan->said.direction && (meaning == WORD_SENT || meaning == WORD_RECEIVED))
        scan->said.direction = meaning == WORD_SENT ? WIRE_SENT : WIRE_RECEIVED;
    scan->number = scan->number && slice_equal(word, SLICE("new")) ? scan->number : 0;
}

/* Returns how much of the text it has taken. */
static size_t take_next(Scan *scan, Slice text)
{
    Endpoint endpoint;
    char first = text.data[0];
    size_t length =
        first == '[' || ascii_hex_value(first) >= 0 ? read_endpoint(text, &endpoint) : 0;
    if (length) {
        take_endpoint(scan, &endpoint);
        return length;
    }
    if (slice_starts_nocase(text, SLICE("sip:")) && !is_blank(char_at(text, 4)))
        return slice_next_word(&text).length; /* the host of a URI is no route */
    if (first == '>' || slice_starts(text, SLICE("\xE2\x86\x92")) ||
        slice_starts(text, SLICE("<-")) || slice_starts(text, SLICE("<=")))
        take_arrow(scan, first != '<');
    while (is_word_char(char_at(text, length)))
        length++;
    if (length)
        take_word(scan, slice_take(text, length), slice_skip(text, length));
    return length ? length : 1;
}

static bool add_endpoint(Endpoint *known, const Endpoint *said)
{
    static const Address any = {.version = 4};
    if (!known->address.version && !address_equal(&said->address, &any))
        *known = *said;
    return said->address.version != 0;
}

bool heading_read(Heading *heading, Slice text)
{
    Scan scan = {0};
    while (text.length)
        text = slice_skip(text, take_next(&scan, text));
    if (scan.foreign)
        return false;
    bool routed = add_endpoint(&heading->source, &scan.said.source);
    routed |= add_endpoint(&heading->destination, &scan.said.destination);
    add_endpoint(&heading->local, &scan.said.local);
    heading->direction = heading->direction ? heading->direction : scan.said.direction;
    if (routed && !heading->length)
        heading->length = scan.said.length;
    return routed || scan.said.direction;
}

bool heading_apply(const Heading *heading, LogRecord *record)
{
    bool from = heading->source.address.version;
    bool to = heading->destination.address.version;
    if (!heading->direction && !(from && to))
        return false;
    record->flags |= heading->direction;
    record->source =
        !from && to && heading->direction == WIRE_SENT ? heading->local : heading->source;
    record->destination =
        from && !to && heading->direction == WIRE_RECEIVED ? heading->local : heading->destination;
    record->length = heading->length;
    return true;
}

bool heading_time(Slice text, Stamp *stamp, bool *labelled)
{
    RegexMatch match;
    if (stamp_find(text, stamp))
        return true;
    *labelled = has_one_of(text, "=:") && regex_match(&epoch, text, &match);
    if (*labelled)
        *stamp = match.stamp;
    return *labelled;
}

/* Its date is left aside, since nothing says whether the day or the month comes first. */
bool take_closing_time(Line *line, Stamp *stamp)
{
    if (last_char(line->text) != ']')
        return false;
    size_t length = line->text.length;
    Slice end = slice_skip(line->text, length > CLOSING_TIME_SIZE ? length - CLOSING_TIME_SIZE : 0);
    Slice mark = slice_find(end, SLICE("[Time:"));
    Slice time = slice_skip(mark, strlen("[Time:"));
    if (contains(time, SLICE("@")))
        slice_cut(&time, '@');
    if (!stamp_find(time, stamp))
        return false;
    line_set_text(line, text_before(line->text, mark));
    return true;
}
