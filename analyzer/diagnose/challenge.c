/* Responses that ask for the request again: 401 and 407 with credentials, 422 and 423 with a longer
 * interval (RFC 3261 22, RFC 3310, RFC 4028 7.4, TS 24.229 5.1.1.5). */
#include "diagnose/detectors.h"
#include "diagnose/wording.h"

/* A phone answers a challenge at once; a server need not keep its nonce for long. */
#define NONCE_TIME (10 * SECOND)

static unsigned final_status(const LegMessage *request)
{
    return request && request->final ? request->final->sip->status : 0;
}

static bool is_challenge(unsigned status)
{
    return status == 401 || status == 407;
}

static Slice credential(const LegMessage *request, Slice name)
{
    Slice value = sip_header_param(request->sip, HEADER_AUTHORIZATION, name);
    return value.length ? value : sip_header_param(request->sip, HEADER_PROXY_AUTHORIZATION, name);
}

static Slice challenge_param(const LegMessage *response, Slice name)
{
    return sip_header_param(
        response->sip,
        response->sip->status == 401 ? HEADER_WWW_AUTHENTICATE : HEADER_PROXY_AUTHENTICATE, name);
}

bool has_credentials(const LegMessage *request)
{
    return credential(request, SLICE("response")).length;
}

static bool has_auts(const LegMessage *request)
{
    return credential(request, SLICE("auts")).length;
}

static bool is_stale(const LegMessage *challenge)
{
    return slice_equal_nocase(challenge_param(challenge, SLICE("stale")), SLICE("true"));
}

static const char *say_minimum(const Story *story, const LegMessage *response)
{
    HeaderId id = response->sip->status == 422 ? HEADER_MIN_SE : HEADER_MIN_EXPIRES;
    uint64_t minimum = 0;
    if (!sip_number(response->sip, id, &minimum))
        return "";
    return JOIN(story, " with ", sip_header_info[id].name.data, " ", say_number(story, minimum));
}

const char *say_retry(const Story *story)
{
    const char *earlier = "";
    bool registers = story->request && story->request->sip->method == METHOD_REGISTER;
    bool challenged = false;
    for (const LegMessage *attempt = story->first; story->request && attempt < story->request;
         attempt++) {
        if (!attempt->initial || attempt->sip->method != story->request->sip->method ||
            attempt->from_ue != story->request->from_ue || final_status(attempt) < 300)
            continue;
        if (registers && is_challenge(final_status(attempt)))
            challenged = true;
        else
            earlier = say_also(
                story, earlier,
                JOIN(story, say_status(story, attempt->final), say_minimum(story, attempt->final)));
    }
    if (!*earlier)
        return challenged ? ", after a challenge" : "";
    return JOIN(story, "; this was a retry after ", earlier);
}

bool detect_sequence_number(Story *story)
{
    const LegMessage *first = NULL;
    const LegMessage *last = NULL;
    size_t count = 0;
    for (const LegMessage *message = story->first; message < story->end; message++) {
        if (leg_is_request(message, METHOD_REGISTER) && has_auts(message)) {
            first = first ? first : message;
            last = message;
            count++;
        }
    }
    if (!first)
        return false;
    const char *fact =
        JOIN(story, say_side(story, first->from_ue), " sent auts in ", say_message(story, first),
             ", so its SIM found the sequence number (SQN) out of range");
    if (story->succeeded)
        return story_aside(story, "%s; the resynchronisation worked", fact);
    if (last != story->request)
        return false;
    if (count > 1)
        return story_blame(story, CAUSE_SEQUENCE_NUMBER, story_party(story, !first->from_ue),
                           frame_of(first), "%s, %s in all: the resynchronisation does not work",
                           fact, say_times(story, count));
    bool refused = story->refusal && !is_challenge(story->refusal->sip->status);
    return story_blame(
        story, CAUSE_SEQUENCE_NUMBER, refused ? story_party(story, !first->from_ue) : PARTY_UNKNOWN,
        frame_of(first), "%s, and the trace does not show the resynchronisation finish", fact);
}

/* The sender's CSeq shows that the capture holds every attempt in between. */
static bool follows_directly(const LegMessage *previous, const LegMessage *request)
{
    return request->sip->cseq == previous->sip->cseq + 1 && request->sip->headers_whole &&
           !(request->sip->wire->flags & WIRE_MASKED);
}

static bool explain_ignored(Story *story, const LegMessage *request, const LegMessage *challenge)
{
    Slice nonce = challenge_param(challenge, SLICE("nonce"));
    bool aka = slice_starts_nocase(challenge_param(challenge, SLICE("algorithm")), SLICE("AKA"));
    if (aka && nonce.length && slice_equal(credential(request, SLICE("nonce")), nonce))
        return story_blame(story, CAUSE_CHALLENGE_REJECTED, PARTY_UNKNOWN, frame_of(request),
                           "%s answers the challenge with an empty response and no auts, which is "
                           "how a SIM says that the network failed authentication (MAC failure)",
                           say_message(story, request));
    return story_blame(story, CAUSE_CHALLENGE_UNANSWERED, story_party(story, request->from_ue),
                       frame_of(request),
                       "%s never answered the challenge in %s: it repeated the request without "
                       "credentials in %s",
                       say_side(story, request->from_ue), say_message(story, challenge),
                       say_place(story, request->sip->wire));
}

/* How many answers in a row, up to `request`, were challenged again; `*first` is the earliest. */
static size_t count_rejected(const Story *story, const LegMessage *request,
                             const LegMessage **first)
{
    size_t count = 0;
    for (const LegMessage *previous = NULL; request; request = previous) {
        previous = story_previous_attempt(story, request);
        if (!is_challenge(final_status(request)) || !is_challenge(final_status(previous)))
            break;
        if (has_credentials(request) && final_status(request) == final_status(previous)) {
            *first = request;
            count++;
        }
    }
    return count;
}

/* Why the answer in `request` did not satisfy, as far as the trace suggests. */
static const char *say_rejection(const Story *story, const LegMessage *request,
                                 const LegMessage *challenge)
{
    int64_t delay = time_between(challenge, request);
    if (delay >= NONCE_TIME)
        return JOIN(story, "which suggests an expired nonce, as the answer took ",
                    say_span(story, delay));
    if (is_stale(request->final))
        return "which calls the nonce stale";
    return "which suggests that authentication fails on a wrong key or password";
}

static bool explain_repeats(Story *story, const LegMessage *request)
{
    const LegMessage *first = NULL;
    size_t count = count_rejected(story, request, &first);
    if (!first || (count == 1 && is_stale(story->refusal)))
        return false;
    const LegMessage *challenge = story_previous_attempt(story, first)->final;
    bool old_nonce =
        !((first->sip->wire->flags | challenge->sip->wire->flags) & WIRE_MASKED) &&
        challenge->sip->headers_whole && first->sip->headers_whole &&
        !slice_equal(credential(first, SLICE("nonce")), challenge_param(challenge, SLICE("nonce")));
    return story_blame(story, CAUSE_CHALLENGE_REPEATS,
                       old_nonce ? story_party(story, request->from_ue) : PARTY_UNKNOWN,
                       frame_of(first->final),
                       "the challenge repeats: %s sent credentials %s and was challenged again"
                       "%swith %s, %s",
                       say_side(story, request->from_ue), say_times(story, count),
                       count > 1 ? ", first " : " ", say_status(story, first->final),
                       old_nonce ? "since they were not for the nonce that it had been given"
                                 : say_rejection(story, first, challenge));
}

static bool explain_unanswered(Story *story)
{
    const LegMessage *challenge = story->refusal;
    bool debtor = !challenge->from_ue;
    const char *start =
        JOIN(story, "the trace has no answer to the challenge from ", say_side(story, debtor));
    if (leg_obscured_after(story->leg, challenge, debtor)) {
        story->evidence = JOIN(story, start, ", whose later packets are encrypted or incomplete");
        return true;
    }
    int64_t watched = story_watched(story, challenge);
    if (watched < TRANSACTION_TIME) {
        story->evidence =
            JOIN(story, start, "; it ends too soon to prove that the challenge went unanswered");
        return true;
    }
    /* The answer would have gone over IPsec, which a capture filter easily misses. */
    bool visible = !sip_header(challenge->sip, HEADER_SECURITY_SERVER);
    return story_blame(story, CAUSE_CHALLENGE_UNANSWERED,
                       visible ? story_silent_party(story, challenge, debtor) : PARTY_UNKNOWN,
                       frame_of(challenge),
                       "%s in the next %s, so it seems that it was never answered", start,
                       say_span(story, watched));
}

bool detect_challenge_failure(Story *story)
{
    if (!story->refusal)
        return false;
    const LegMessage *request = story->refusal->request;
    unsigned status = story->refusal->sip->status;
    const LegMessage *previous = request ? story_previous_attempt(story, request) : NULL;
    if (previous && is_challenge(final_status(previous)) &&
        (is_challenge(status) || status == 403)) {
        if (!has_credentials(request) && follows_directly(previous, request) &&
            !has_credentials(previous))
            return explain_ignored(story, request, previous->final);
        if (status == 403 && has_credentials(request) &&
            (request->sip->method == METHOD_REGISTER ||
             slice_find_nocase(story->refusal->sip->phrase, SLICE("password")).data))
            return story_blame(
                story, CAUSE_CREDENTIALS_REFUSED, story_party(story, !request->from_ue),
                frame_of(story->refusal),
                "the 403 came after %s had answered the challenge, which suggests that "
                "authentication failed on a wrong key or password",
                say_message(story, request));
        if (is_challenge(status) && explain_repeats(story, request))
            return true;
    }
    return is_challenge(status) && explain_unanswered(story);
}

bool detect_short_interval(Story *story)
{
    const LegMessage *response = story->refusal;
    const LegMessage *request = response ? response->request : NULL;
    if (!request || (response->sip->status != 422 && response->sip->status != 423))
        return false;
    bool session = response->sip->status == 422;
    uint64_t asked = 0;
    uint64_t minimum = 0;
    bool known = session ? sip_number(request->sip, HEADER_SESSION_EXPIRES, &asked)
                         : sip_expiry(request->sip, &asked);
    const char *name = session ? "Min-SE" : "Min-Expires";
    if (!sip_number(response->sip, session ? HEADER_MIN_SE : HEADER_MIN_EXPIRES, &minimum) ||
        (known && asked >= minimum))
        return response->sip->headers_whole &&
               story_blame(story, CAUSE_NO_RETRY, story_party(story, response->from_ue),
                           frame_of(response),
                           "%s names no %s above the interval that was asked for",
                           say_message(story, response), name);

    const char *facts =
        JOIN(story, say_side(story, request->from_ue), " asked for ",
             session ? "Session-Expires " : "an expiry of ",
             known ? JOIN(story, say_number(story, asked), " s") : "no stated length", " where ",
             name, " is ", say_number(story, minimum));
    const LegMessage *previous = story_previous_attempt(story, request);
    if (final_status(previous) == response->sip->status)
        return story_blame(story, CAUSE_NO_RETRY, story_party(story, request->from_ue),
                           frame_of(request), "%s, even in its retry after %s", facts,
                           say_message(story, previous->final));
    bool watched = story_watched(story, response) >= TRANSACTION_TIME;
    return story_blame(story, CAUSE_NO_RETRY,
                       watched ? story_silent_party(story, response, request->from_ue)
                               : PARTY_UNKNOWN,
                       frame_of(response), "%s, and no retry with that value follows%s", facts,
                       watched ? " under this Call-ID" : " before the trace ends");
}
