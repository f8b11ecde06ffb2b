/* Finds the other message that a rule refers to, and tells whether it can be trusted. */
#include "judge/eval/reference.h"

enum { LOOKBACK = 64 };

static const Selector contact_uri = {
    .header = HEADER_CONTACT, .part = PART_URI, .entry = ENTRY_FIRST, .kind = VALUE_URI};
static const Selector record_route = {.header = HEADER_RECORD_ROUTE, .kind = VALUE_ROUTE};

static LegMessage *initial_invite(const Place *place)
{
    const Dialog *dialog = place->message ? place->message->dialog : NULL;
    if (dialog && dialog->creator)
        return dialog->creator->request;
    LegMessage *anchor = place->eval->episode.anchor;
    return anchor && anchor->initial && anchor->sip->method == METHOD_INVITE ? anchor : NULL;
}

static bool is_part_of_registration(const LegMessage *message, Origin origin)
{
    if (message->sip->method != METHOD_REGISTER)
        return false;
    if (origin == OF_REGISTER)
        return !message->sip->status;
    return origin == OF_CHALLENGE ? message->sip->status == 401 : sip_is_success(message->sip);
}

/* Within a registration, its own latest message; else that of the one in force. */
static bool find_in_registration(const Place *place, Origin origin, Counterpart *found)
{
    const Leg *leg = place->eval->leg;
    size_t index = place->message && place->eval->has_register ? place->message->index : 0;
    for (size_t back = 1; back <= index && back <= LOOKBACK; back++) {
        if (is_part_of_registration(&leg->messages[index - back], origin)) {
            found->message = &leg->messages[index - back];
            found->sip = found->message->sip;
            return true;
        }
    }
    found->message = NULL;
    found->sip = origin == OF_REGISTER    ? leg->registration.request
                 : origin == OF_CHALLENGE ? leg->registration.challenge
                                          : leg->registration.accept;
    /* A registration that follows one in force may have lost its own 401 to the capture. */
    bool may_be_stale = place->message && place->eval->has_register &&
                        (index || origin != OF_ACCEPT) && place->eval->losses.latest[index];
    return found->sip && !may_be_stale;
}

/* Unlike the registration in force, these two may be over. */
static bool find_in_history(const Place *place, Origin origin, Counterpart *found)
{
    if (origin == OF_LAST_ACCEPT && find_in_registration(place, OF_ACCEPT, found) && found->message)
        return true;
    const LegMessage *before = place->message ? place->message->previous_request : NULL;
    LegMessage *refusal = origin == OF_RETRY_AFTER && before ? before->final : NULL;
    const LegHistory *history = &place->eval->leg->history;
    found->message =
        refusal && refusal->sip->status >= 300 && refusal->sip->first[HEADER_RETRY_AFTER] ? refusal
                                                                                          : NULL;
    found->sip = found->message             ? found->message->sip
                 : origin == OF_LAST_ACCEPT ? history->last_accept
                                            : history->refusal;
    return found->sip;
}

static LegMessage *linked(const LegMessage *message, Origin origin)
{
    switch (origin) {
    case OF_REQUEST:
        return message->request;
    case OF_FINAL:
        return message->final;
    case OF_ACKNOWLEDGED:
        return message->acknowledged;
    case OF_PREVIOUS_REQUEST:
        return message->previous_request;
    case OF_PREVIOUS_RESPONSE:
        return message->previous_response && message->previous_response->sip->status > 100
                   ? message->previous_response
                   : NULL;
    case OF_PREVIOUS_RELIABLE:
        return message->previous_reliable;
    case OF_PREVIOUS_SDP:
        return message->previous_sdp;
    case OF_PEER_SDP:
        return message->peer_sdp;
    case OF_OFFER:
        return message->offer;
    default:
        return NULL;
    }
}

bool find_origin(const Place *place, Origin origin, size_t step, Counterpart *found)
{
    LegMessage *message = NULL;
    found->eval = place->eval;
    switch (origin) {
    case OF_THIS:
    case OF_PACKET:
        found->sip = place->sip;
        found->message = place->message;
        return true;
    case OF_REGISTER:
    case OF_CHALLENGE:
    case OF_ACCEPT:
        return find_in_registration(place, origin, found);
    case OF_LAST_ACCEPT:
    case OF_RETRY_AFTER:
        return find_in_history(place, origin, found);
    case OF_STEP:
        message = place->eval->matched[step];
        if (message && place->eval->matched_in)
            found->eval = place->eval->matched_in[step];
        break;
    case OF_FIRST:
        message = place->eval->episode.anchor;
        break;
    case OF_INVITE:
        message = initial_invite(place);
        break;
    default:
        message = place->message ? linked(place->message, origin) : NULL;
    }
    found->message = message;
    found->sip = message ? message->sip : NULL;
    return message != NULL;
}

static inline void go_to(const Place *place, Origin origin, const Counterpart *found, Place *other)
{
    Evaluator *eval = found->eval;
    if (origin == OF_THIS || origin == OF_PACKET)
        *other = *place;
    else if (found->message)
        *other = place_at(eval, found->message, place->verdicts);
    else
        *other = (Place){.eval = eval,
                         .sip = found->sip,
                         .verdicts = place->verdicts,
                         .memo = eval->settings->declared};
}

bool find_place(const Place *place, Origin origin, size_t step, Place *other)
{
    Counterpart found;
    if (!find_origin(place, origin, step, &found))
        return false;
    go_to(place, origin, &found, other);
    return true;
}

bool enter_counterpart(const Place *place, const Reference *reference,
                       const Counterpart *counterpart, Place *other)
{
    Subject subject = counterpart->selector->subject;
    go_to(place, reference->origin, counterpart, other);
    return subject < SUBJECT_LINE || enter_same_place(place, other, subject == SUBJECT_ENCODING);
}

static inline __attribute__((always_inline)) size_t
offer_counterpart(const Place *place, Counterpart *counterparts, size_t count, LegMessage *message,
                  const Selector *selector, bool reversed)
{
    if (!message || message->index >= place->message->index ||
        (count && counterparts[count - 1].message == message))
        return count;
    counterparts[count] = (Counterpart){place->eval, message->sip, message, selector, reversed};
    return count + 1;
}

/* The callee's From is the To of its own response, and the other way round. */
static const Selector *swapped(const Place *place, const Selector *selector)
{
    Selector *copy = ARENA_NEW(place->eval->arena, Selector, 1);
    *copy = *selector;
    copy->header = selector->header == HEADER_FROM ? HEADER_TO : HEADER_FROM;
    return copy;
}

/* The remote target, route set and identities of RFC 3261 12.1. Until the dialog is confirmed,
 * stacks differ on whether a later response changes them, so either is accepted. */
static __attribute__((noinline)) size_t
dialog_counterparts(const Place *place, const Selector *selector, Counterpart *counterparts)
{
    const LegMessage *message = place->message;
    const Dialog *dialog = message ? message->dialog : NULL;
    if (!dialog || !dialog->creator)
        return 0;
    LegMessage *creator = dialog->creator;
    bool caller = creator->from_ue != message->from_ue;
    size_t count = 0;
    if (selector->subject == SUBJECT_REQUEST_URI) {
        count = offer_counterpart(place, counterparts, count, message->peer_contact, &contact_uri,
                                  false);
        if (caller && (!dialog->answered || dialog->answered->index > message->index ||
                       message->acknowledged == dialog->answered))
            count = offer_counterpart(place, counterparts, count, creator, &contact_uri, false);
    } else if (selector->header == HEADER_ROUTE && caller) {
        count =
            offer_counterpart(place, counterparts, count, dialog->answered, &record_route, true);
        count = offer_counterpart(place, counterparts, count, creator, &record_route, true);
        if (message->sip->method == METHOD_PRACK)
            count = offer_counterpart(place, counterparts, count, message->acknowledged,
                                      &record_route, true);
    } else if (selector->header == HEADER_ROUTE) {
        count =
            offer_counterpart(place, counterparts, count, creator->request, &record_route, false);
    } else {
        bool identity = selector->header == HEADER_FROM || selector->header == HEADER_TO;
        const Selector *theirs = identity && !caller ? swapped(place, selector) : selector;
        count = offer_counterpart(place, counterparts, count, creator->request, theirs, false);
        count = offer_counterpart(place, counterparts, count, creator, theirs, false);
        if (!caller)
            count = offer_counterpart(place, counterparts, count, dialog->answered, theirs, false);
    }
    return count;
}

/* Some UEs keep one SDP version for all the forks of a call. */
static LegMessage *last_sdp_of_any_fork(const Place *place)
{
    const LegMessage *message = place->message;
    for (size_t back = 1; back <= message->index && back <= LOOKBACK; back++) {
        LegMessage *earlier = &place->eval->leg->messages[message->index - back];
        if (earlier->from_ue == message->from_ue && earlier->sip->sdp)
            return earlier;
    }
    return NULL;
}

static __attribute__((noinline)) size_t
origin_counterparts(const Place *place, const Reference *reference, Counterpart *counterparts)
{
    counterparts[0] = (Counterpart){.selector = &reference->selector};
    if (!find_origin(place, reference->origin, reference->step, &counterparts[0]))
        return 0;
    if (reference->origin == OF_PREVIOUS_SDP && place->message->from_ue)
        return offer_counterpart(place, counterparts, 1, last_sdp_of_any_fork(place),
                                 &reference->selector, false);
    return 1;
}

size_t find_counterparts(const Place *place, const Reference *reference, Counterpart *counterparts)
{
    if (reference->origin == OF_DIALOG)
        return dialog_counterparts(place, &reference->selector, counterparts);
    LegMessage *request = place->message ? place->message->request : NULL;
    if (reference->origin != OF_REQUEST || !request)
        return origin_counterparts(place, reference, counterparts);
    counterparts[0] =
        (Counterpart){place->eval, request->sip, request, &reference->selector, false};
    return 1;
}

bool is_first_of_its_kind(const Place *place, Origin origin)
{
    const LegMessage *message = place->message;
    return origin >= OF_PREVIOUS_REQUEST && origin <= OF_PREVIOUS_SDP && message &&
           message->dialog && message->dialog->creator &&
           !place->eval->losses.latest[message->index];
}

static const SdpPayload *matching_payload(const SdpMedia *media, const SdpPayload *own)
{
    const SdpPayload *same_number = sdp_payload(media, own->number);
    if (same_number && slice_equal_nocase(same_number->codec, own->codec))
        return same_number;
    for (size_t i = 0; i < media->payload_count; i++)
        if (slice_equal_nocase(media->payloads[i].codec, own->codec) &&
            slice_equal(media->payloads[i].rate, own->rate))
            return &media->payloads[i];
    return NULL;
}

bool enter_same_place(const Place *place, Place *other, bool by_number)
{
    const Sdp *sdp = other->sip->sdp;
    if (!sdp || !place->media)
        return sdp != NULL;
    if (other->sip == place->sip) {
        other->media = place->media;
        other->payload = place->payload;
        return true;
    }
    size_t position = (size_t)(place->media - place->sip->sdp->media);
    other->media = position < sdp->media_count &&
                           slice_equal_nocase(sdp->media[position].type, place->media->type)
                       ? &sdp->media[position]
                       : sdp_media(sdp, place->media->type);
    if (other->media && place->payload)
        other->payload = by_number ? sdp_payload(other->media, place->payload->number)
                                   : matching_payload(other->media, place->payload);
    return other->media && (other->payload || !place->payload);
}

bool loss_between(const Place *earlier, const Place *later, Origin origin)
{
    bool means_the_latest = origin == OF_DIALOG || origin == OF_CHALLENGE ||
                            origin == OF_REGISTER ||
                            (origin >= OF_PREVIOUS_REQUEST && origin <= OF_PEER_SDP);
    return means_the_latest && earlier->message && later->message &&
           later->eval->losses.latest[later->message->index] > earlier->message->index + 1;
}
