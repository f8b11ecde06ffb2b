/* Cuts a leg into the parts that procedures are about. rules/common/kinds.xml says which requests
 * begin what; here is only how far an exchange reaches. */
#include "judge/match/episodes.h"

#include "judge/eval/condition.h"
#include "judge/match/align.h"
#include "judge/match/choose.h"

enum { EPISODE_LIMIT = 256, ATTEMPTS_CONSIDERED = 64, RETRY_LOOKAHEAD = 64 };

typedef struct {
    Evaluator *eval;
    const EpisodeKinds *kinds;
    Episodes found;
} Cutter;

static void add(Cutter *cutter, Episode episode)
{
    Episodes *found = &cutter->found;
    if (found->count == EPISODE_LIMIT)
        found->over_limit = true;
    else
        *ARENA_APPEND(cutter->eval->arena, found->items, found->count) = episode;
}

static bool holds(const Cutter *cutter, const Expression *expression, LegMessage *message)
{
    Place place = place_at(cutter->eval, message, NULL);
    return evaluate(&place, expression) == TRUTH_YES;
}

/* A request, or the final response to one that the capture lost. */
static bool may_begin(const EpisodeKind *kind, const LegMessage *message)
{
    const SipMessage *sip = message->sip;
    return has_method(&kind->begins, sip) &&
           (!sip->status || (!message->request && sip->status >= 200));
}

static Episode begun_by(const EpisodeKind *kind, LegMessage *message, size_t first, size_t end)
{
    Episode episode = {.kind = kind->result_kind, .first = first, .end = end, .of = kind};
    *(message && message->sip->status ? &episode.reply : &episode.anchor) = message;
    return episode;
}

static bool fits(const Cutter *cutter, Episode episode)
{
    cutter->eval->episode = episode;
    return some_procedure_fits(cutter->eval, cutter->kinds);
}

/* The last attempt: an earlier one was challenged or redirected, which the outcome tells. */
static LegMessage *last_attempt(const Cutter *cutter, const EpisodeKind *kind)
{
    const Leg *leg = cutter->eval->leg;
    LegMessage *last = NULL;
    for (LegMessage *message = leg->messages; message < leg->messages + leg->count; message++) {
        if (!may_begin(kind, message))
            continue;
        /* A call has too many procedures to guess one from a response. */
        if (message->sip->status && !last && !kind->rule.always)
            return message;
        if (!message->initial || (last && last->from_ue != message->from_ue) ||
            !holds(cutter, &kind->rule.when, message))
            continue;
        last = message;
        if (last->final && sip_is_success(last->final->sip))
            break;
    }
    return last;
}

static void add_call(Cutter *cutter, const EpisodeKind *kind)
{
    LegMessage *start = last_attempt(cutter, kind);
    Episode episode = begun_by(kind, start, 0, cutter->eval->leg->count);
    if (kind->rule.always || (start && !cutter->found.count && fits(cutter, episode)))
        add(cutter, episode);
}

static bool is_retried(const Leg *leg, const LegMessage *request)
{
    if (!asks_for_retry(request->final))
        return false;
    for (size_t i = request->index + 1; i < leg->count && i < request->index + RETRY_LOOKAHEAD; i++)
        if (leg->messages[i].from_ue == request->from_ue &&
            leg_is_request(&leg->messages[i], request->sip->method))
            return true;
    return false;
}

static size_t end_of_transaction(const Leg *leg, const LegMessage *start)
{
    const LegMessage *last = start->last_response ? start->last_response : start;
    if (last->acknowledgement)
        last = last->acknowledgement;
    else if (start->sip->status && start->index + 1 < leg->count &&
             leg_is_request(start + 1, METHOD_ACK))
        last = start + 1;
    return last->index + 1;
}

/* A provisional response to the same lost request belongs to it too. */
static size_t start_of_transaction(const LegMessage *start)
{
    const LegMessage *first = start;
    while (start->sip->status && first->index && first[-1].sip->status && !first[-1].request &&
           first[-1].sip->cseq == start->sip->cseq)
        first--;
    return first->index;
}

static void add_transactions(Cutter *cutter, const EpisodeKind *kind)
{
    const Leg *leg = cutter->eval->leg;
    Episodes *found = &cutter->found;
    size_t before = found->count;
    for (size_t i = 0; i < leg->count && leg->has_ue && !found->over_limit; i++) {
        LegMessage *message = &leg->messages[i];
        if (!may_begin(kind, message) || !holds(cutter, &kind->rule.when, message) ||
            is_retried(leg, message))
            continue;
        Episode episode = begun_by(kind, message, start_of_transaction(message),
                                   kind->implied ? leg->count : end_of_transaction(leg, message));
        if (fits(cutter, episode)) {
            if (kind->implied && found->count > before)
                found->items[found->count - 1].end = episode.first;
            add(cutter, episode);
        }
        if (kind->rule.once)
            break;
    }
}

/* The first kind of attempts that the message is one of; NULL if none. */
static const EpisodeKind *kind_of_attempt(const Cutter *cutter, LegMessage *message)
{
    for (size_t i = 0; i < cutter->kinds->count; i++) {
        const EpisodeKind *kind = cutter->kinds->items[i];
        if (kind->rule.spans == SPANS_ATTEMPTS && may_begin(kind, message) &&
            holds(cutter, &kind->rule.when, message))
            return kind;
    }
    return NULL;
}

/* It begins with the last attempt that a procedure can begin with, or else with the first. */
static void add_attempts(Cutter *cutter, const EpisodeKind *kind, size_t first, size_t end)
{
    Episode episode = begun_by(kind, NULL, first, end);
    size_t considered = 0;
    for (size_t i = end; i-- > first;) {
        LegMessage *message = &cutter->eval->leg->messages[i];
        if (!may_begin(kind, message) || (message->sip->status && i > first && episode.anchor))
            continue;
        episode = begun_by(kind, message, first, end);
        /* After a challenge to a lost request, the next one is its answer and begins nothing. */
        bool answers = i > first && !message[-1].request && asks_for_retry(&message[-1]);
        if (answers)
            episode.anchor = NULL;
        else if (episode.anchor && considered++ < ATTEMPTS_CONSIDERED && fits(cutter, episode))
            break;
    }
    if (kind->rule.always || fits(cutter, episode))
        add(cutter, episode);
}

/* Whether the client may mend its request and go on, RFC 3261 8.1.3.5 and RFC 3329 2.3.1. */
static bool leaves_exchange_open(unsigned status)
{
    return status < 200 || status / 100 == 3 || status == 401 || status == 407 || status == 420 ||
           status == 421 || status == 423 || status == 494;
}

static bool opens_next_exchange(const Cutter *cutter, LegMessage *message)
{
    for (size_t i = 0; i < cutter->kinds->count; i++) {
        const Expression *before = &cutter->kinds->items[i]->rule.before;
        if (before->count && holds(cutter, before, message))
            return true;
    }
    return false;
}

/* Each ends with its final response and with what follows that, such as a subscription. */
static void add_exchanges_of_attempts(Cutter *cutter)
{
    const Leg *leg = cutter->eval->leg;
    const EpisodeKind *open = NULL;
    size_t first = 0;
    bool ended = false;
    bool asked = false; /* a request, not just a response, has told its kind */
    for (size_t i = 0; i < leg->count && !cutter->found.over_limit; i++) {
        LegMessage *message = &leg->messages[i];
        const EpisodeKind *kind = kind_of_attempt(cutter, message);
        bool is_request = kind && !message->sip->status;
        if (open && (ended ? kind || opens_next_exchange(cutter, message)
                           : is_request && asked && kind != open)) {
            add_attempts(cutter, open, first, i);
            first = i;
            open = NULL;
            ended = asked = false;
        }
        if (is_request || !open)
            open = kind;
        asked |= is_request;
        ended |= open && has_method(&open->begins, message->sip) &&
                 !leaves_exchange_open(message->sip->status);
    }
    if (open)
        add_attempts(cutter, open, first, leg->count);
}

static bool shows(const Leg *leg, uint32_t methods, const MethodSet *set)
{
    for (size_t i = 0; i < leg->count && set->other_count; i++)
        if (has_method(set, leg->messages[i].sip))
            return true;
    return methods & set->known;
}

Episodes find_episodes(Evaluator *eval, const EpisodeKinds *kinds)
{
    Cutter cutter = {.eval = eval, .kinds = kinds};
    uint32_t methods = 0;
    for (size_t i = 0; i < eval->leg->count; i++)
        methods |= 1U << eval->leg->messages[i].sip->method;
    bool attempts_cut = false;
    for (size_t i = 0; i < kinds->count; i++) {
        const EpisodeKind *kind = kinds->items[i];
        if (!shows(eval->leg, methods, &kind->shown_by))
            continue;
        if (kind->rule.spans == SPANS_CALL) {
            add_call(&cutter, kind);
        } else if (kind->rule.spans == SPANS_TRANSACTION) {
            add_transactions(&cutter, kind);
        } else if (!attempts_cut) {
            add_exchanges_of_attempts(&cutter);
            attempts_cut = true;
        }
    }
    return cutter.found;
}
