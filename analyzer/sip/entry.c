/* Splits one value of a header with osip2. */
#include "sip/entry.h"

#include <osipparser2/osip_parser.h>

#include "sip/grammar.h"
#include "sip/limits.h"
#include "sip/osip_arena.h"

/* Where the quotes or angle brackets that open at `start` close; the end if they never do. */
static size_t end_of_quote(Slice text, size_t start)
{
    if (text.data[start] == '<') {
        const char *closer = memchr(text.data + start, '>', text.length - start);
        return closer ? (size_t)(closer - text.data) : text.length;
    }
    size_t at = start + 1;
    while (at < text.length && text.data[at] != '"')
        at += text.data[at] == '\\' ? 2 : 1;
    return at;
}

static inline Slice before(Slice text, char stop)
{
    return slice_cut(&text, stop);
}

__attribute__((flatten)) Slice sip_cut_unquoted(Slice *rest, char separator)
{
    Slice text = *rest;
    Slice head = slice_cut(rest, separator);
    if (!rest->data || !head.length)
        return head;
    Slice plain = before(separator == '<' ? head : before(head, '<'), '"');
    if (plain.length == head.length)
        return head;
    for (size_t i = plain.length; i < text.length; i++) {
        char c = text.data[i];
        if (c == separator) {
            *rest = (Slice){text.data + i + 1, text.length - i - 1};
            return slice_take(text, i);
        }
        if (c == '"' || c == '<')
            i = end_of_quote(text, i);
    }
    *rest = NO_SLICE;
    return text;
}

bool sip_has_too_many_params(Slice text, char separator)
{
    if (text.length <= PARAMETER_LIMIT)
        return false;
    size_t count = 0;
    for (slice_cut(&text, separator); text.data && count <= PARAMETER_LIMIT; count++)
        slice_cut(&text, separator);
    return count > PARAMETER_LIMIT;
}

SipParam sip_next_param(Slice *rest, char separator)
{
    while (rest->length) {
        Slice value = sip_cut_unquoted(rest, separator);
        Slice name = slice_trim(slice_cut(&value, '='));
        if (name.length)
            return (SipParam){name, value.data ? slice_unquote(slice_trim(value)) : SLICE("")};
    }
    return (SipParam){0};
}

Slice sip_find_param(Slice text, Slice name)
{
    SipParam param = sip_next_param(&text, ';');
    while (param.name.data && !slice_equal_nocase(param.name, name))
        param = sip_next_param(&text, ';');
    return param.value;
}

SipParams sip_parse_params(Arena *arena, Slice text, char separator)
{
    SipParams params = {0};
    for (SipParam param;
         params.count <= PARAMETER_LIMIT && (param = sip_next_param(&text, separator)).name.data;)
        *ARENA_APPEND(arena, params.items, params.count) = param;
    return params;
}

__attribute__((flatten)) Slice sip_param(SipParams params, Slice name)
{
    for (size_t i = 0; i < params.count; i++)
        if (slice_equal_nocase(params.items[i].name, name))
            return params.items[i].value;
    return NO_SLICE;
}

/* osip2 wants a C string in which every blank is a space. */
static char *unfolded(Arena *arena, Slice text)
{
    char *copy = arena_alloc(arena, text.length + 1);
    for (size_t i = 0; i < text.length; i++)
        copy[i] = (char)((unsigned char)text.data[i] < ' ' ? ' ' : text.data[i]);
    copy[text.length] = '\0';
    return copy;
}

static SipParams params_of(Arena *arena, const osip_list_t *list)
{
    SipParams params = {0};
    osip_list_iterator_t at;
    for (const osip_generic_param_t *param = osip_list_get_first(list, &at);
         param && params.count <= PARAMETER_LIMIT; param = osip_list_get_next(&at))
        *ARENA_APPEND(arena, params.items, params.count) =
            (SipParam){slice_of(param->gname),
                       param->gvalue ? slice_unquote(slice_of(param->gvalue)) : SLICE("")};
    return params;
}

/* osip2 takes any text for a port. */
static bool port_is_valid(Slice port)
{
    uint64_t number = 0;
    return !port.data || (slice_to_u64(port, &number) && number <= UINT16_MAX);
}

static bool take_uri(Arena *arena, const osip_uri_t *parsed, SipUri *uri)
{
    uri->user = slice_of(parsed->username);
    uri->host = slice_of(parsed->host);
    uri->port = slice_of(parsed->port);
    uri->params = params_of(arena, &parsed->url_params);
    return uri->host.length && port_is_valid(uri->port);
}

/* osip2 does not split these, and refuses some that are legal, such as the short code tel:5. */
static bool take_other_uri(Arena *arena, Slice rest, SipUri *uri)
{
    uri->user = rest;
    if (slice_equal_nocase(uri->scheme, SLICE("tel"))) {
        uri->user = slice_cut(&rest, ';');
        uri->params = sip_parse_params(arena, rest, ';');
    }
    return uri->scheme.length && uri->user.length;
}

/* osip2 refuses an empty password, which the grammar allows. */
static char *without_empty_password(char *uri)
{
    char *at = strchr(uri, '@');
    if (at && at > uri && at[-1] == ':')
        memmove(at - 1, at, strlen(at) + 1);
    return uri;
}

/* osip2 is given the URI alone: it stumbles over legal display names and quoted parameters. */
static bool parse_uri(Arena *arena, SipEntry *entry, Slice text)
{
    entry->token = entry->uri.text = text;
    text = slice_trim(text);
    Slice rest = text;
    Slice scheme = slice_cut(&rest, ':');
    if (!rest.data)
        return slice_equal(entry->text, SLICE("*"));
    entry->uri.scheme = scheme;
    if (!slice_equal_nocase(scheme, SLICE("sip")) && !slice_equal_nocase(scheme, SLICE("sips")))
        return take_other_uri(arena, rest, &entry->uri);
    osip_uri_t *uri = NULL;
    return osip_uri_init(&uri) == 0 &&
           osip_uri_parse(uri, without_empty_password(unfolded(arena, text))) == 0 &&
           take_uri(arena, uri, &entry->uri);
}

/* A broken address still has its tag, which keeps the message in its dialog. */
static bool parse_address(Arena *arena, SipEntry *entry)
{
    Slice params = entry->text;
    Slice address = slice_trim(sip_cut_unquoted(&params, ';'));
    entry->params = sip_parse_params(arena, params, ';');
    Slice inside = address;
    Slice name = slice_trim(sip_cut_unquoted(&inside, '<'));
    if (!inside.data)
        return parse_uri(arena, entry, address);
    entry->display = name.length ? slice_unquote(name) : NO_SLICE;
    return parse_uri(arena, entry, slice_cut(&inside, '>')) && inside.data;
}

/* osip2 takes a ( in a quoted parameter for a comment, so it is given what comes before them. */
static bool parse_via(Arena *arena, SipEntry *entry)
{
    osip_via_t *via = NULL;
    if (osip_via_init(&via) != 0)
        return false;
    Slice params = entry->text;
    entry->uri.text = slice_trim(slice_cut(&params, ';'));
    entry->params = sip_parse_params(arena, params, ';');
    bool parsed = osip_via_parse(via, unfolded(arena, entry->uri.text)) == 0;
    entry->token = slice_of(via->protocol);
    entry->uri.host = slice_of(via->host);
    entry->uri.port = slice_of(via->port);
    return parsed && entry->uri.host.length && port_is_valid(entry->uri.port);
}

static bool parse(Arena *arena, HeaderGrammar grammar, SipEntry *entry)
{
    Slice rest = entry->text;
    switch (grammar) {
    case GRAMMAR_ADDRESS:
        entry->well_formed = !sip_address_fault(entry->text).expected;
        return parse_address(arena, entry);
    case GRAMMAR_VIA:
        entry->well_formed = !sip_via_fault(entry->text).expected;
        return parse_via(arena, entry);
    case GRAMMAR_AUTH:
        entry->token = slice_next_word(&rest);
        entry->params = sip_parse_params(arena, rest, ',');
        return entry->token.length > 0;
    case GRAMMAR_TOKEN:
        entry->token = slice_trim(sip_cut_unquoted(&rest, ';'));
        entry->params = sip_parse_params(arena, rest, ';');
        return true;
    case GRAMMAR_TEXT:
        break;
    }
    entry->token = rest;
    return true;
}

static SipEntry *new_entry(Arena *arena, Slice text)
{
    SipEntry *entry = arena_alloc(arena, sizeof(*entry));
    *entry = (SipEntry){.text = text};
    osip_use_arena(arena);
    return entry;
}

const SipEntry *sip_read_entry(Arena *arena, HeaderGrammar grammar, Slice text)
{
    SipEntry *entry = new_entry(arena, text);
    entry->valid = text.length <= ENTRY_SIZE_LIMIT && parse(arena, grammar, entry);
    entry->label =
        sip_param(entry->params, grammar == GRAMMAR_VIA ? SLICE("branch") : SLICE("tag"));
    return entry;
}

const SipEntry *sip_read_uri(Arena *arena, Slice text)
{
    SipEntry *entry = new_entry(arena, text);
    entry->valid = text.length <= ENTRY_SIZE_LIMIT && parse_uri(arena, entry, text);
    entry->well_formed = !sip_request_uri_fault(text).expected;
    return entry;
}
