/* The table of final responses: meaning, blame and advice. */
#include "diagnose/status.h"

#include "base/slice.h"

static const StatusInfo statuses[] = {
    {301, BLAME_NOBODY, "Moved Permanently", "names another address to call", NULL},
    {302, BLAME_NOBODY, "Moved Temporarily", "names another address to call", NULL},
    {305, BLAME_SERVER, "Use Proxy", "asks for another proxy to be used",
     "check the P-CSCF addresses that the phone is given"},
    {380, BLAME_SERVER, "Alternative Service",
     "asks for the call to be made another way, usually in the CS domain or as an emergency call",
     "look for the new attempt: an emergency INVITE, or a CS call in the modem's log"},
    {400, BLAME_UNCLEAR, "Bad Request", "claims that the request is malformed",
     "look in the receiver's log for the header or body that it could not parse"},
    {401, BLAME_SERVER, "Unauthorized", "asks for credentials", NULL},
    {402, BLAME_SERVER, "Payment Required", "suggests a lack of credit",
     "check the subscriber's account and the charging system"},
    {403, BLAME_SERVER, "Forbidden",
     "suggests that the caller is not registered, or that this number or service is barred",
     "check the registration and the subscriber's profile in the HSS or the server"},
    {404, BLAME_SERVER, "Not Found", "says that the number or identity is unknown",
     "check the number, its format (phone-context) and the routing for it"},
    {405, BLAME_SENDER, "Method Not Allowed", "says that the method is not allowed there", NULL},
    {406, BLAME_SENDER, "Not Acceptable", "says that the Accept header leaves no usable body type",
     NULL},
    {407, BLAME_SERVER, "Proxy Authentication Required", "asks for credentials", NULL},
    {408, BLAME_SERVER, "Request Timeout", "says that a node further on did not respond in time",
     "follow the request toward its target: routing, paging and coverage"},
    {410, BLAME_SERVER, "Gone", "says that the number is no longer in use", "check the number"},
    {413, BLAME_SENDER, "Request Entity Too Large", "says that the body is too large", NULL},
    {415, BLAME_SENDER, "Unsupported Media Type", "says that the body's type is not supported",
     "compare the request's Content-Type with the response's Accept"},
    {416, BLAME_SENDER, "Unsupported URI Scheme", "refuses the scheme of the Request-URI", NULL},
    {420, BLAME_UNCLEAR, "Bad Extension", "refuses an extension that the request requires",
     "compare the request's Require and Proxy-Require with what the receiver has enabled"},
    {421, BLAME_SENDER, "Extension Required", "demands an extension that the request lacks",
     "compare the response's Require with the request's Supported"},
    {422, BLAME_SENDER, "Session Interval Too Small", "asks for a longer session timer", NULL},
    {423, BLAME_SERVER, "Interval Too Brief", "asks for a longer expiry", NULL},
    {424, BLAME_UNCLEAR, "Bad Location Information", "refuses the location",
     "check the Geolocation header and the PIDF-LO body"},
    {430, BLAME_SERVER, "Flow Failed", "says that the connection to the called party is gone",
     "check the called party's registration, keep-alives and NAT"},
    {433, BLAME_NOBODY, "Anonymity Disallowed", "says that anonymous calls are not accepted", NULL},
    {477, BLAME_SERVER, "",
     "is how Kamailio and OpenSIPS say that they could not send to the next hop",
     "check that the next hop is up, and the connection to it"},
    {478, BLAME_SERVER, "",
     "is how Kamailio and its relatives say that the name of the next hop could not be resolved",
     "check DNS (NAPTR, SRV, A and AAAA) for the host in the Route or the Request-URI"},
    {480, BLAME_SERVER, "Temporarily Unavailable",
     "suggests that the called party is not registered or out of reach",
     "check the called party's registration, paging and coverage"},
    {481, BLAME_SENDER, "Call/Transaction Does Not Exist",
     "says that the receiver knows no such dialog or transaction",
     "compare the Call-ID and tags with the dialog's, and look for a restart or an earlier "
     "release at the receiver"},
    {482, BLAME_SERVER, "Loop Detected", "says that the request came round in a loop",
     "check the routing and any call forwarding"},
    {483, BLAME_SERVER, "Too Many Hops", "says that Max-Forwards ran out",
     "check the request's Max-Forwards, and look for a routing loop"},
    {484, BLAME_UNCLEAR, "Address Incomplete", "says that the number is too short or ill-formed",
     "check the dialled number and its phone-context"},
    {485, BLAME_UNCLEAR, "Ambiguous", "says that the number fits more than one party",
     "check the dialled number"},
    {486, BLAME_NOBODY, "Busy Here", "says that the called party is busy", NULL},
    {487, BLAME_UNCLEAR, "Request Terminated", "usually follows a CANCEL, but the trace has none",
     "look for a CANCEL or a timer further along the path"},
    {488, BLAME_SENDER, "Not Acceptable Here", "refuses the media that was offered", NULL},
    {489, BLAME_SENDER, "Bad Event", "says that the event package is not supported", NULL},
    {491, BLAME_NOBODY, "Request Pending", "says that two requests crossed", NULL},
    {494, BLAME_SERVER, "Security Agreement Required", "demands a security agreement (sec-agree)",
     "compare Security-Client and Security-Verify with the P-CSCF's Security-Server"},
    {500, BLAME_SENDER, "Server Internal Error", "reports a failure inside a node", NULL},
    {501, BLAME_SENDER, "Not Implemented", "says that the request is not supported", NULL},
    {502, BLAME_SERVER, "Bad Gateway", "reports a failure in a gateway or the next network", NULL},
    {503, BLAME_SERVER, "Service Unavailable",
     "suggests overload, maintenance or a lack of resources",
     "check the load and state of the node that sent it, and of those that it depends on"},
    {504, BLAME_SERVER, "Server Time-out", "says that a server further on did not respond in time",
     "check that the S-CSCF, the HSS and the next hop are up and can be reached"},
    {513, BLAME_SENDER, "Message Too Large", "says that the request is too large", NULL},
    {580, BLAME_UNCLEAR, "Precondition Failure",
     "says that the resources for a precondition could not be reserved",
     "check the dedicated bearer or QoS flow: Rx or N5, the PCRF or PCF, and the radio side"},
    {600, BLAME_NOBODY, "Busy Everywhere", "says that the called party is busy", NULL},
    {603, BLAME_NOBODY, "Decline", "says that the called party declined", NULL},
    {604, BLAME_SERVER, "Does Not Exist Anywhere", "says that the number or identity is unknown",
     "check the number and the routing for it"},
    {606, BLAME_SENDER, "Not Acceptable", "refuses the media that was offered", NULL},
    {607, BLAME_NOBODY, "Unwanted", "says that the called party does not want the call", NULL},
    {608, BLAME_SERVER, "Rejected", "says that a call filter blocked it", NULL},
};

static const StatusInfo redirection = {300, BLAME_NOBODY, "", "names another address", NULL};
static const StatusInfo server_failure = {500, BLAME_SENDER, "", "reports a failure in a node",
                                          NULL};
static const StatusInfo other = {400, BLAME_SENDER, "", NULL, NULL};

const StatusInfo *status_info(unsigned status)
{
    for (size_t i = 0; i < COUNT_OF(statuses); i++)
        if (statuses[i].status == status)
            return &statuses[i];
    if (status / 100 == 3)
        return &redirection;
    return status / 100 == 5 ? &server_failure : &other;
}
