/* A BYE or CANCEL that no user asked for. */
#include "diagnose/detectors.h"
#include "diagnose/reason.h"
#include "diagnose/wording.h"

/* Nobody hangs up this soon after the answer. */
#define REACTION_TIME SECOND
/* Timers run a little early or late. */
#define TIMER_SLACK (5 * SECOND)
/* A time-out after so much ringing only means that nobody picked up. */
#define RINGING_TIME (10 * SECOND)

enum { LONGEST_INTERVAL = 1000000 };

static bool refreshes(const Story *story, const LegMessage *message)
{
    return (leg_method(message) == METHOD_INVITE || leg_method(message) == METHOD_UPDATE) &&
           !story_other_fork(story, message);
}

/* RFC 4028 10: the BYE is due a third of the interval, and at most 32 s, before the end. */
static bool is_expiry(int64_t age, int64_t interval, Claim claim)
{
    int64_t lead = interval / 3 < 32 * SECOND ? interval / 3 : 32 * SECOND;
    if (claim == CLAIM_USER || claim >= CLAIM_MEDIA_TIMEOUT ||
        age > interval + TRANSACTION_TIME + TIMER_SLACK)
        return false;
    return age >= interval - lead - TIMER_SLACK || (claim == CLAIM_TIMER && age > interval / 2);
}

static bool blame_expiry(Story *story, const LegMessage *last, const LegMessage *attempt,
                         uint64_t seconds)
{
    const char *timer =
        JOIN(story, "the session timer expired (Session-Expires ", say_number(story, seconds),
             " in ", say_place(story, last->sip->wire), ")");
    if (attempt) {
        bool peer = !attempt->from_ue;
        Party party = attempt->final || attempt->repeats ? story_silent_party(story, attempt, peer)
                                                         : PARTY_UNKNOWN;
        return story_blame(story, CAUSE_SESSION_EXPIRED, party, frame_of(attempt),
                           "%s: %s tried to refresh it with %s, which got %s", timer,
                           say_side(story, !peer), say_message(story, attempt),
                           attempt->final ? say_status(story, attempt->final) : "no response");
    }
    Slice role = sip_header_param(last->sip, HEADER_SESSION_EXPIRES, SLICE("refresher"));
    if (!role.length)
        return story_blame(story, CAUSE_SESSION_EXPIRED, PARTY_UNKNOWN, frame_of(last),
                           "%s: no refresher was named, and neither side refreshed it", timer);
    bool refresher = slice_equal_nocase(role, SLICE("uas")) == last->from_ue;
    Party party = story->bye->shows_loss && story->bye->from_ue == refresher
                      ? PARTY_UNKNOWN
                      : story_silent_party(story, last, refresher);
    return story_blame(story, CAUSE_SESSION_EXPIRED, party, frame_of(story->bye),
                       "%s: %s was the refresher, and the trace has no refresh (UPDATE or "
                       "re-INVITE) from it",
                       timer, say_side(story, refresher));
}

bool detect_session_expiry(Story *story)
{
    const LegMessage *last = story->accept;
    const LegMessage *attempt = NULL;
    if (!last)
        return false;
    for (const LegMessage *message = last; message < (story->bye ? story->bye : story->end);
         message++) {
        if (refreshes(story, message) && sip_is_success(message->sip)) {
            last = message;
            attempt = NULL;
        } else if (refreshes(story, message) && !message->sip->status && !attempt) {
            attempt = message;
        }
    }
    uint64_t seconds = 0;
    if (!sip_number(last->sip, HEADER_SESSION_EXPIRES, &seconds) || seconds < 30 ||
        seconds > LONGEST_INTERVAL)
        return false;
    int64_t interval = (int64_t)seconds * SECOND;
    if (!story->bye)
        return story_watched(story, last) > interval &&
               story_aside(story,
                           "the session timer (Session-Expires %s) ran out with no refresh and no "
                           "BYE in the trace, which may have lost sight of the call",
                           say_number(story, seconds));
    return is_expiry(time_between(last, story->bye), interval, reason_claim(story->bye)) &&
           blame_expiry(story, last, attempt, seconds);
}

/* What the UE says of its radio link or of a silent peer does not make it the culprit. */
static Party claim_party(const Story *story, const LegMessage *message, Claim claim)
{
    bool of_others = claim == CLAIM_TIMER || claim >= CLAIM_MEDIA_TIMEOUT ||
                     reason_is(message, SLICE("RELEASE_CAUSE"), ANY_CAUSE);
    return message->from_ue && of_others ? PARTY_UNKNOWN : story_party(story, message->from_ue);
}

static const StepResult *step_left_out(const Result *result)
{
    for (size_t i = 0; i < result->step_count; i++)
        if (result->steps[i].verdict == VERDICT_FAIL &&
            result->steps[i].message_index == NO_MESSAGE)
            return &result->steps[i];
    return NULL;
}

bool detect_release_at_once(Story *story)
{
    const LegMessage *bye = story->bye;
    if (story->cancel || !comes_within(story->accept, bye, REACTION_TIME) || !story->request)
        return false;
    Claim claim = reason_claim(bye);
    /* A log that stamps whole seconds, or all lines alike, cannot show so short a time. */
    if (claim == CLAIM_USER || time_between(story->accept, bye) == 0)
        return false;
    const StepResult *step = bye->from_ue || claim ? NULL : step_left_out(story->result);
    if (step)
        return story_blame(
            story, CAUSE_RELEASED_AT_ONCE, PARTY_UNKNOWN, frame_of(bye),
            "the BYE came right after the answer, perhaps because the UE had left out "
            "step %s (%s)",
            step->id, step->message);
    return story_blame(
        story, CAUSE_RELEASED_AT_ONCE, claim_party(story, bye, claim), frame_of(bye),
        "the BYE came right after the answer, which is early for a person and suggests "
        "that %s could not use the session",
        say_side(story, bye->from_ue));
}

/* Whether a request before the closing one went unanswered or was refused, which says more. */
static bool has_deeper_cause(Story *story)
{
    const LegMessage *end = story->end;
    story->end = story_closer(story);
    bool found = story->succeeded && (detect_no_response(story) || detect_refusal_in_dialog(story));
    story->end = end;
    return found;
}

bool detect_claimed_failure(Story *story)
{
    const LegMessage *closer = story_closer(story);
    if (!closer || closer->sip->status)
        return false;
    if (has_deeper_cause(story))
        return true;
    Claim claim = reason_claim(closer);
    bool rang_out = !story->succeeded && claim <= CLAIM_TIMER &&
                    time_between(story->ringing, closer) >= RINGING_TIME;
    if (claim < (story->succeeded ? CLAIM_NO_ANSWER : CLAIM_TIMER) || rang_out)
        return false;
    Cause cause = claim == CLAIM_BEARER          ? CAUSE_BEARER_LOST
                  : claim == CLAIM_MEDIA_TIMEOUT ? CAUSE_MEDIA_TIMEOUT
                                                 : CAUSE_ABNORMAL_RELEASE;
    return story_blame(story, cause, claim_party(story, closer, claim), frame_of(closer),
                       "by that account %s, not a user's hanging up, ended the call; the SIP "
                       "before it shows no cause",
                       claim == CLAIM_BEARER          ? "the loss of the bearer"
                       : claim == CLAIM_MEDIA_TIMEOUT ? "a lack of incoming RTP"
                                                      : "a failure");
}
