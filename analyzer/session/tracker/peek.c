/* Picks out the few headers and parameters by which a message is filed. */
#include "session/tracker/peek.h"

static bool is_one_of(char c, const char *set)
{
    while (*set && *set != c)
        set++;
    return *set;
}

static inline Slice take_until(Slice text, const char *stops)
{
    size_t length = 0;
    while (length < text.length && !is_one_of(text.data[length], stops))
        length++;
    return slice_take(text, length);
}

static inline __attribute__((always_inline)) void keep_first(Slice *kept, Slice header, Slice name,
                                                             char compact)
{
    if (!kept->data)
        *kept = sip_value_if(header, name, compact);
}

static void note_via(Peek *peek, Slice value)
{
    if (!value.data)
        return;
    peek->several_vias = peek->via.data || memchr(value.data, ',', value.length);
    if (!peek->via.data)
        peek->via = value;
}

static inline void note_header(Peek *peek, Slice header, Slice *cseq)
{
    switch (ascii_lower(header.data[0])) {
    case 'c':
        keep_first(cseq, header, SLICE("CSeq"), 0);
        keep_first(&peek->call_id, header, SLICE("Call-ID"), 0);
        break;
    case 'i':
        keep_first(&peek->call_id, header, SLICE("Call-ID"), 'i');
        break;
    case 'f':
        keep_first(&peek->from, header, SLICE("From"), 'f');
        break;
    case 't':
        keep_first(&peek->to, header, SLICE("To"), 't');
        break;
    case 'v':
        note_via(peek, sip_value_if(header, SLICE("Via"), 'v'));
        break;
    case 'w':
        peek->has_challenge |= slice_starts_nocase(header, SLICE("WWW-Authenticate"));
        break;
    default:
        break;
    }
}

static PeekMethod method_of(Slice word)
{
    static const struct {
        Slice name;
        PeekMethod method;
    } methods[] = {
        {{"INVITE", 6}, PEEK_INVITE},     {{"PRACK", 5}, PEEK_IN_SESSION},
        {{"ACK", 3}, PEEK_ACK},           {{"BYE", 3}, PEEK_BYE},
        {{"UPDATE", 6}, PEEK_IN_SESSION}, {{"INFO", 4}, PEEK_IN_SESSION},
        {{"REGISTER", 8}, PEEK_REGISTER}, {{"SUBSCRIBE", 9}, PEEK_SUBSCRIBE},
        {{"MESSAGE", 7}, PEEK_MESSAGE},   {{"NOTIFY", 6}, PEEK_NOTIFY},
        {{"REFER", 5}, PEEK_REFER},
    };
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (slice_equal_nocase(word, methods[i].name))
            return methods[i].method;
    return PEEK_OTHER;
}

static void note_start_line(Peek *peek, Slice line, Slice cseq)
{
    slice_to_u64(slice_next_word(&cseq), &peek->sequence);
    Slice first = slice_next_word(&line);
    if (slice_starts_nocase(first, SLICE("SIP/"))) {
        uint64_t status = 0;
        slice_to_u64(slice_take(slice_next_word(&line), 3), &status);
        peek->status = status < 100 ? 100 : (unsigned)status;
        peek->method = method_of(slice_next_word(&cseq));
    } else {
        peek->after_method = line;
        peek->method = method_of(first);
    }
}

__attribute__((flatten)) void peek_message(const WireMessage *message, Peek *peek)
{
    Slice rest = message->text;
    /* The last line of a cut message may hold half a value. */
    while ((message->flags & WIRE_CUT) && rest.length &&
           !is_one_of(rest.data[rest.length - 1], "\r\n"))
        rest.length--;
    Slice start_line = slice_next_line(&rest);
    while (start_line.length == 0 && rest.length)
        start_line = slice_next_line(&rest);
    *peek = (Peek){.headers = rest};
    Slice cseq = NO_SLICE;
    for (Slice header; (header = sip_scan_header(&rest, NULL)).length;)
        note_header(peek, header, &cseq);
    peek->body = rest;
    peek->headers.length -= rest.length;
    note_start_line(peek, start_line, cseq);
}

Slice peek_header(const Peek *peek, Slice name, char compact)
{
    Slice rest = peek->headers;
    return sip_scan_value(&rest, name, compact);
}

Slice peek_find_parameter(Slice text, Slice name)
{
    for (Slice rest = text; slice_cut(&rest, '='), rest.data;) {
        size_t end = (size_t)(rest.data - text.data) - 1;
        while (end && ascii_is_space(text.data[end - 1]))
            end--;
        if (end <= name.length)
            continue;
        size_t start = end - name.length;
        if (!slice_starts_nocase(slice_skip(text, start), name) ||
            !is_one_of(text.data[start - 1], ";,\" \t\r\n"))
            continue;
        while (rest.length && ascii_is_space(rest.data[0]))
            rest = slice_skip(rest, 1);
        return rest;
    }
    return NO_SLICE;
}

static Slice leading_value(Slice text)
{
    if (slice_starts(text, SLICE("\"")))
        return take_until(slice_skip(text, 1), "\"\r\n");
    size_t length = 0;
    for (; length < text.length; length++) {
        char c = text.data[length];
        if (c == ';' || c == ',' || c == '>' || ascii_is_space(c))
            break;
    }
    return slice_take(text, length);
}

Slice peek_parameter(Slice text, Slice name)
{
    return leading_value(peek_find_parameter(text, name));
}

Slice peek_tag(Slice from_or_to)
{
    const char *bracket =
        from_or_to.length ? memrchr(from_or_to.data, '>', from_or_to.length) : NULL;
    if (bracket)
        from_or_to = slice_skip(from_or_to, (size_t)(bracket - from_or_to.data));
    return peek_parameter(from_or_to, SLICE("tag"));
}

Slice peek_uri(Slice value)
{
    Slice inside = value;
    Slice before = slice_cut(&inside, '<');
    bool bare = !inside.data ||
                (before.length && before.data[0] != '"' && memchr(before.data, ';', before.length));
    return bare ? take_until(value, "; \t") : slice_cut(&inside, '>');
}

Slice peek_user(Slice value)
{
    Slice uri = peek_uri(value);
    slice_cut(&uri, ':');
    return take_until(uri, "@;?");
}

Slice peek_uri_host_port(Slice uri)
{
    slice_cut(&uri, ':');
    Slice after_user = uri;
    slice_cut(&after_user, '@');
    return take_until(after_user.data ? after_user : uri, ";?");
}

Slice peek_via_host_port(Slice via)
{
    slice_cut(&via, '/');
    slice_cut(&via, '/');
    slice_next_word(&via);
    return slice_trim(take_until(via, ";,"));
}

Address peek_address(Slice host_port)
{
    Address address = {0};
    bool bracketed = slice_starts(host_port, SLICE("["));
    Slice host = take_until(slice_skip(host_port, bracketed), bracketed ? "]" : ": \t");
    address_parse(host, &address);
    return address;
}

Address peek_client(const WireMessage *message, const Peek *peek)
{
    Address address = peek->status ? message->destination.address : message->source.address;
    return address.version ? address : peek_address(peek_via_host_port(peek->via));
}

void peek_blank_keys(char *text, size_t length)
{
    static const char *const names[] = {"ck", "ik"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Slice rest = {text, length};
        while ((rest = peek_find_parameter(rest, slice_of(names[i]))).data) {
            Slice key = leading_value(rest);
            memset(text + (key.data - text), '*', key.length);
        }
    }
}
