/* Reads the built-in conditions off a message and its links. */
#include "judge/eval/facts.h"

#include "judge/eval/reference.h"

/* What a message shows is so; what it does not show is not, provided that it is whole. */
static Truth shown(bool value, bool whole)
{
    return value || whole ? truth_of(value) : TRUTH_UNKNOWN;
}

/* HEP and exported PDUs say TCP for all that runs over it. */
static bool names_layer_over_tcp(SipMessage *sip)
{
    Slice via = sip_first(sip, HEADER_VIA)->token;
    return slice_equal_nocase(via, SLICE("TLS")) || slice_equal_nocase(via, SLICE("WS")) ||
           slice_equal_nocase(via, SLICE("WSS"));
}

static Truth goes_over(SipMessage *sip, Transport transport)
{
    const WireMessage *wire = sip->wire;
    if (wire->transport == TRANSPORT_UNKNOWN)
        return TRUTH_UNKNOWN;
    if (transport == TRANSPORT_TCP && (wire->flags & WIRE_EXPORTED) &&
        (wire->transport == TRANSPORT_UDP ||
         (wire->transport == TRANSPORT_TCP && names_layer_over_tcp(sip))))
        return TRUTH_UNKNOWN;
    return truth_of(wire->transport == transport);
}

/* A reply that is missing may be lost; one that comes later proves that it had not come yet. */
static bool comes_after(const LegMessage *reply, const LegMessage *message)
{
    return reply && reply->index > message->index;
}

static inline __attribute__((always_inline)) Truth fact_of_message(const LegMessage *message,
                                                                   Fact fact)
{
    switch (fact) {
    case FACT_IS_OFFER:
        return shown(message->sdp_role == SDP_OFFER, message->sip->body_whole);
    case FACT_IS_ANSWER:
        return shown(message->sdp_role == SDP_ANSWER, message->sip->body_whole);
    case FACT_RELIABLE:
        return shown(message->reliable, message->sip->headers_whole);
    case FACT_INITIAL:
        return truth_of(message->initial);
    case FACT_CONFIRMED:
        return truth_of(leg_is_confirmed(message));
    case FACT_BEFORE_PRACK:
        return truth_of(message->previous_reliable &&
                        comes_after(message->previous_reliable->acknowledgement, message));
    case FACT_BEFORE_FINAL:
        return truth_of(message->previous_request &&
                        comes_after(message->previous_request->final, message));
    case FACT_BEFORE_ANSWER:
        return truth_of(message->previous_sdp && !message->previous_sdp->initial &&
                        comes_after(message->previous_sdp->answer, message));
    case FACT_FROM_UE:
        return truth_of(message->from_ue);
    default:
        return truth_of(leg_timed_out(message) && !(message->sip->status ? message->acknowledgement
                                                                         : message->last_response));
    }
}

static inline __attribute__((always_inline)) Truth fact_at(const Place *place, Fact fact)
{
    SipMessage *sip = place->sip;
    Counterpart accept;
    switch (fact) {
    case FACT_OVER_TCP:
        return goes_over(sip, TRANSPORT_TCP);
    case FACT_OVER_UDP:
        return goes_over(sip, TRANSPORT_UDP);
    case FACT_IN_ESP:
        return truth_of(sip->wire->flags & WIRE_IN_ESP);
    case FACT_HAS_BODY:
        return shown(sip->part_count, sip->body_whole);
    case FACT_HAS_SDP:
        return shown(sip->sdp, sip->body_whole);
    case FACT_UE_CALLS:
        return truth_of(place->eval->leg->ue_calls);
    case FACT_REGISTERED:
        return truth_of(find_origin(place, OF_ACCEPT, 0, &accept));
    case FACT_WHOLE_SO_FAR:
        return truth_of(place->message && !place->eval->losses.latest[place->message->index]);
    case FACT_SIMULATOR:
        return truth_of(place->eval->settings->options->simulator);
    default:
        return place->message ? fact_of_message(place->message, fact) : TRUTH_UNKNOWN;
    }
}

Truth evaluate_fact(const Place *place, Fact fact)
{
    return fact_at(place, fact);
}

void memorize_facts(const Place *place)
{
    /* Unrolled, each fact is a few instructions. */
#pragma GCC unroll 32
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        place->memo[FIRST_FACT_MEMO + fact] = (uint8_t)fact_at(place, fact);
}
