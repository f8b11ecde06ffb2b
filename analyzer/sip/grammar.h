/* The grammar of URIs, addresses and Via (RFC 3261 25.1). osip2 splits these, but takes much that
 * the grammar forbids. */
#pragma once

#include "base/slice.h"

typedef struct {
    const char *expected; /* NULL if the text is well-formed */
    Slice piece;          /* the URI, parameter or other part that holds the fault */
} GrammarFault;

/* Each gives the first fault of one trimmed value. */
GrammarFault sip_request_uri_fault(Slice uri);
GrammarFault sip_address_fault(Slice value);
GrammarFault sip_via_fault(Slice value);
bool sip_is_token(Slice text);
