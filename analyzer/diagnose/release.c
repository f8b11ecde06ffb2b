/* A BYE or CANCEL that no user asked for. */
#include "diagnose/release.h"

#include "diagnose/reason.h"
#include "diagnose/refusal.h"
#include "diagnose/silence.h"
#include "diagnose/wording.h"

static const Cause CAUSE_SESSION_EXPIRED = {
    "session timer expired", HEALTH_FAILED,
    "check the session timer settings of both sides (RFC 4028 10)"};
static const Cause CAUSE_RELEASED_AT_ONCE = {
    "released right after the answer", HEALTH_FAILED,
    "look in the log of the side that released it, first at the SDP negotiation, the media "
    "resources and charging"};
static const Cause CAUSE_MEDIA_TIMEOUT = {
    "RTP time-out claimed", HEALTH_FAILED,
    "look at the RTP and RTCP, and at the radio link, just before that"};
static const Cause CAUSE_BEARER_LOST = {
    "bearer loss claimed", HEALTH_FAILED,
    "look for a radio link failure, a handover or a bearer release just before that"};
static const Cause CAUSE_ABNORMAL_RELEASE = {"abnormal release", HEALTH_FAILED,
                                             "look in the log of the node that wrote the Reason"};

/* Nobody hangs up this soon after the answer. */
#define REACTION_TIME SECOND
/* Timers run a little early or late. */
#define TIMER_SLACK (5 * SECOND)
/* A time-out after so much ringing only means that nobody picked up. */
#define RINGING_TIME (10 * SECOND)

enum { LONGEST_INTERVAL = 1000000 };

static bool refreshes(const Diagnosis *diag, const LegMessage *message)
{
    return (leg_method(message) == METHOD_INVITE || leg_method(message) == METHOD_UPDATE) &&
           !diagnosis_other_fork(diag, message);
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

static bool blame_expiry(Diagnosis *diag, const LegMessage *last, const LegMessage *attempt,
                         uint64_t seconds)
{
    const char *timer =
        JOIN(diag, "the session timer expired (Session-Expires ", say_number(diag, seconds), " in ",
             say_place(diag, last->sip->wire), ")");
    if (attempt) {
        bool peer = !attempt->from_ue;
        Party party = attempt->last_response || attempt->repeats
                          ? diagnosis_silent_party(diag, attempt, peer)
                          : PARTY_UNKNOWN;
        return diagnosis_blame(diag, CAUSE_SESSION_EXPIRED, party, frame_of(attempt),
                               "%s: %s tried to refresh it with %s, which got %s", timer,
                               say_side(diag, !peer), say_message(diag, attempt),
                               attempt->final ? say_status(diag, attempt->final)
                                              : "no final response");
    }
    Slice role = sip_header_param(last->sip, HEADER_SESSION_EXPIRES, SLICE("refresher"));
    if (!role.length)
        return diagnosis_blame(diag, CAUSE_SESSION_EXPIRED, PARTY_UNKNOWN, frame_of(last),
                               "%s: no refresher was named, and neither side refreshed it", timer);
    bool refresher = slice_equal_nocase(role, SLICE("uas")) == last->from_ue;
    Party party = diag->bye->shows_loss && diag->bye->from_ue == refresher
                      ? PARTY_UNKNOWN
                      : diagnosis_silent_party(diag, last, refresher);
    return diagnosis_blame(
        diag, CAUSE_SESSION_EXPIRED, party, frame_of(diag->bye),
        "%s: %s was the refresher, and the trace has no later refresh (UPDATE or "
        "re-INVITE) from it",
        timer, say_side(diag, refresher));
}

bool detect_session_expiry(Diagnosis *diag)
{
    const LegMessage *last = diag->accept;
    const LegMessage *attempt = NULL;
    if (!last)
        return false;
    for (const LegMessage *message = last; message < (diag->bye ? diag->bye : diag->end);
         message++) {
        if (refreshes(diag, message) && sip_is_success(message->sip)) {
            last = message;
            attempt = NULL;
        } else if (refreshes(diag, message) && !message->sip->status && !attempt) {
            attempt = message;
        }
    }
    uint64_t seconds = 0;
    if (!sip_number(last->sip, HEADER_SESSION_EXPIRES, &seconds) || seconds < 30 ||
        seconds > LONGEST_INTERVAL)
        return false;
    int64_t interval = (int64_t)seconds * SECOND;
    if (!diag->bye)
        return diagnosis_watched(diag, last) > interval &&
               diagnosis_aside(
                   diag,
                   "the session timer (Session-Expires %s) ran out with no refresh and no "
                   "BYE in the trace, which may have lost sight of the call",
                   say_number(diag, seconds));
    return is_expiry(time_between(last, diag->bye), interval, reason_claim(diag->bye)) &&
           blame_expiry(diag, last, attempt, seconds);
}

/* What the UE says of its radio link or of a silent peer does not make it the culprit. */
static Party claim_party(const Diagnosis *diag, const LegMessage *message, Claim claim)
{
    bool of_others = claim == CLAIM_TIMER || claim >= CLAIM_MEDIA_TIMEOUT ||
                     reason_is(message, SLICE("RELEASE_CAUSE"), ANY_CAUSE);
    return message->from_ue && of_others ? PARTY_UNKNOWN : diagnosis_party(diag, message->from_ue);
}

static const StepResult *step_left_out(const Result *result)
{
    for (size_t i = 0; i < result->step_count; i++)
        if (result->steps[i].verdict == VERDICT_FAIL &&
            result->steps[i].message_index == NO_MESSAGE)
            return &result->steps[i];
    return NULL;
}

/* Gateways write cause 16 for anything, and their real cause in its text. */
static bool claims_hang_up(const LegMessage *bye)
{
    Slice text = sip_header_param(bye->sip, HEADER_REASON, SLICE("text"));
    Claim claim = reason_claim(bye);
    return claim == CLAIM_USER ||
           (claim == CLAIM_NORMAL && reason_is(bye, SLICE("Q.850"), Q850_NORMAL) &&
            (!text.length || slice_find_nocase(text, SLICE("normal")).data));
}

bool released_at_once(const Diagnosis *diag)
{
    /* A log that stamps whole seconds, or all lines alike, cannot show so short a time. */
    return diag->request && !diag->cancel && comes_within(diag->accept, diag->bye, REACTION_TIME) &&
           time_between(diag->accept, diag->bye) > 0 && !claims_hang_up(diag->bye);
}

bool detect_release_at_once(Diagnosis *diag)
{
    if (!released_at_once(diag))
        return false;
    const LegMessage *bye = diag->bye;
    Claim claim = reason_claim(bye);
    const StepResult *step = bye->from_ue || claim ? NULL : step_left_out(diag->result);
    if (step)
        return diagnosis_blame(
            diag, CAUSE_RELEASED_AT_ONCE, PARTY_UNKNOWN, frame_of(bye),
            "the BYE came right after the answer, perhaps because the UE had left out "
            "step %s (%s)",
            step->id, step->message);
    return diagnosis_blame(
        diag, CAUSE_RELEASED_AT_ONCE, claim_party(diag, bye, claim), frame_of(bye),
        "the BYE came right after the answer, which is early for a person and suggests "
        "that %s could not use the session",
        say_side(diag, bye->from_ue));
}

/* Whether a request before the closing one went unanswered or was refused, which says more. */
static bool has_deeper_cause(Diagnosis *diag)
{
    const LegMessage *end = diag->end;
    diag->end = diagnosis_closer(diag);
    bool found = diag->succeeded && (detect_no_response(diag) || detect_refusal_in_dialog(diag));
    diag->end = end;
    return found;
}

bool detect_claimed_failure(Diagnosis *diag)
{
    const LegMessage *closer = diagnosis_closer(diag);
    if (!closer || closer->sip->status)
        return false;
    if (has_deeper_cause(diag))
        return true;
    Claim claim = reason_claim(closer);
    bool rang_out = !diag->succeeded && claim <= CLAIM_TIMER &&
                    time_between(diag->ringing, closer) >= RINGING_TIME;
    if (claim < (diag->succeeded ? CLAIM_NO_ANSWER : CLAIM_TIMER) || rang_out)
        return false;
    Cause cause = claim == CLAIM_BEARER          ? CAUSE_BEARER_LOST
                  : claim == CLAIM_MEDIA_TIMEOUT ? CAUSE_MEDIA_TIMEOUT
                                                 : CAUSE_ABNORMAL_RELEASE;
    return diagnosis_blame(diag, cause, claim_party(diag, closer, claim), frame_of(closer),
                           "by the account of %s from %s, %s ended it, not a user's hanging up",
                           say_message(diag, closer), say_side(diag, closer->from_ue),
                           claim == CLAIM_BEARER          ? "the loss of the bearer"
                           : claim == CLAIM_MEDIA_TIMEOUT ? "a lack of incoming RTP"
                                                          : "a failure");
}
