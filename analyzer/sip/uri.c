/* Compares URIs. */
#include "sip/uri.h"

bool sip_host_is(Slice host, const Address *address)
{
    Address parsed;
    return address_parse(host, &parsed) && address_equal(&parsed, address);
}

bool sip_host_equal(Slice a, Slice b)
{
    Address address;
    return slice_equal_nocase(a, b) || (address_parse(a, &address) && sip_host_is(b, &address));
}

bool sip_port_equal(Slice a, Slice b)
{
    uint64_t first = 5060;
    uint64_t second = 5060;
    return (!a.data || slice_to_u64(a, &first)) && (!b.data || slice_to_u64(b, &second)) &&
           first == second;
}

static char next_unescaped(Slice *text)
{
    char c = text->data[0];
    size_t used = 1;
    if (c == '%' && text->length >= 3 && ascii_hex_value(text->data[1]) >= 0 &&
        ascii_hex_value(text->data[2]) >= 0) {
        c = (char)(ascii_hex_value(text->data[1]) * 16 + ascii_hex_value(text->data[2]));
        used = 3;
    }
    *text = slice_skip(*text, used);
    return ascii_lower(c);
}

bool sip_escaped_equal(Slice a, Slice b)
{
    if (slice_equal(a, b))
        return true;
    while (a.length && b.length)
        if (next_unescaped(&a) != next_unescaped(&b))
            return false;
    return a.length == b.length;
}

static Slice skip_visual_separators(Slice number)
{
    while (number.length && number.data[0] && strchr("-.()", number.data[0]))
        number = slice_skip(number, 1);
    return number;
}

static bool phone_number_equal(Slice a, Slice b)
{
    for (;;) {
        a = skip_visual_separators(a);
        b = skip_visual_separators(b);
        if (!a.length || !b.length)
            return a.length == b.length;
        if (next_unescaped(&a) != next_unescaped(&b))
            return false;
    }
}

bool sip_identity_equal(const SipUri *a, const SipUri *b)
{
    if (!a->scheme.length || !slice_equal_nocase(a->scheme, b->scheme))
        return false;
    if (slice_equal_nocase(a->scheme, SLICE("tel")))
        return phone_number_equal(a->user, b->user);
    if (!a->host.data)
        return sip_escaped_equal(a->user, b->user);
    return slice_equal(a->user, b->user) && sip_host_equal(a->host, b->host);
}

typedef bool MayLack(Slice name);

static bool params_within(SipParams some, SipParams others, MayLack *may_lack)
{
    for (size_t i = 0; i < some.count; i++) {
        Slice other = sip_param(others, some.items[i].name);
        if (other.data ? !sip_escaped_equal(some.items[i].value, other) &&
                             !slice_equal_nocase(some.items[i].name, SLICE("lr"))
                       : !may_lack(some.items[i].name))
            return false;
    }
    return true;
}

static bool params_match(SipParams a, SipParams b, MayLack *may_lack)
{
    return params_within(a, b, may_lack) && params_within(b, a, may_lack);
}

static bool never(Slice name)
{
    (void)name;
    return false;
}

/* Phones add it when they move a large request to TCP. */
static bool is_transport(Slice name)
{
    return slice_equal_nocase(name, SLICE("transport"));
}

static bool is_ignorable(Slice name)
{
    return !slice_equal_nocase(name, SLICE("user")) && !slice_equal_nocase(name, SLICE("ttl")) &&
           !slice_equal_nocase(name, SLICE("method")) && !slice_equal_nocase(name, SLICE("maddr"));
}

bool sip_params_equal(SipParams a, SipParams b)
{
    return params_match(a, b, never);
}

bool sip_uri_equal(const SipUri *a, const SipUri *b)
{
    return sip_identity_equal(a, b) && sip_port_equal(a->port, b->port) &&
           params_match(a->params, b->params, is_ignorable);
}

bool sip_route_equal(const SipUri *a, const SipUri *b)
{
    return sip_identity_equal(a, b) && sip_port_equal(a->port, b->port) &&
           params_match(a->params, b->params, is_transport);
}

Slice sip_phone_context(const SipUri *uri)
{
    Slice marker = SLICE(";phone-context=");
    Slice rest = slice_find_nocase(uri->user, marker);
    if (!rest.data)
        return sip_param(uri->params, SLICE("phone-context"));
    rest = slice_skip(rest, marker.length);
    return slice_cut(&rest, ';');
}
