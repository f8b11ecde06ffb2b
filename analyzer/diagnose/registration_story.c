/* A registration or de-registration, with the subscription to the reg event. */
#include "diagnose/detectors.h"
#include "diagnose/wording.h"
#include "sip/uri.h"

static const Detector failed_registration[] = {
    detect_exposed_keys,    detect_no_common_algorithm,
    detect_wrong_ports,     detect_security_headers,
    detect_transport_error, detect_response_unheard,
    detect_sequence_number, detect_no_response,
    detect_short_interval,  detect_challenge_failure,
    detect_refusal,
};

static bool has_attribute(Slice body, const char *name, const char *value, const Story *story)
{
    return slice_find(body, slice_of(JOIN(story, name, "=\"", value, "\""))).data ||
           slice_find(body, slice_of(JOIN(story, name, "='", value, "'"))).data;
}

/* RFC 3680 5.1. While anything is active, the ended contact may be another phone's. */
static bool detect_deregistration(Story *story)
{
    static const char *const events[] = {"rejected", "deactivated", "probation"};
    for (const LegMessage *message = story->accept; message < story->end; message++) {
        Slice body = message->sip->body;
        if (story->kind != KIND_REGISTRATION || !leg_is_request(message, METHOD_NOTIFY) ||
            !message->sip->body_whole || has_attribute(body, "state", "active", story))
            continue;
        for (size_t i = 0; i < COUNT_OF(events); i++)
            if (has_attribute(body, "event", events[i], story))
                return story_blame(story, CAUSE_DEREGISTERED, story_party(story, message->from_ue),
                                   frame_of(message),
                                   "%s then reports the registration as terminated, with the "
                                   "event \"%s\"",
                                   say_message(story, message), events[i]);
    }
    return false;
}

static const Detector accepted_registration[] = {
    detect_exposed_keys,      detect_deregistration,  detect_no_response,
    detect_refusal_in_dialog, detect_sequence_number, detect_wrong_ports,
};

/* The 200 lists every contact of the subscriber, each with its own time. */
static const char *say_granted(const Story *story)
{
    SipMessage *accept = story->accept->sip;
    SipValues *contacts = sip_values(accept, HEADER_CONTACT);
    uint64_t seconds = 0;
    bool known = contacts->count <= 1 && !contacts->damaged && sip_expiry(accept, &seconds);
    for (size_t i = 0; story->request && i < contacts->count && !known; i++) {
        const SipEntry *contact = sip_entry(accept, &contacts->items[i]);
        known =
            sip_uri_equal(&contact->uri, &sip_first(story->request->sip, HEADER_CONTACT)->uri) &&
            slice_to_u64(sip_param(contact->params, SLICE("expires")), &seconds);
    }
    return known ? JOIN(story, " for ", say_number(story, seconds), " s") : "";
}

static bool only_asks(const LegMessage *request)
{
    return request && request->sip->headers_whole && !sip_header(request->sip, HEADER_CONTACT);
}

static void tell_accepted(Story *story)
{
    story_detect(story, accepted_registration, COUNT_OF(accepted_registration));
    if (only_asks(story->request)) {
        story->outcome->state = "queried";
        story->ending = "the REGISTER has no Contact and only asks for the bindings; it got them";
    } else if (story->kind == KIND_DEREGISTRATION) {
        story->outcome->state = story->ending = "de-registered";
    } else {
        story->outcome->state = "registered";
        story->ending = JOIN(story, "registered", say_granted(story));
    }
    story->ending = JOIN(story, story->ending, say_retry(story));
}

void tell_registration(Story *story)
{
    if (story->accept) {
        tell_accepted(story);
        return;
    }
    story_detect(story, failed_registration, COUNT_OF(failed_registration));
    const char *what =
        story->kind == KIND_REGISTRATION ? "the registration" : "the de-registration";
    unsigned status = story->refusal ? story->refusal->sip->status : 0;
    if (status != 401 && status != 407) {
        tell_failed_request(story, what);
        return;
    }
    story->outcome->state = "challenged";
    story->ending =
        JOIN(story, what, " got no further than the challenge ", say_status(story, story->refusal),
             " from ", say_sender(story, story->refusal));
}
