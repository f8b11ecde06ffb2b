/* The headers whose grammar is known. Any other header is read as a list of tokens. */
#pragma once

#include "base/slice.h"

typedef enum {
    GRAMMAR_TEXT,    /* one value, taken whole */
    GRAMMAR_TOKEN,   /* token;parameters */
    GRAMMAR_ADDRESS, /* "name" <uri>;parameters */
    GRAMMAR_VIA,
    GRAMMAR_AUTH, /* scheme name=value, name=value */
} HeaderGrammar;

typedef enum { OCCURS_ONCE, OCCURS_AS_LINES, OCCURS_AS_LIST } HeaderOccurrence;

/* Id, name, compact form (RFC 3261 7.3.3 and the IANA registry), grammar, occurrence. */
#define SIP_HEADERS(X)                                                                             \
    X(VIA, "Via", 'v', VIA, AS_LIST)                                                               \
    X(FROM, "From", 'f', ADDRESS, ONCE)                                                            \
    X(TO, "To", 't', ADDRESS, ONCE)                                                                \
    X(CALL_ID, "Call-ID", 'i', TEXT, ONCE)                                                         \
    X(CSEQ, "CSeq", 0, TEXT, ONCE)                                                                 \
    X(CONTENT_LENGTH, "Content-Length", 'l', TEXT, ONCE)                                           \
    X(MAX_FORWARDS, "Max-Forwards", 0, TEXT, ONCE)                                                 \
    X(CONTACT, "Contact", 'm', ADDRESS, AS_LIST)                                                   \
    X(REQUIRE, "Require", 0, TOKEN, AS_LIST)                                                       \
    X(ROUTE, "Route", 0, ADDRESS, AS_LIST)                                                         \
    X(RECORD_ROUTE, "Record-Route", 0, ADDRESS, AS_LIST)                                           \
    X(P_ACCESS_NETWORK_INFO, "P-Access-Network-Info", 0, TOKEN, AS_LIST)                           \
    X(USER_AGENT, "User-Agent", 0, TEXT, AS_LINES)                                                 \
    X(CONTENT_TYPE, "Content-Type", 'c', TOKEN, ONCE)                                              \
    X(PROXY_REQUIRE, "Proxy-Require", 0, TOKEN, AS_LIST)                                           \
    X(SECURITY_VERIFY, "Security-Verify", 0, TOKEN, AS_LIST)                                       \
    X(SUPPORTED, "Supported", 'k', TOKEN, AS_LIST)                                                 \
    X(ALLOW, "Allow", 0, TOKEN, AS_LIST)                                                           \
    X(RSEQ, "RSeq", 0, TEXT, ONCE)                                                                 \
    X(RACK, "RAck", 0, TEXT, ONCE)                                                                 \
    X(ACCEPT, "Accept", 0, TOKEN, AS_LIST)                                                         \
    X(ACCEPT_CONTACT, "Accept-Contact", 'a', TOKEN, AS_LIST)                                       \
    X(SESSION_EXPIRES, "Session-Expires", 'x', TOKEN, ONCE)                                        \
    X(REASON, "Reason", 0, TOKEN, AS_LIST)                                                         \
    X(P_ASSERTED_IDENTITY, "P-Asserted-Identity", 0, ADDRESS, AS_LIST)                             \
    X(P_PREFERRED_IDENTITY, "P-Preferred-Identity", 0, ADDRESS, AS_LIST)                           \
    X(P_PREFERRED_SERVICE, "P-Preferred-Service", 0, TOKEN, AS_LIST)                               \
    X(P_ASSERTED_SERVICE, "P-Asserted-Service", 0, TOKEN, AS_LIST)                                 \
    X(P_EARLY_MEDIA, "P-Early-Media", 0, TOKEN, AS_LIST)                                           \
    X(P_CALLED_PARTY_ID, "P-Called-Party-ID", 0, ADDRESS, AS_LIST)                                 \
    X(P_ASSOCIATED_URI, "P-Associated-URI", 0, ADDRESS, AS_LIST)                                   \
    X(P_CHARGING_VECTOR, "P-Charging-Vector", 0, TEXT, AS_LINES)                                   \
    X(P_VISITED_NETWORK_ID, "P-Visited-Network-ID", 0, TOKEN, AS_LIST)                             \
    X(SERVER, "Server", 0, TEXT, AS_LINES)                                                         \
    X(EXPIRES, "Expires", 0, TEXT, ONCE)                                                           \
    X(MIN_EXPIRES, "Min-Expires", 0, TEXT, ONCE)                                                   \
    X(MIN_SE, "Min-SE", 0, TOKEN, ONCE)                                                            \
    X(AUTHORIZATION, "Authorization", 0, AUTH, AS_LINES)                                           \
    X(PROXY_AUTHORIZATION, "Proxy-Authorization", 0, AUTH, AS_LINES)                               \
    X(WWW_AUTHENTICATE, "WWW-Authenticate", 0, AUTH, AS_LINES)                                     \
    X(PROXY_AUTHENTICATE, "Proxy-Authenticate", 0, AUTH, AS_LINES)                                 \
    X(SECURITY_CLIENT, "Security-Client", 0, TOKEN, AS_LIST)                                       \
    X(SECURITY_SERVER, "Security-Server", 0, TOKEN, AS_LIST)                                       \
    X(SERVICE_ROUTE, "Service-Route", 0, ADDRESS, AS_LIST)                                         \
    X(PATH, "Path", 0, ADDRESS, AS_LIST)                                                           \
    X(EVENT, "Event", 'o', TOKEN, ONCE)                                                            \
    X(ALLOW_EVENTS, "Allow-Events", 'u', TOKEN, AS_LIST)                                           \
    X(SUBSCRIPTION_STATE, "Subscription-State", 0, TOKEN, ONCE)                                    \
    X(UNSUPPORTED, "Unsupported", 0, TOKEN, AS_LIST)                                               \
    X(WARNING, "Warning", 0, TEXT, AS_LIST)                                                        \
    X(RETRY_AFTER, "Retry-After", 0, TOKEN, ONCE)                                                  \
    X(GEOLOCATION, "Geolocation", 0, ADDRESS, AS_LIST)                                             \
    X(CALL_INFO, "Call-Info", 0, ADDRESS, AS_LIST)                                                 \
    X(REFER_TO, "Refer-To", 'r', ADDRESS, ONCE)                                                    \
    X(REFERRED_BY, "Referred-By", 'b', ADDRESS, ONCE)                                              \
    X(REJECT_CONTACT, "Reject-Contact", 'j', TOKEN, AS_LIST)                                       \
    X(REQUEST_DISPOSITION, "Request-Disposition", 'd', TOKEN, AS_LIST)                             \
    X(CONTENT_ENCODING, "Content-Encoding", 'e', TOKEN, AS_LIST)                                   \
    X(CONTENT_DISPOSITION, "Content-Disposition", 0, TOKEN, AS_LIST)                               \
    X(SUBJECT, "Subject", 's', TEXT, AS_LINES)                                                     \
    X(IN_REPLY_TO, "In-Reply-To", 0, TEXT, AS_LIST)                                                \
    X(DATE, "Date", 0, TEXT, AS_LINES)

typedef enum {
#define X(id, name, compact, grammar, occurs) HEADER_##id,
    SIP_HEADERS(X)
#undef X
        HEADER_OTHER,
} HeaderId;

typedef struct {
    Slice name;
    char compact;
    HeaderGrammar grammar;
    HeaderOccurrence occurs;
} HeaderInfo;

extern const HeaderInfo sip_header_info[HEADER_OTHER + 1];

HeaderId sip_header_id(Slice name);
/* Quicker, for a line that is not empty: its header, if the name is in the usual spelling and the
 * colon follows at once. Else HEADER_OTHER. */
HeaderId sip_usual_header(Slice line);

typedef enum {
    METHOD_OTHER,
    METHOD_INVITE,
    METHOD_ACK,
    METHOD_PRACK,
    METHOD_UPDATE,
    METHOD_BYE,
    METHOD_CANCEL,
    METHOD_REGISTER,
    METHOD_SUBSCRIBE,
    METHOD_NOTIFY,
    METHOD_MESSAGE,
    METHOD_INFO,
    METHOD_REFER,
    METHOD_OPTIONS,
    METHOD_PUBLISH,
    METHOD_COUNT,
} SipMethod;

SipMethod sip_method_id(Slice name);
const char *sip_method_name(SipMethod method);
