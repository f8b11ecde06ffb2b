/* One value of a header, parsed. Addresses, URIs and Via go through osip2. */
#pragma once

#include "base/arena.h"
#include "sip/header_name.h"

typedef struct {
    Slice name;
    Slice value; /* without quotes; empty for a flag such as `lr` */
} SipParam;

typedef struct {
    SipParam *items;
    size_t count;
} SipParams;

typedef struct {
    Slice text;
    Slice scheme;
    Slice user; /* unescaped; of a tel URI the number; of any other scheme all after the colon */
    Slice host; /* IPv6 without brackets */
    Slice port;
    SipParams params;
} SipUri;

typedef struct {
    bool valid;       /* osip2 could split it */
    bool well_formed; /* an address, URI or Via that keeps to the grammar */
    Slice text;
    Slice token; /* all before the parameters; the scheme of a challenge; the transport of a Via */
    Slice display; /* without quotes */
    SipUri uri;    /* a Via has its sent-by in host and port */
    SipParams params;
    Slice label; /* the tag of an address, or the branch of a Via */
} SipEntry;

/* Never NULL: see `valid`. */
const SipEntry *sip_read_entry(Arena *arena, HeaderGrammar grammar, Slice text);
/* A bare URI, as in a request line. */
const SipEntry *sip_read_uri(Arena *arena, Slice text);
/* If not, every parameter is kept when the text is parsed. */
bool sip_has_too_many_params(Slice text, char separator);
/* Takes the next parameter off `rest`; its name is absent at the end. */
SipParam sip_next_param(Slice *rest, char separator);
/* The value of one parameter in a text of such, with semicolons between; or absent. */
Slice sip_find_param(Slice text, Slice name);
SipParams sip_parse_params(Arena *arena, Slice text, char separator);
/* The value, or absent. Names ignore case. */
Slice sip_param(SipParams params, Slice name);
/* Like slice_cut(), but not inside quotes or angle brackets. */
Slice sip_cut_unquoted(Slice *rest, char separator);
