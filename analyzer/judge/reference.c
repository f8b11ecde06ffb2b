/* Finds the other message that a rule refers to, and tells whether it can be trusted. */
#include "judge/judging.h"

enum { LOOKBACK = 64 };

static const Selector contact_uri = {
    .header = HEADER_CONTACT, .part = PART_URI, .entry = ENTRY_FIRST, .kind = VALUE_URI};
static const Selector record_route = {.header = HEADER_RECORD_ROUTE, .kind = VALUE_ROUTE};

static LegMessage *initial_invite(const Spot *spot)
{
    const Dialog *dialog = spot->message ? spot->message->dialog : NULL;
    if (dialog && dialog->creator)
        return dialog->creator->request;
    LegMessage *anchor = spot->judging->episode.anchor;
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
static bool find_in_registration(const Spot *spot, Origin origin, Referent *found)
{
    const Leg *leg = spot->judging->leg;
    size_t index = spot->message && spot->judging->has_register ? spot->message->index : 0;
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
    return found->sip && !(index && spot->judging->last_loss[index]);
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

bool find_origin(const Spot *spot, Origin origin, size_t step, Referent *found)
{
    LegMessage *message = NULL;
    switch (origin) {
    case OF_THIS:
    case OF_PACKET:
        found->sip = spot->sip;
        found->message = spot->message;
        return true;
    case OF_REGISTER:
    case OF_CHALLENGE:
    case OF_ACCEPT:
        return find_in_registration(spot, origin, found);
    case OF_STEP:
        message = spot->judging->matched[step];
        break;
    case OF_FIRST:
        message = spot->judging->episode.anchor;
        break;
    case OF_INVITE:
        message = initial_invite(spot);
        break;
    default:
        message = spot->message ? linked(spot->message, origin) : NULL;
    }
    found->message = message;
    found->sip = message ? message->sip : NULL;
    return message != NULL;
}

static inline void go_to(const Spot *spot, Origin origin, const Referent *found, Spot *other)
{
    Judging *judging = spot->judging;
    if (origin == OF_THIS || origin == OF_PACKET)
        *other = *spot;
    else if (found->message)
        *other = spot_at(judging, found->message, spot->tally);
    else
        *other = (Spot){.judging = judging,
                        .sip = found->sip,
                        .tally = spot->tally,
                        .slots = judging->judge->known};
}

bool spot_of(const Spot *spot, Origin origin, size_t step, Spot *other)
{
    Referent found;
    if (!find_origin(spot, origin, step, &found))
        return false;
    go_to(spot, origin, &found, other);
    return true;
}

bool enter_referent(const Spot *spot, const Reference *reference, const Referent *referent,
                    Spot *other)
{
    Subject subject = referent->selector->subject;
    go_to(spot, reference->origin, referent, other);
    return subject < SUBJECT_LINE || enter_same_place(spot, other, subject == SUBJECT_ENCODING);
}

static size_t offer_referent(const Spot *spot, Referent *referents, size_t count,
                             LegMessage *message, const Selector *selector, bool reversed)
{
    if (!message || message->index >= spot->message->index ||
        (count && referents[count - 1].message == message))
        return count;
    referents[count] = (Referent){message->sip, message, selector, reversed};
    return count + 1;
}

/* The callee's From is the To of its own response, and the other way round. */
static const Selector *swapped(const Spot *spot, const Selector *selector)
{
    Selector *copy = ARENA_NEW(spot->judging->arena, Selector, 1);
    *copy = *selector;
    copy->header = selector->header == HEADER_FROM ? HEADER_TO : HEADER_FROM;
    return copy;
}

/* The remote target, route set and identities of RFC 3261 12.1. Until the dialog is confirmed,
 * stacks differ on whether a later response changes them, so either is accepted. */
static size_t dialog_referents(const Spot *spot, const Selector *selector, Referent *referents)
{
    const LegMessage *message = spot->message;
    const Dialog *dialog = message ? message->dialog : NULL;
    if (!dialog || !dialog->creator)
        return 0;
    LegMessage *creator = dialog->creator;
    bool caller = creator->from_ue != message->from_ue;
    size_t count = 0;
    if (selector->subject == SUBJECT_REQUEST_URI) {
        count = offer_referent(spot, referents, count, message->peer_contact, &contact_uri, false);
        if (caller && (!dialog->answered || dialog->answered->index > message->index ||
                       message->acknowledged == dialog->answered))
            count = offer_referent(spot, referents, count, creator, &contact_uri, false);
    } else if (selector->header == HEADER_ROUTE && caller) {
        count = offer_referent(spot, referents, count, dialog->answered, &record_route, true);
        count = offer_referent(spot, referents, count, creator, &record_route, true);
        if (message->sip->method == METHOD_PRACK)
            count =
                offer_referent(spot, referents, count, message->acknowledged, &record_route, true);
    } else if (selector->header == HEADER_ROUTE) {
        count = offer_referent(spot, referents, count, creator->request, &record_route, false);
    } else {
        bool identity = selector->header == HEADER_FROM || selector->header == HEADER_TO;
        const Selector *theirs = identity && !caller ? swapped(spot, selector) : selector;
        count = offer_referent(spot, referents, count, creator->request, theirs, false);
        count = offer_referent(spot, referents, count, creator, theirs, false);
        if (!caller)
            count = offer_referent(spot, referents, count, dialog->answered, theirs, false);
    }
    return count;
}

/* Some UEs keep one SDP version for all the forks of a call. */
static LegMessage *last_sdp_of_any_fork(const Spot *spot)
{
    const LegMessage *message = spot->message;
    for (size_t back = 1; back <= message->index && back <= LOOKBACK; back++) {
        LegMessage *earlier = &spot->judging->leg->messages[message->index - back];
        if (earlier->from_ue == message->from_ue && earlier->sip->sdp)
            return earlier;
    }
    return NULL;
}

size_t find_referents(const Spot *spot, const Reference *reference, Referent *referents)
{
    if (reference->origin == OF_DIALOG)
        return dialog_referents(spot, &reference->selector, referents);
    referents[0] = (Referent){.selector = &reference->selector};
    if (!find_origin(spot, reference->origin, reference->step, &referents[0]))
        return 0;
    if (reference->origin == OF_PREVIOUS_SDP && spot->message->from_ue)
        return offer_referent(spot, referents, 1, last_sdp_of_any_fork(spot), &reference->selector,
                              false);
    return 1;
}

bool is_first_of_its_kind(const Spot *spot, Origin origin)
{
    const LegMessage *message = spot->message;
    return origin >= OF_PREVIOUS_REQUEST && origin <= OF_PREVIOUS_SDP && message &&
           message->dialog && message->dialog->creator && !spot->judging->last_loss[message->index];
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

bool enter_same_place(const Spot *spot, Spot *other, bool by_number)
{
    const Sdp *sdp = other->sip->sdp;
    if (!sdp || !spot->media)
        return sdp != NULL;
    if (other->sip == spot->sip) {
        other->media = spot->media;
        other->payload = spot->payload;
        return true;
    }
    size_t position = (size_t)(spot->media - spot->sip->sdp->media);
    other->media = position < sdp->media_count &&
                           slice_equal_nocase(sdp->media[position].type, spot->media->type)
                       ? &sdp->media[position]
                       : sdp_media(sdp, spot->media->type);
    if (other->media && spot->payload)
        other->payload = by_number ? sdp_payload(other->media, spot->payload->number)
                                   : matching_payload(other->media, spot->payload);
    return other->media && (other->payload || !spot->payload);
}

/* A request that its sender neither repeated nor saw answered was answered off the record. */
static bool hides_a_message(const LegMessage *message)
{
    const SipMessage *sip = message->sip;
    return (sip->wire->flags & WIRE_CUT) ||
           (!sip->status && sip->method != METHOD_ACK && !message->final &&
            !(message->initial && sip->method == METHOD_INVITE) && !leg_timed_out(message));
}

void index_losses(Judging *judging)
{
    const Leg *leg = judging->leg;
    judging->last_loss = arena_alloc(judging->arena, leg->count * sizeof(size_t));
    size_t last = 0;
    for (size_t i = 0; i < leg->count; i++) {
        judging->has_register |= leg->messages[i].sip->method == METHOD_REGISTER;
        if (leg->messages[i].shows_loss)
            last = i + 1;
        judging->last_loss[i] = last;
        if (hides_a_message(&leg->messages[i]))
            last = i + 1;
    }
}

bool loss_between(const Spot *earlier, const Spot *later, Origin origin)
{
    bool means_the_latest = origin == OF_DIALOG || origin == OF_CHALLENGE ||
                            origin == OF_REGISTER ||
                            (origin >= OF_PREVIOUS_REQUEST && origin <= OF_PEER_SDP);
    return means_the_latest && earlier->message && later->message &&
           later->judging->last_loss[later->message->index] > earlier->message->index + 1;
}

bool proves_no_loss(const Judging *judging, const LegMessage *after, bool from_ue)
{
    const Leg *leg = judging->leg;
    for (size_t i = after->index + 1; i < leg->count && i <= after->index + LOOKBACK; i++) {
        const LegMessage *later = &leg->messages[i];
        if (later->from_ue == from_ue && !later->sip->status && later->sip->method != METHOD_ACK &&
            later->previous_request && later->dialog && later->sip->has_cseq)
            return judging->last_loss[i] <= judging->episode.first;
    }
    return false;
}
