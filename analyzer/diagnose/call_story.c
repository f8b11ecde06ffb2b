/* The whole of a call: how far it got, how it ended, and which detectors to ask. */
#include "diagnose/detectors.h"
#include "diagnose/reason.h"
#include "diagnose/wording.h"

static const Detector failed_set_up[] = {
    detect_wrong_ports,         detect_transport_error,
    detect_prack_failure,       detect_no_response,
    detect_disagreement,        detect_refusal_in_dialog,
    detect_challenge_failure,   detect_short_interval,
    detect_unmet_preconditions, detect_stall,
    detect_security_headers,    detect_refusal,
    detect_claimed_failure,     detect_response_unheard,
    detect_ack_failure,
};

static const Detector answered_call[] = {
    detect_transport_error, detect_ack_failure, detect_disagreement,      detect_unanswered_offer,
    detect_never_two_way,   detect_one_way_rtp, detect_session_expiry,    detect_release_at_once,
    detect_claimed_failure, detect_no_response, detect_refusal_in_dialog, detect_response_unheard,
    detect_wrong_ports,
};

/* Requests that only an answered call has (RFC 3261 14.1, 15, 17.1.1.3). */
static bool proves_answer(const Story *story, const LegMessage *message)
{
    const LegMessage *invite = story->request;
    if (message->sip->status || message->initial || story->refusal || story->cancel)
        return false;
    switch (message->sip->method) {
    case METHOD_INVITE:
        return true;
    case METHOD_BYE:
        return !invite || message->from_ue != invite->from_ue ||
               (message > invite && leg_is_request(message - 1, METHOD_ACK) &&
                message[-1].request == invite);
    case METHOD_ACK:
        return invite && message->request == invite && !same_via_branch(message->sip, invite->sip);
    default:
        return false;
    }
}

/* Before the answer, a BYE may end one early dialog while the call goes on. */
static bool ends_call(const Story *story, const LegMessage *bye)
{
    if (story->accept)
        return bye > story->accept && !story_other_fork(story, bye);
    return !story->ringing || bye > story->ringing;
}

static void follow_call(Story *story)
{
    story->dialog = story->accept ? story->accept->dialog : NULL;
    const LegMessage *start = story->request ? story->request : story->first;
    for (const LegMessage *message = start; message < story->end && !story->bye; message++) {
        if (message->sip->method == METHOD_CANCEL && !story->cancel && !story->succeeded &&
            (message->sip->status || !message->request || message->request == story->request))
            story->cancel = message;
        story->succeeded = story->succeeded || proves_answer(story, message);
        if (leg_is_request(message, METHOD_BYE) && ends_call(story, message))
            story->bye = message;
        /* A CANCEL that crosses the answer explains the BYE that follows. */
        if (story->accept && leg_is_request(message, METHOD_CANCEL) &&
            message->request == story->request)
            story->cancel = message;
    }
}

/* The user waits from the first attempt, unless the phone gave up and dialled again. */
static const LegMessage *first_attempt(const Story *story)
{
    const LegMessage *attempt = story->request;
    while (attempt) {
        const LegMessage *earlier = story_previous_attempt(story, attempt);
        if (!earlier || !comes_within(earlier->final, attempt, TRANSACTION_TIME))
            break;
        attempt = earlier;
    }
    return attempt;
}

static const char *say_forks(const Story *story)
{
    size_t dialogs = 0;
    size_t answers = 0;
    const LegMessage *response = story->request ? story->request->last_response : NULL;
    for (; response; response = response->previous_response) {
        const Dialog *dialog = response->dialog;
        if (!dialog || !dialog->callee_tag.length || response->sip->status >= 300)
            continue;
        dialogs += dialog->creator == response;
        answers += dialog->answered == response;
    }
    if (dialogs < 2)
        return "";
    const char *said =
        JOIN(story, "; the INVITE was forked into ", say_number(story, dialogs), " early dialogs");
    return answers < 2 ? said
                       : JOIN(story, said, ", and ", say_number(story, answers), " answered");
}

static const char *say_open_end(const Story *story)
{
    switch (story->leg->call->end) {
    case CALL_CUT_OFF:
        return "a limit was reached before its end";
    case CALL_TRACE_ENDS:
        return story->succeeded ? "the trace ends before its release"
                                : "the trace ends without a final response";
    default:
        return story->succeeded ? "the trace has no release" : "the trace has no final response";
    }
}

static const LegMessage *response_to_lost_bye(const Story *story)
{
    for (const LegMessage *message = story->first; story->lossy && message < story->end; message++)
        if (message->sip->status && message->sip->method == METHOD_BYE && !message->request)
            return message;
    return NULL;
}

static const char *say_release(const Story *story)
{
    const LegMessage *bye = story->bye;
    if (!bye) {
        const LegMessage *response = response_to_lost_bye(story);
        if (!response)
            return JOIN(story, "; ", say_open_end(story));
        return JOIN(story, ", released by ", say_receiver(story, response),
                    " with a BYE that the trace lacks");
    }
    Claim claim = reason_claim(bye);
    const char *said = JOIN(story, ", released by ", say_sender(story, bye),
                            say_after(story, story->outcome->duration));
    if (claim >= CLAIM_NO_ANSWER ||
        (story->outcome->cause && story->outcome->frame == frame_of(bye)))
        return JOIN(story, said, " in ", say_place(story, bye->sip->wire), say_reason(story, bye),
                    say_origin(story, bye));
    return JOIN(story, said, say_reason_briefly(story, bye));
}

static void tell_answered(Story *story)
{
    const char *answer = "answered";
    if (!story->accept)
        answer = story->request ? "answered (later requests show it; the trace lacks the 200)"
                                : "in progress (the trace lacks its set-up)";
    else if (!story->request)
        answer = "answered (the trace lacks the INVITE)";
    story->outcome->state = "answered";
    story->ending = JOIN(story, answer, say_after(story, story->outcome->to_answer),
                         story->cancel ? " as a CANCEL crossed the 200" : "", say_release(story));
}

static const char *refusal_state(const Story *story)
{
    unsigned status = story->refusal->sip->status;
    if (status < 400)
        return "redirected";
    if (!refused_by_user(story))
        return "refused";
    if (status == 486 || status == 600 || reason_is(story->refusal, SLICE("Q.850"), Q850_BUSY))
        return "busy";
    bool rang_out = (status == 408 || status == 480) &&
                    !reason_is(story->refusal, SLICE("Q.850"), Q850_REJECTED);
    return rang_out ? "not answered" : "declined";
}

static void tell_refused(Story *story, const char *after)
{
    const char *state = story->outcome->state = refusal_state(story);
    bool plain = story->refusal->sip->status < 400 || !refused_by_user(story);
    story->ending =
        JOIN(story, state, after, plain ? " " : ": ended ", say_refusal(story, story->refusal));
}

static void tell_cancelled(Story *story, const LegMessage *closer, const char *after)
{
    const char *caller =
        closer->sip->status ? say_receiver(story, closer) : say_sender(story, closer);
    const char *stage = story->request && !story->lossy ? ", before any ringing," : "";
    if (story->ringing)
        stage = ", while ringing,";
    story->outcome->state = "cancelled";
    story->ending =
        JOIN(story, "cancelled by ", caller, after, stage, " with ",
             closer->sip->status ? "a CANCEL that the trace lacks" : say_message(story, closer),
             say_reason(story, closer));
    if (story->refusal && story->refusal->sip->status != 487)
        story->ending =
            JOIN(story, story->ending, "; the INVITE got ", say_status(story, story->refusal));
}

static void tell_unfinished(Story *story)
{
    story->outcome->state = story->outcome->cause ? "failed" : "incomplete";
    if (story->outcome->cause) {
        story->ending = !story->request  ? "the trace lacks the start of this call"
                        : story->ringing ? "the call rang but was not set up"
                                         : "the call was not set up";
        return;
    }
    const LegMessage *last = story->end - 1;
    const char *seen = JOIN(story, say_message(story, last), " from ", say_sender(story, last));
    if (!story->request) {
        story->ending = JOIN(story,
                             "the trace holds neither the start nor the end of this call; its "
                             "last message is ",
                             seen);
        return;
    }
    const char *rang = story->ringing
                           ? JOIN(story, "rang", say_after(story, story->outcome->to_ringing), "; ")
                           : "";
    story->ending =
        JOIN(story, rang, "the set-up got as far as ", seen, ", and ", say_open_end(story));
}

void tell_call(Story *story)
{
    follow_call(story);
    const LegMessage *start = first_attempt(story);
    story->outcome->to_ringing = time_between(start, story->ringing);
    story->outcome->to_answer = time_between(start, story->accept);
    story->outcome->duration = time_between(story->accept, story->bye);

    if (story->succeeded)
        story_detect(story, answered_call, COUNT_OF(answered_call));
    else
        story_detect(story, failed_set_up, COUNT_OF(failed_set_up));

    const LegMessage *closer = story_closer(story);
    if (story->succeeded)
        tell_answered(story);
    else if (!closer)
        tell_unfinished(story);
    else if (closer == story->refusal)
        tell_refused(story, say_after(story, time_between(start, closer)));
    else
        tell_cancelled(story, closer, say_after(story, time_between(start, closer)));
    story->ending = JOIN(story, story->ending, say_retry(story), say_forks(story));
}
