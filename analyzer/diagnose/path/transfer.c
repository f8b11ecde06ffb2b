/* Follows the last REFER of a call to its NOTIFY, and to the call that it caused. */
#include "diagnose/path/transfer.h"

#include "diagnose/path/origin.h"
#include "diagnose/wording.h"

static const Cause CAUSE_TRANSFER_FAILED = {"transfer failed", HEALTH_IMPAIRED, NULL};

bool reports_on_transfer(const LegMessage *message)
{
    return leg_is_request(message, METHOD_NOTIFY) &&
           slice_equal_nocase(sip_first(message->sip, HEADER_EVENT)->token, SLICE("refer"));
}

/* The status in a message/sipfrag body; 0 if it has none. */
static unsigned reported_status(const SipMessage *notify)
{
    Slice rest = notify->body;
    uint64_t status = 0;
    if (slice_starts_nocase(slice_next_word(&rest), SLICE("SIP/")))
        slice_to_u64(slice_next_word(&rest), &status);
    return status < 700 ? (unsigned)status : 0;
}

static const LegMessage *find_final_report(const Diagnosis *diag, const LegMessage *refer)
{
    for (const LegMessage *message = refer; message < diag->end; message++)
        if (reports_on_transfer(message) && message->from_ue != refer->from_ue &&
            reported_status(message->sip) >= 200)
            return message;
    return NULL;
}

static SipMessage *first_invite(const Parties *parties)
{
    for (size_t i = 0; i < parties->message_count; i++)
        if (!parties->messages[i]->status && parties->messages[i]->method == METHOD_INVITE)
            return parties->messages[i];
    return NULL;
}

static Slice replaced_call_id(SipMessage *invite)
{
    SipValues *values = sip_values_named(invite, SLICE("Replaces"));
    Slice value = values && values->count ? values->items[0].text : NO_SLICE;
    return slice_trim(slice_cut(&value, ';'));
}

/* A tied call that began after the message, and does not carry on this one's request. */
static const Parties *find_new_call(const Leg *leg, const SipMessage *after, bool replacing)
{
    const Call *call = leg->call;
    for (size_t i = 0; i < call->tied_count; i++) {
        const Parties *other = call->tied[i]->request != call->request ? leg_tied(leg, i) : NULL;
        SipMessage *invite = other ? first_invite(other) : NULL;
        if (!invite)
            continue;
        if (replacing ? slice_equal(replaced_call_id(invite), call->call_id)
                      : invite->wire->time >= after->wire->time)
            return other;
    }
    return NULL;
}

/* The last final response that the sender of its first INVITE got; NULL if there is none. */
static const SipMessage *result_of(const Parties *parties)
{
    SipMessage *invite = first_invite(parties);
    const SipMessage *final = NULL;
    for (size_t i = 0; i < parties->message_count && !(final && sip_is_success(final)); i++) {
        const SipMessage *sip = parties->messages[i];
        if (sip->status >= 200 && sip->method == METHOD_INVITE &&
            address_equal(&sip->wire->destination.address, &invite->wire->source.address))
            final = sip;
    }
    return final;
}

static const char *say_new_call(const Diagnosis *diag, const Parties *call)
{
    const SipMessage *final = result_of(call);
    const char *end = " has no final response in the trace";
    if (final)
        end = sip_is_success(final) ? " was answered"
                                    : JOIN(diag, " got ", say_number(diag, final->status));
    return JOIN(diag, "the new call (", say_place(diag, first_invite(call)->wire), ")", end);
}

/* A REFER also adds a party to a conference, or asks for another request than an INVITE. */
static bool is_transfer(const LegMessage *refer)
{
    const LegMessage *peer = refer->peer_contact;
    Slice method = sip_param(sip_first(refer->sip, HEADER_REFER_TO)->uri.params, SLICE("method"));
    return (!method.data || slice_equal_nocase(method, SLICE("INVITE"))) &&
           !(peer && sip_header_param(peer->sip, HEADER_CONTACT, SLICE("isfocus")).data);
}

static const char *say_refer(const Diagnosis *diag, const LegMessage *refer)
{
    Slice uri = sip_first(refer->sip, HEADER_REFER_TO)->uri.text;
    Slice target = slice_cut(&uri, '?');
    return JOIN(diag, is_transfer(refer) ? "the transfer" : "the referral",
                target.length ? " to " : "", say_text(diag, slice_cut(&target, ';')), " that ",
                say_sender(diag, refer), " asked for with ", say_message(diag, refer));
}

static void tell_failure(Diagnosis *diag, const LegMessage *refer, const LegMessage *sign,
                         Party party, const char *how)
{
    const char *said = JOIN(diag, say_refer(diag, refer), how);
    if (diag->outcome->cause || !diag->succeeded)
        diagnosis_add(diag, said);
    else
        diagnosis_blame(diag, CAUSE_TRANSFER_FAILED, party, frame_of(sign), "%s", said);
}

/* A request that is called bad or out of place may have been rightly refused. */
static Party refusing_party(const Diagnosis *diag, const LegMessage *refusal)
{
    unsigned status = refusal->sip->status;
    bool disputed = status == 400 || status == 401 || status == 407 || status == 481;
    return disputed ? PARTY_UNKNOWN : diagnosis_party(diag, refusal->from_ue);
}

static void tell_refer(Diagnosis *diag, const LegMessage *refer)
{
    const LegMessage *report = find_final_report(diag, refer);
    const Parties *call = find_new_call(diag->leg, refer->sip, false);
    const SipMessage *end = call ? result_of(call) : NULL;
    const char *said = call ? say_new_call(diag, call) : NULL;
    unsigned status = report ? reported_status(report->sip) : end ? end->status : 0;
    if (report)
        said = JOIN(diag, say_message(diag, report), " reports ", say_number(diag, status),
                    said ? ", and " : "", said ? said : "");
    if (refer->final && refer->final->sip->status >= 300)
        tell_failure(diag, refer, refer->final, refusing_party(diag, refer->final),
                     JOIN(diag, " was refused with ", say_status(diag, refer->final),
                          say_origin(diag, refer->final)));
    else if (status >= 300)
        tell_failure(diag, refer, report ? report : refer,
                     refer->from_ue ? diagnosis_party(diag, false) : PARTY_UNKNOWN,
                     JOIN(diag, " failed: ", said));
    else if (status)
        diagnosis_add(diag, JOIN(diag, say_refer(diag, refer), " succeeded: ", said));
    else
        diagnosis_add(diag, JOIN(diag, say_refer(diag, refer),
                                 refer->final ? " was accepted" : " has no final response",
                                 "; the trace does not show how it ended"));
}

static void tell_origin(Diagnosis *diag)
{
    SipMessage *invite = diag->request->sip;
    Slice referrer = sip_first(invite, HEADER_REFERRED_BY)->uri.text;
    const char *said = referrer.length ? JOIN(diag, "it was made by transfer, at the request of ",
                                              say_text(diag, referrer))
                                       : NULL;
    const Call *call = diag->leg->call;
    for (size_t i = 0; i < call->tied_count; i++)
        if (slice_equal(call->tied[i]->call_id, replaced_call_id(invite)))
            said = JOIN(diag, said ? said : "it", said ? ", and" : "",
                        " was to replace the call that began in ",
                        say_place(diag, &call->tied[i]->messages[0]));
    if (said)
        diagnosis_add(diag, said);
}

void tell_transfers(Diagnosis *diag)
{
    if (diag->request)
        tell_origin(diag);
    const LegMessage *refer = NULL;
    for (const LegMessage *message = diag->first; message < diag->end; message++)
        refer = leg_is_request(message, METHOD_REFER) ? message : refer;
    if (refer)
        tell_refer(diag, refer);
    const Parties *replacing = find_new_call(diag->leg, NULL, true);
    if (replacing)
        diagnosis_add(diag, JOIN(diag, "another INVITE names it in Replaces: ",
                                 say_new_call(diag, replacing)));
}
