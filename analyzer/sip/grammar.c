/* Checks URIs, addresses and Via against RFC 3261 25.1, in one pass and without allocating. */
#include "sip/grammar.h"

#include "base/address.h"
#include "sip/entry.h"

/* Where a character may stand. */
enum {
    TOKEN = 1 << 0,
    USER = 1 << 1,
    PASSWORD = 1 << 2,
    URI_PARAM = 1 << 3,
    URI_HEADER = 1 << 4,
    OTHER_URI = 1 << 5,
    TEL_URI = 1 << 6, /* RFC 3966 3 lets a local number hold a bare # */
    SCHEME = 1 << 7,
    RESERVED = OTHER_URI | TEL_URI,
    UNRESERVED = USER | PASSWORD | URI_PARAM | URI_HEADER | RESERVED,
    ANYWHERE = UNRESERVED | TOKEN | SCHEME,
};

__extension__ static const uint8_t places[256] = {
    ['0' ... '9'] = ANYWHERE,
    ['A' ... 'Z'] = ANYWHERE,
    ['a' ... 'z'] = ANYWHERE,
    ['-'] = ANYWHERE,
    ['.'] = ANYWHERE,
    ['+'] = ANYWHERE,
    ['_'] = UNRESERVED | TOKEN,
    ['!'] = UNRESERVED | TOKEN,
    ['~'] = UNRESERVED | TOKEN,
    ['*'] = UNRESERVED | TOKEN,
    ['\''] = UNRESERVED | TOKEN,
    ['('] = UNRESERVED,
    [')'] = UNRESERVED,
    ['$'] = UNRESERVED,
    ['%'] = TOKEN,
    ['`'] = TOKEN,
    ['&'] = RESERVED | USER | PASSWORD | URI_PARAM,
    ['='] = RESERVED | USER | PASSWORD,
    [','] = RESERVED | USER | PASSWORD,
    [';'] = RESERVED | USER,
    ['?'] = RESERVED | USER | URI_HEADER,
    ['/'] = RESERVED | USER | URI_PARAM | URI_HEADER,
    [':'] = RESERVED | URI_PARAM | URI_HEADER,
    ['['] = OTHER_URI | URI_PARAM | URI_HEADER,
    [']'] = OTHER_URI | URI_PARAM | URI_HEADER,
    ['@'] = RESERVED,
    ['#'] = TEL_URI,
};

static const GrammarFault well_formed = {NULL, {NULL, 0}};

static bool is_escape(Slice text, size_t at)
{
    return text.data[at] == '%' && text.length - at > 2 &&
           ascii_hex_value(text.data[at + 1]) >= 0 && ascii_hex_value(text.data[at + 2]) >= 0;
}

static bool consists_of(Slice text, unsigned place)
{
    for (size_t i = 0; i < text.length; i++)
        if (!(places[(uint8_t)text.data[i]] & place) && (place == SCHEME || !is_escape(text, i)))
            return false;
    return true;
}

bool sip_is_token(Slice text)
{
    return text.length && consists_of(text, TOKEN);
}

static bool is_quoted_string(Slice text)
{
    if (text.length < 2 || text.data[0] != '"')
        return false;
    size_t at = 1;
    for (; at < text.length && text.data[at] != '"'; at++) {
        char c = text.data[at];
        if (((uint8_t)c < ' ' && !ascii_is_space(c)) || c == 0x7f)
            return false;
        at += c == '\\';
    }
    return at == text.length - 1;
}

static bool is_ipv6(Slice text)
{
    /* The grammar allows a third colon before an IPv4 tail, by mistake (RFC 5118 4.10). */
    char mended[ADDRESS_TEXT_SIZE];
    Slice extra = slice_find(text, SLICE(":::"));
    if (extra.data && text.length <= sizeof(mended) && memchr(extra.data, '.', extra.length)) {
        size_t head = text.length - extra.length;
        memcpy(mended, text.data, head);
        memcpy(mended + head, extra.data + 1, extra.length - 1);
        text = (Slice){mended, text.length - 1};
    }
    Address address;
    return text.length && text.data[0] != '[' && memchr(text.data, ':', text.length) &&
           !memchr(text.data, '%', text.length) && address_parse(text, &address);
}

/* A label has no dot. */
static bool is_label_character(char c)
{
    return places[(uint8_t)c] & SCHEME && c != '+';
}

static bool is_name_or_ipv4(Slice host)
{
    size_t labels = 0;
    size_t numbers = 0;
    char initial = 0;
    for (Slice rest = host; rest.length; labels++) {
        Slice label = slice_cut(&rest, '.');
        if (!label.length || label.data[0] == '-' || label.data[label.length - 1] == '-')
            return false;
        for (size_t i = 0; i < label.length; i++)
            if (!is_label_character(label.data[i]))
                return false;
        uint64_t number = 0;
        numbers += label.length <= 3 && slice_to_u64(label, &number);
        initial = label.data[0];
    }
    return ascii_is_letter(initial) ||
           (labels == 4 && numbers == 4 && !slice_ends(host, SLICE(".")));
}

static bool is_host(Slice host)
{
    if (slice_starts(host, SLICE("[")) && slice_ends(host, SLICE("]")))
        return is_ipv6((Slice){host.data + 1, host.length - 2});
    return is_name_or_ipv4(host);
}

/* Blanks around the colon are allowed in a Via alone. */
static const char *host_port_fault(Slice text, bool in_via)
{
    Slice host = text;
    Slice port = NO_SLICE;
    const char *colon = text.length ? memrchr(text.data, ':', text.length) : NULL;
    if (colon && !slice_ends(text, SLICE("]"))) {
        host = slice_take(text, (size_t)(colon - text.data));
        port = slice_skip(text, host.length + 1);
    }
    if (!is_host(in_via ? slice_trim(host) : host))
        return is_ipv6(text) || is_ipv6(host) ? "an IPv6 address in brackets"
                                              : "a host name or an IP address as the host";
    uint64_t number = 0;
    if (port.data && (!slice_to_u64(in_via ? slice_trim(port) : port, &number) || number > 65535))
        return "a port from 0 to 65535";
    return NULL;
}

static const char *user_fault(Slice user_info)
{
    Slice user = slice_cut(&user_info, ':');
    if (!user.length)
        return "a user part before the @";
    if (!consists_of(user, USER) || !consists_of(user_info, PASSWORD))
        return "a user part in which blanks, # and other special characters are escaped as %XX";
    return NULL;
}

/* A parameter may lack its value; a header may only have an empty one. */
static bool are_pairs(Slice rest, char separator, unsigned place)
{
    while (rest.data) {
        Slice value = slice_cut(&rest, separator);
        Slice name = slice_cut(&value, '=');
        if (!name.length || !consists_of(name, place) || !consists_of(value, place) ||
            (place == URI_PARAM ? value.data && !value.length : !value.data))
            return false;
    }
    return true;
}

/* A wrong host is a piece of its own, since a UE builds URIs from the domain that it is given. */
static const char *sip_uri_fault(Slice rest, bool may_have_headers, Slice *piece)
{
    if (memchr(rest.data, '@', rest.length)) {
        const char *fault = user_fault(slice_cut(&rest, '@'));
        if (fault)
            return fault;
    }
    Slice params = slice_cut(&rest, '?');
    Slice host = slice_cut(&params, ';');
    const char *fault = host_port_fault(host, false);
    if (fault) {
        *piece = host.length ? host : *piece;
        return fault;
    }
    if (!are_pairs(params, ';', URI_PARAM))
        return "URI parameters as name or name=value, with special characters escaped as %XX";
    if (rest.data && !may_have_headers)
        return "no ?headers in this URI";
    return are_pairs(rest, '&', URI_HEADER)
               ? NULL
               : "URI headers as name=value, with special characters escaped as %XX";
}

static GrammarFault uri_fault(Slice uri, bool may_have_headers)
{
    Slice rest = uri;
    Slice scheme = slice_cut(&rest, ':');
    if (!scheme.length || !rest.length || !ascii_is_letter(scheme.data[0]) ||
        !consists_of(scheme, SCHEME))
        return (GrammarFault){"a URI that begins with its scheme, such as sip:", uri};
    if (slice_equal_nocase(scheme, SLICE("sip")) || slice_equal_nocase(scheme, SLICE("sips"))) {
        GrammarFault fault = {.piece = uri};
        fault.expected = sip_uri_fault(rest, may_have_headers, &fault.piece);
        return fault;
    }
    if (consists_of(rest, slice_equal_nocase(scheme, SLICE("tel")) ? TEL_URI : OTHER_URI))
        return well_formed;
    return (GrammarFault){"a URI in which blanks and special characters are escaped as %XX", uri};
}

/* Headers have no place there (RFC 3261 19.1.1). */
GrammarFault sip_request_uri_fault(Slice uri)
{
    return uri_fault(uri, false);
}

static bool is_param_value(Slice name, Slice value)
{
    return sip_is_token(value) || is_quoted_string(value) || is_host(value) ||
           (slice_equal_nocase(name, SLICE("received")) && is_ipv6(value));
}

/* `rest` is what follows the first semicolon; absent if there is none. */
static GrammarFault params_fault(Slice rest)
{
    for (Slice all = rest; rest.data;) {
        Slice param = slice_trim(sip_cut_unquoted(&rest, ';'));
        Slice value = param;
        Slice name = slice_trim(slice_cut(&value, '='));
        if (!sip_is_token(name))
            return (GrammarFault){"a parameter name after each semicolon",
                                  param.length ? param : all};
        if (value.data && !is_param_value(name, slice_trim(value)))
            return (GrammarFault){"a parameter value that is one token, or else in quotes", param};
    }
    return well_formed;
}

static bool is_display_name(Slice name)
{
    if (slice_starts(name, SLICE("\"")))
        return is_quoted_string(name);
    for (size_t i = 0; i < name.length; i++)
        if (!ascii_is_space(name.data[i]) && !sip_is_token((Slice){name.data + i, 1}))
            return false;
    return true;
}

static GrammarFault name_and_uri_fault(Slice address)
{
    Slice rest = address;
    Slice name = slice_trim(sip_cut_unquoted(&rest, '<'));
    if (!rest.data && address.length && memchr(address.data, '"', address.length))
        return (GrammarFault){"a display name with both its quotes, then a URI in <>", address};
    /* RFC 3261 20.10 */
    if (!rest.data && address.length &&
        (memchr(address.data, '?', address.length) || memchr(address.data, ',', address.length)))
        return (GrammarFault){"<> around a URI that has a comma or a question mark", address};
    if (!rest.data)
        return uri_fault(address, false);
    if (!is_display_name(name))
        return (GrammarFault){"a display name of plain words, or else in quotes", name};
    Slice uri = slice_cut(&rest, '>');
    if (!rest.data)
        return (GrammarFault){"a > at the end of the URI", address};
    GrammarFault fault = uri_fault(uri, true);
    if (!fault.expected && rest.length)
        return (GrammarFault){"nothing but ;parameters after the >", address};
    return fault;
}

GrammarFault sip_address_fault(Slice value)
{
    GrammarFault fault = name_and_uri_fault(slice_trim(sip_cut_unquoted(&value, ';')));
    return fault.expected ? fault : params_fault(value);
}

GrammarFault sip_via_fault(Slice value)
{
    Slice head = slice_trim(slice_cut(&value, ';'));
    Slice rest = head;
    Slice protocol = slice_trim(slice_cut(&rest, '/'));
    Slice version = slice_trim(slice_cut(&rest, '/'));
    if (!slice_equal_nocase(protocol, SLICE("SIP")) || !slice_equal(version, SLICE("2.0")) ||
        !sip_is_token(slice_next_word(&rest)))
        return (GrammarFault){"SIP/2.0/ and a transport, then a blank and a host", head};
    const char *expected = host_port_fault(slice_trim(rest), true);
    return expected ? (GrammarFault){expected, head} : params_fault(value);
}
