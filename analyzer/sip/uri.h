/* Comparing URIs by value (RFC 3261 19.1.4, RFC 3966 4). */
#pragma once

#include "base/address.h"
#include "sip/entry.h"

bool sip_host_equal(Slice a, Slice b);
/* An absent port equals 5060. */
bool sip_port_equal(Slice a, Slice b);
/* Scheme, user and host alone: whether two URIs name the same identity. */
bool sip_identity_equal(const SipUri *a, const SipUri *b);
bool sip_uri_equal(const SipUri *a, const SipUri *b);
/* Stricter, for a route, which must be copied with every parameter (RFC 3261 12.1.1). */
bool sip_route_equal(const SipUri *a, const SipUri *b);
/* The same parameters with the same values, in any order. */
bool sip_params_equal(SipParams a, SipParams b);
bool sip_host_is(Slice host, const Address *address);
/* Ignores case and percent-encoding. */
bool sip_escaped_equal(Slice a, Slice b);
/* The parameter of a tel URI, or of the user part of a SIP URI; absent if there is none. */
Slice sip_phone_context(const SipUri *uri);
