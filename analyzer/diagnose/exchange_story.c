/* Episodes of one request and its response: hold, release and SMS. */
#include "diagnose/detectors.h"
#include "diagnose/reason.h"
#include "diagnose/wording.h"
#include "sip/body.h"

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

void tell_failed_request(Story *story, const char *what)
{
    if (story->refusal) {
        story->outcome->state = "refused";
        story->ending = JOIN(story, what, " was refused ", say_refusal(story, story->refusal));
    } else if (story->outcome->cause) {
        story->outcome->state = "failed";
        story->ending = JOIN(story, what, " failed");
    } else {
        story->outcome->state = "incomplete";
        story->ending = story->request ? JOIN(story, "the trace has no final response to ",
                                              say_message(story, story->request), " from ",
                                              say_sender(story, story->request))
                                       : JOIN(story, "the trace holds too little of ", what,
                                              " to tell how it went");
    }
}

static const char *say_requester(const Story *story)
{
    return story->request ? say_sender(story, story->request) : say_receiver(story, story->accept);
}

static bool holds(const LegMessage *request)
{
    const Sdp *sdp = request->sip->sdp;
    const SdpMedia *audio = sdp ? sdp_media(sdp, SLICE("audio")) : NULL;
    Slice direction = audio ? sdp_direction(sdp, audio) : NO_SLICE;
    return slice_equal_nocase(direction, SLICE("sendonly")) ||
           slice_equal_nocase(direction, SLICE("inactive"));
}

void tell_hold(Story *story)
{
    static const Detector detectors[] = {detect_transport_error, detect_no_response, detect_refusal,
                                         detect_ack_failure, detect_disagreement};
    story_detect(story, detectors, COUNT_OF(detectors));
    bool resumes = story->request && story->request->sip->sdp && !holds(story->request);
    if (!story->accept) {
        tell_failed_request(story, resumes ? "the resume" : "the hold");
        return;
    }
    story->outcome->state = resumes ? "resumed" : "held";
    story->ending = JOIN(story, resumes ? "resumed by " : "put on hold by ", say_requester(story));
}

void tell_release(Story *story)
{
    static const Detector detectors[] = {detect_transport_error, detect_no_response,
                                         detect_refusal};
    if (!story->accept) {
        story_detect(story, detectors, COUNT_OF(detectors));
        tell_failed_request(story, "the release");
        return;
    }
    story->outcome->state = "released";
    story->ending = JOIN(story, "released by ", say_requester(story), " and confirmed");
}

/* A log does not keep binary bodies. */
static bool detect_rp_error(Story *story)
{
    for (const LegMessage *message = story->first; message < story->end; message++) {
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
        return story_blame(story, CAUSE_SMS_ERROR, story_party(story, message->from_ue),
                           frame_of(message), "%s from %s carries RP-ERROR with cause %u%s",
                           say_message(story, message), say_side(story, message->from_ue), cause,
                           rp_causes[cause] ? JOIN(story, " (", rp_causes[cause], ")") : "");
    }
    return false;
}

void tell_sms(Story *story)
{
    static const Detector detectors[] = {
        detect_wrong_ports,       detect_transport_error,  detect_no_response,
        detect_challenge_failure, detect_refusal,          detect_rp_error,
        detect_refusal_in_dialog, detect_response_unheard,
    };
    story_detect(story, detectors, COUNT_OF(detectors));
    if (!story->accept) {
        tell_failed_request(story, "the message");
        return;
    }
    story->outcome->state = story->outcome->cause ? "failed" : "accepted";
    story->ending =
        JOIN(story, "the MESSAGE from ", say_requester(story), " was accepted with ",
             say_number(story, story->accept->sip->status),
             say_after(story, time_between(story->request, story->accept)), say_retry(story));
}
