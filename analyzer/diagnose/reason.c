/* The meanings of the causes in a Reason header. */
#include "diagnose/reason.h"

#include "diagnose/status.h"
#include "diagnose/wording.h"

enum { VALUES_READ = 4, TEXT_READ = 200 };

typedef struct {
    unsigned cause;
    Claim claim;
    const char *words;
} Meaning;

/* ITU-T Q.850 table 1. */
static const Meaning q850[] = {
    {1, CLAIM_FAILURE, "unallocated number"},
    {2, CLAIM_FAILURE, "no route to the transit network"},
    {3, CLAIM_FAILURE, "no route to destination"},
    {6, CLAIM_FAILURE, "channel unacceptable"},
    {8, CLAIM_FAILURE, "pre-emption"},
    {16, CLAIM_NORMAL, "normal call clearing"},
    {17, CLAIM_USER, "user busy"},
    {18, CLAIM_NO_ANSWER, "no user responding"},
    {19, CLAIM_NO_ANSWER, "no answer from user"},
    {20, CLAIM_FAILURE, "subscriber absent"},
    {21, CLAIM_USER, "call rejected"},
    {22, CLAIM_FAILURE, "number changed"},
    {23, CLAIM_NORMAL, "redirection to new destination"},
    {25, CLAIM_FAILURE, "exchange routing error"},
    {26, CLAIM_USER, "non-selected user clearing"},
    {27, CLAIM_FAILURE, "destination out of order"},
    {28, CLAIM_FAILURE, "invalid number format"},
    {29, CLAIM_FAILURE, "facility rejected"},
    {31, CLAIM_NORMAL, "normal, unspecified"},
    {34, CLAIM_FAILURE, "no circuit/channel available: congestion"},
    {38, CLAIM_FAILURE, "network out of order"},
    {41, CLAIM_FAILURE, "temporary failure"},
    {42, CLAIM_FAILURE, "switching equipment congestion"},
    {43, CLAIM_FAILURE, "access information discarded"},
    {44, CLAIM_FAILURE, "requested circuit/channel not available"},
    {47, CLAIM_FAILURE, "resource unavailable, unspecified"},
    {49, CLAIM_BEARER, "quality of service not available"},
    {50, CLAIM_FAILURE, "requested facility not subscribed"},
    {55, CLAIM_FAILURE, "incoming calls barred within the closed user group"},
    {57, CLAIM_FAILURE, "bearer capability not authorized"},
    {58, CLAIM_FAILURE, "bearer capability not presently available"},
    {63, CLAIM_FAILURE, "service or option not available"},
    {65, CLAIM_FAILURE, "bearer capability not implemented"},
    {69, CLAIM_FAILURE, "requested facility not implemented"},
    {79, CLAIM_FAILURE, "service or option not implemented"},
    {81, CLAIM_FAILURE, "invalid call reference value"},
    {87, CLAIM_FAILURE, "user not member of the closed user group"},
    {88, CLAIM_FAILURE, "incompatible destination"},
    {95, CLAIM_FAILURE, "invalid message"},
    {96, CLAIM_FAILURE, "mandatory information element is missing"},
    {97, CLAIM_FAILURE, "message type non-existent or not implemented"},
    {99, CLAIM_FAILURE, "information element non-existent or not implemented"},
    {100, CLAIM_FAILURE, "invalid information element contents"},
    {101, CLAIM_FAILURE, "message not compatible with call state"},
    {102, CLAIM_TIMER, "recovery on timer expiry"},
    {111, CLAIM_FAILURE, "protocol error"},
    {127, CLAIM_FAILURE, "interworking, unspecified"},
};

/* TS 24.229 7.2A.18.11. */
static const Meaning release_causes[] = {
    {1, CLAIM_USER, "user ends call"},         {2, CLAIM_MEDIA_TIMEOUT, "RTP/RTCP time-out"},
    {3, CLAIM_BEARER, "media bearer loss"},    {4, CLAIM_FAILURE, "SIP time-out, no ACK"},
    {5, CLAIM_TIMER, "SIP response time-out"}, {6, CLAIM_TIMER, "call set-up time-out"},
    {7, CLAIM_FAILURE, "redirection failure"},
};

/* TS 24.229 7.2A.18.12. */
static const Meaning failure_causes[] = {
    {1, CLAIM_BEARER, "media bearer or QoS lost"},
    {2, CLAIM_BEARER, "release of the signalling bearer"},
    {3, CLAIM_BEARER, "failed resource allocation"},
};

/* Any other status is a failure, in the words of its phrase. */
static const Meaning sip_causes[] = {
    {200, CLAIM_USER, ""},
    {408, CLAIM_TIMER, "Request Timeout"},
    {480, CLAIM_NO_ANSWER, "Temporarily Unavailable"},
    {487, CLAIM_NORMAL, "Request Terminated"},
    {580, CLAIM_BEARER, "Precondition Failure"},
};

static Meaning look_up(const Meaning *table, size_t count, uint64_t cause, Meaning otherwise)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].cause == cause)
            return table[i];
    return otherwise;
}

static Meaning sip_meaning(unsigned status)
{
    const StatusInfo *info = status_info(status);
    Claim claim = status < 300 || info->blame == BLAME_NOBODY ? CLAIM_USER : CLAIM_FAILURE;
    return look_up(sip_causes, COUNT_OF(sip_causes), status, (Meaning){0, claim, info->phrase});
}

static Meaning meaning_of(const SipEntry *reason)
{
    const Meaning unknown = {0, CLAIM_NONE, ""};
    const Meaning failure = {0, CLAIM_FAILURE, ""};
    Slice protocol = slice_trim(reason->token);
    uint64_t cause = 0;
    if (!slice_to_u64(sip_param(reason->params, SLICE("cause")), &cause) || !cause || cause > 699)
        return unknown;
    if (slice_equal_nocase(protocol, SLICE("RELEASE_CAUSE")))
        return look_up(release_causes, COUNT_OF(release_causes), cause, unknown);
    if (slice_equal_nocase(protocol, SLICE("Q.850")))
        return look_up(q850, COUNT_OF(q850), cause, failure);
    if (slice_equal_nocase(protocol, SLICE("FAILURE_CAUSE")))
        return look_up(failure_causes, COUNT_OF(failure_causes), cause, failure);
    return slice_equal_nocase(protocol, SLICE("SIP")) ? sip_meaning((unsigned)cause) : unknown;
}

/* Many stacks put their real cause in the text, beside a code that says little. */
static Claim claim_of(const SipEntry *reason)
{
    Claim claim = meaning_of(reason).claim;
    if (claim == CLAIM_USER)
        return claim;
    Slice text = slice_take(sip_param(reason->params, SLICE("text")), TEXT_READ);
    if (slice_find_nocase(text, SLICE("RTP")).data && slice_find_nocase(text, SLICE("time")).data)
        return CLAIM_MEDIA_TIMEOUT;
    if (slice_find_nocase(text, SLICE("bearer")).data &&
        !slice_find_nocase(text, SLICE("capability")).data)
        return CLAIM_BEARER;
    return claim;
}

Claim reason_claim(const LegMessage *message)
{
    Claim claim = CLAIM_NONE;
    SipValues *values = sip_values(message->sip, HEADER_REASON);
    for (size_t i = 0; i < values->count && i < VALUES_READ && !values->damaged; i++) {
        Claim next = claim_of(sip_entry(message->sip, &values->items[i]));
        claim = next > claim ? next : claim;
    }
    return claim;
}

static const char *say_value(const Diagnosis *diag, const SipEntry *reason)
{
    const char *words = meaning_of(reason).words;
    Slice cause = sip_param(reason->params, SLICE("cause"));
    Slice text = sip_param(reason->params, SLICE("text"));
    if (!cause.length && !text.length)
        return "";
    const char *said = say_text(diag, slice_trim(reason->token));
    if (cause.length)
        said = JOIN(diag, said, " cause ", say_text(diag, cause));
    if (*words && !slice_equal_nocase(text, slice_of(words)))
        said = JOIN(diag, said, " (", words, ")");
    return text.length ? JOIN(diag, said, " \"", say_text(diag, text), "\"") : said;
}

const char *say_reason_values(const Diagnosis *diag, const LegMessage *message)
{
    const char *said = "";
    SipValues *values = sip_values(message->sip, HEADER_REASON);
    for (size_t i = 0; i < values->count && i < VALUES_READ; i++) {
        const char *value = say_value(diag, sip_entry(message->sip, &values->items[i]));
        said = JOIN(diag, said, *said && *value ? " and " : "", value);
    }
    return said;
}

const char *say_reason(const Diagnosis *diag, const LegMessage *message)
{
    const char *values = say_reason_values(diag, message);
    return *values ? JOIN(diag, "; its Reason header claims ", values) : "";
}

const char *say_reason_briefly(const Diagnosis *diag, const LegMessage *message)
{
    if (!sip_header(message->sip, HEADER_REASON))
        return "";
    const char *words = meaning_of(sip_first(message->sip, HEADER_REASON)).words;
    return *words ? JOIN(diag, " (its Reason: ", words, ")") : say_reason(diag, message);
}

bool reason_is(const LegMessage *message, Slice protocol, unsigned cause)
{
    SipValues *values = sip_values(message->sip, HEADER_REASON);
    for (size_t i = 0; i < values->count && i < VALUES_READ; i++) {
        const SipEntry *reason = sip_entry(message->sip, &values->items[i]);
        uint64_t stated = 0;
        if (slice_equal_nocase(slice_trim(reason->token), protocol) &&
            slice_to_u64(sip_param(reason->params, SLICE("cause")), &stated) &&
            (cause == ANY_CAUSE || stated == cause))
            return true;
    }
    return false;
}
