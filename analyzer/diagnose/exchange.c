/* Episodes of one request and its response: hold, release and SMS. */
#include "diagnose/exchange.h"

#include "diagnose/acknowledgement.h"
#include "diagnose/challenge.h"
#include "diagnose/negotiation.h"
#include "diagnose/reason.h"
#include "diagnose/refusal.h"
#include "diagnose/retry.h"
#include "diagnose/security.h"
#include "diagnose/session_change.h"
#include "diagnose/silence.h"
#include "diagnose/transport.h"
#include "diagnose/wording.h"
#include "sip/body.h"

static const Cause CAUSE_SMS_ERROR = {
    "SMS RP-ERROR", HEALTH_FAILED,
    "look at the message centre's address and log, and at the subscriber's SMS service"};

/* TS 24.011 8.2.2 and table 8.4. */
enum { RP_ERROR_FROM_PHONE = 4, RP_ERROR_FROM_NETWORK = 5, RP_CAUSE_OFFSET = 3 };

static const char *const rp_causes[128] = {
    [1] = "unassigned number",
    [8] = "operator determined barring",
    [10] = "call barred",
    [21] = "short message transfer rejected",
    [22] = "memory capacity exceeded",
    [27] = "destination out of order",
    [28] = "unidentified subscriber",
    [29] = "facility rejected",
    [30] = "unknown subscriber",
    [38] = "network out of order",
    [41] = "temporary failure",
    [42] = "congestion",
    [47] = "resources unavailable",
    [50] = "requested facility not subscribed",
    [69] = "requested facility not implemented",
    [95] = "semantically incorrect message",
    [96] = "invalid mandatory information",
    [111] = "protocol error",
    [127] = "interworking",
};

void describe_failed_request(Diagnosis *diag, const char *what)
{
    if (diag->refusal) {
        diag->outcome->state = "refused";
        diag->ending =
            JOIN(diag, say_subject(diag, what), " was refused ", say_refusal(diag, diag->refusal));
    } else if (diag->outcome->cause) {
        diag->outcome->state = "failed";
    } else {
        diag->outcome->state = "incomplete";
        diag->ending =
            diag->request
                ? JOIN(diag, "the trace has no final response to ",
                       say_message(diag, diag->request), " from ", say_sender(diag, diag->request))
                : JOIN(diag, "the trace holds too little of ", what, " to tell how it went");
    }
}

static const char *say_requester(const Diagnosis *diag)
{
    return diag->request ? say_sender(diag, diag->request) : say_receiver(diag, diag->accept);
}

void diagnose_hold(Diagnosis *diag)
{
    static const Detector detectors[] = {detect_transport_error, detect_no_response, detect_refusal,
                                         detect_ack_failure, detect_disagreement};
    diagnosis_detect(diag, detectors, COUNT_OF(detectors));
}

/* Where the offer was lost, its answer tells. */
static bool is_resume(const Diagnosis *diag)
{
    if (diag->request)
        return diag->request->sip->sdp && !offers_hold(diag->request);
    const Sdp *sdp = diag->accept ? diag->accept->sip->sdp : NULL;
    const SdpMedia *audio = sdp ? sdp_media(sdp, SLICE("audio")) : NULL;
    return audio && slice_starts_nocase(sdp_direction(sdp, audio), SLICE("send"));
}

void describe_hold(Diagnosis *diag)
{
    bool resumes = is_resume(diag);
    if (!diag->accept) {
        describe_failed_request(diag, resumes ? "the resume" : "the hold");
        return;
    }
    diag->outcome->state = resumes ? "resumed" : "held";
    diag->ending = JOIN(diag, resumes ? "resumed by " : "put on hold by ", say_requester(diag));
}

void diagnose_release(Diagnosis *diag)
{
    static const Detector detectors[] = {detect_transport_error, detect_no_response,
                                         detect_refusal};
    if (!diag->accept)
        diagnosis_detect(diag, detectors, COUNT_OF(detectors));
}

void describe_release(Diagnosis *diag)
{
    if (!diag->accept) {
        describe_failed_request(diag, "the release");
        return;
    }
    diag->outcome->state = "released";
    diag->ending =
        JOIN(diag, "released by ", say_requester(diag),
             diag->request ? "" : ", with a BYE that the trace lacks,", " and confirmed");
}

void describe_exchange(Diagnosis *diag)
{
    if (!diag->accept) {
        describe_failed_request(diag, "the request");
        return;
    }
    diag->outcome->state = "accepted";
    diag->ending = JOIN(diag,
                        diag->request ? say_message(diag, diag->request)
                                      : JOIN(diag, "the ", say_method(diag, diag->accept)),
                        " from ", say_requester(diag), " was accepted with ",
                        say_number(diag, diag->accept->sip->status));
}

/* A log does not keep binary bodies. */
static bool detect_rp_error(Diagnosis *diag)
{
    for (const LegMessage *message = diag->first; message < diag->end; message++) {
        const SipMessage *sip = message->sip;
        if (!leg_is_request(message, METHOD_MESSAGE) || (sip->wire->flags & WIRE_FROM_LOG) ||
            sip->body.length <= RP_CAUSE_OFFSET ||
            !sip_type_is(sip_header_text(sip, HEADER_CONTENT_TYPE),
                         SLICE("application/vnd.3gpp.sms")))
            continue;
        const uint8_t *body = (const uint8_t *)sip->body.data;
        if (body[0] != RP_ERROR_FROM_PHONE && body[0] != RP_ERROR_FROM_NETWORK)
            continue;
        unsigned cause = body[RP_CAUSE_OFFSET] & 0x7fU;
        return diagnosis_blame(diag, CAUSE_SMS_ERROR, diagnosis_party(diag, message->from_ue),
                               frame_of(message), "%s from %s carries RP-ERROR with cause %u%s",
                               say_message(diag, message), say_side(diag, message->from_ue), cause,
                               rp_causes[cause] ? JOIN(diag, " (", rp_causes[cause], ")") : "");
    }
    return false;
}

void diagnose_sms(Diagnosis *diag)
{
    static const Detector detectors[] = {
        detect_wrong_ports,       detect_transport_error,  detect_no_response,
        detect_challenge_failure, detect_refusal,          detect_rp_error,
        detect_refusal_in_dialog, detect_response_unheard,
    };
    diagnosis_detect(diag, detectors, COUNT_OF(detectors));
}

void describe_sms(Diagnosis *diag)
{
    if (!diag->accept) {
        describe_failed_request(diag, "the message");
        return;
    }
    diag->outcome->state = diag->outcome->cause ? "failed" : "accepted";
    diag->ending =
        JOIN(diag, "the MESSAGE from ", say_requester(diag), " was accepted with ",
             say_number(diag, diag->accept->sip->status),
             say_after(diag, time_between(diag->request, diag->accept)), say_retry(diag));
}
