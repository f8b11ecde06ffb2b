/* Splits the set-up into phases, and finds the longest silence on any hop. */
#include "diagnose/path/timing.h"

#include "diagnose/path/ladder.h"
#include "diagnose/path/node.h"
#include "diagnose/wording.h"

enum { PHASE_COUNT = 4 };

static bool has_preconditions(const LegMessage *message)
{
    const Sdp *sdp = message->sip->sdp;
    return sdp && sdp->media_count && sdp_line(&sdp->media[0].section, 'a', SLICE("des"));
}

static const LegMessage *end_of_set_up(const Diagnosis *diag)
{
    return diag->accept ? diag->accept : diagnosis_closer(diag);
}

static const LegMessage *add_phase(CallPath *path, const char *name, const LegMessage *from,
                                   const LegMessage *to)
{
    if (!to || to <= from)
        return from;
    if (time_between(from, to) != TIME_UNKNOWN)
        path->phases[path->phase_count++] = (PathPhase){name, time_between(from, to)};
    return to;
}

void find_phases(const Diagnosis *diag, CallPath *path)
{
    const LegMessage *end = end_of_set_up(diag);
    const LegMessage *alerted =
        diag->ringing && (!end || diag->ringing < end) ? diag->ringing : end;
    const LegMessage *progress = NULL;
    const LegMessage *reserved = NULL;
    for (const LegMessage *message = diag->request; message < (alerted ? alerted : diag->end);
         message++) {
        if (!progress && message->sip->status > 100 && message->request == diag->request)
            progress = message;
        else if (progress && message->sdp_role == SDP_ANSWER && has_preconditions(message))
            reserved = message;
    }
    path->phases = ARENA_NEW(diag->arena, PathPhase, PHASE_COUNT);
    const LegMessage *at = add_phase(path, "routing", diag->request, progress ? progress : alerted);
    at = add_phase(path, "preconditions", at, reserved);
    at = add_phase(path, "alerting", at, alerted);
    add_phase(path, "ringing", at, end);
}

static const char *say_phases(const Diagnosis *diag, const CallPath *path)
{
    const char *list = "";
    for (size_t i = 0; i < path->phase_count; i++)
        if (strcmp(path->phases[i].name, "ringing") != 0)
            list = say_also(
                diag, list,
                JOIN(diag, path->phases[i].name, " ", say_span(diag, path->phases[i].duration)));
    return list;
}

/* A silence, and the message that ended it. */
typedef struct {
    int64_t length;
    const Arrow *arrow;
} Wait;

/* A 100 and an ACK hold nothing up. */
static Wait find_longest_wait(const Arrows *arrows, int64_t from, int64_t until)
{
    Wait longest = {0};
    for (size_t i = 0; i < arrows->count; i++) {
        const SipMessage *sip = arrows->items[i].sip;
        int64_t time = sip->wire->time;
        if (time <= from || time > until || sip->status == 100 || sip->method == METHOD_ACK)
            continue;
        if (time - from > longest.length)
            longest = (Wait){time - from, &arrows->items[i]};
        from = time;
    }
    return longest;
}

static const char *say_arrow(const Diagnosis *diag, const SipMessage *sip)
{
    const char *name = say_text(diag, sip->method_name);
    if (sip->status)
        name = JOIN(diag, say_number(diag, sip->status), sip->status < 200 ? "" : " to the ",
                    sip->status < 200 ? "" : name);
    return JOIN(diag, "the ", name, " (", say_place(diag, sip->wire), ")");
}

/* The hop on which a node waited in vain, before it tried the next. */
static const Relay *find_given_up(const Relays *relays, const SipMessage *next)
{
    const Relay *last = NULL;
    for (size_t i = 0; i < relays->count; i++)
        if (relays->items[i]->request == next || relays->items[i]->final == next)
            last = relays->items[i];
    const Relay *parent = last && last->request == next ? last->parent : last;
    for (size_t i = 0; parent && i < relays->count; i++) {
        const Relay *tried = relays->items[i];
        if (tried->parent == parent && !tried->final_lost &&
            sip_delay(tried->request, next) > SKEW_TIME &&
            (!tried->progress || tried->progress->status == 487))
            return tried;
    }
    return NULL;
}

static const char *say_waiting(const Diagnosis *diag, const Relays *relays, const Arrows *arrows,
                               const Arrow *arrow)
{
    const Relay *tried = find_given_up(relays, arrow->sip);
    const char *sender = say_node(diag, arrows->nodes[arrow->from]);
    if (tried)
        return JOIN(diag, "for ", say_node(diag, node_receiving(diag->leg, relays, tried)),
                    tried->trying ? ", which sent no more than 100 Trying"
                                  : ", which did not respond",
                    ", before ", sender, " sent ", say_arrow(diag, arrow->sip));
    if (relays->count == 1)
        sender = say_side(diag, (arrow->from == 0) == diag->request->from_ue);
    return JOIN(diag, "for ", say_arrow(diag, arrow->sip), " from ", sender);
}

/* After a 183 alone, the wait for the answer may be ringing that only the tone tells of. A request
 * that timed out or was cancelled is told of elsewhere. */
static const LegMessage *first_sign_of_life(const Diagnosis *diag)
{
    if (diag->ringing)
        return diag->ringing;
    const LegMessage *first = NULL;
    const LegMessage *response = diag->request->last_response;
    for (; response; response = response->previous_response)
        first = response->sip->status > 100 ? response : first;
    unsigned status = first ? first->sip->status : 0;
    return status == 408 || status == 480 || status == 487 || status == 504 ? NULL : first;
}

void tell_longest_wait(Diagnosis *diag, const Relays *relays, const CallPath *path)
{
    const LegMessage *alerted = first_sign_of_life(diag);
    int64_t total = time_between(diag->request, alerted);
    /* With one hop and one phase, the time to a final response says it all. */
    if (total < SLOW_SET_UP || diag->lossy || (relays->count == 1 && alerted->sip->status >= 200))
        return;
    Arrows arrows = arrows_of(diag, relays, true);
    Wait wait = find_longest_wait(&arrows, leg_time(diag->request), leg_time(alerted));
    if (!wait.arrow)
        return;
    const char *until =
        diag->ringing ? " to ring" : JOIN(diag, " until ", say_message(diag, alerted));
    const char *phases =
        diag->ringing && path->phase_count > 2 ? JOIN(diag, " (", say_phases(diag, path), ")") : "";
    diagnosis_add(diag, JOIN(diag, "it took ", say_span(diag, total), until, phases,
                             "; the longest wait was ", say_span(diag, wait.length), ", ",
                             say_waiting(diag, relays, &arrows, wait.arrow)));
}
