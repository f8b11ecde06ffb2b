/* Orders the messages of a phone's legs without merging them, so that each keeps its own links. */
#include "judge/testcase/timeline.h"

#include <inttypes.h>

#include "rules/limits.h"

static void note_message(Track *track, LegMessage *message)
{
    const SipMessage *sip = message->sip;
    if (message->initial) {
        track->initial_methods |= 1U << sip->method;
        if (sip->method == METHOD_INVITE && !track->answered)
            track->ended = NULL;
    }
    if (!track->answered && message->dialog && sip->method != METHOD_REGISTER &&
        (leg_is_confirmed(message) || message->dialog->answered == message))
        track->answered = message;
    bool releases = sip->method == METHOD_BYE &&
                    message->dialog == (track->answered ? track->answered->dialog : NULL);
    bool refuses = !track->answered && sip->status >= 300 && leg_method(message) == METHOD_INVITE;
    if (!track->ended && (releases || refuses))
        track->ended = message;
}

static int64_t largest_skew(const Legs *legs)
{
    int64_t skew = 0;
    for (size_t i = 0; i < legs->count; i++)
        if (legs->items[i].reordered && imaxabs(legs->items[i].skew) > imaxabs(skew))
            skew = legs->items[i].skew;
    return skew;
}

Timeline *timeline_new(const EvalSettings *settings, const Session *session, Arena *arena)
{
    Legs legs = session_legs(session, &settings->options->ue, arena);
    int64_t skew = largest_skew(&legs);
    Timeline *timeline = ARENA_NEW(arena, Timeline, 1);
    *timeline = (Timeline){.session = session,
                           .settings = settings,
                           .arena = arena,
                           .tracks = ARENA_NEW(arena, Track, legs.count),
                           .ue_seen_until = TIME_UNKNOWN,
                           .matched = ARENA_NEW(arena, LegMessage *, STEP_LIMIT),
                           .matched_in = ARENA_NEW(arena, Evaluator *, STEP_LIMIT)};
    for (const Leg *leg = legs.items; leg < legs.items + legs.count; leg++) {
        if (!leg->count)
            continue;
        Track *track = &timeline->tracks[timeline->count++];
        track->leg = leg;
        track->skew = skew;
        for (LegMessage *message = leg->messages; message < leg->messages + leg->count; message++) {
            note_message(track, message);
            if (message->from_ue && message->last_time > timeline->ue_seen_until)
                timeline->ue_seen_until = message->last_time;
        }
    }
    return timeline;
}

Evaluator *track_evaluator(const Timeline *timeline, Track *track)
{
    if (!track->eval) {
        track->eval = evaluator_new(timeline->settings, track->leg, timeline->arena);
        track->eval->matched = timeline->matched;
        track->eval->matched_in = timeline->matched_in;
    }
    return track->eval;
}

static int64_t true_time(Moment moment)
{
    int64_t time = leg_time(moment.message);
    return time != TIME_UNKNOWN && moment.message->from_ue ? time + moment.track->skew : time;
}

bool comes_before(Moment a, Moment b)
{
    if (a.track == b.track)
        return a.message->index < b.message->index;
    int64_t first = true_time(a);
    int64_t second = true_time(b);
    if (first != TIME_UNKNOWN && second != TIME_UNKNOWN && first != second)
        return first < second;
    return a.message->sip->wire->frame < b.message->sip->wire->frame;
}

size_t first_after(const Track *track, Moment moment)
{
    if (!moment.message || moment.track == track)
        return moment.message ? moment.message->index + 1 : 0;
    size_t low = 0;
    size_t high = track->leg->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (comes_before(moment, (Moment){(Track *)track, &track->leg->messages[middle]}))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

bool call_is_up(Track *call, Moment moment)
{
    return call->answered && comes_before((Moment){call, call->answered}, moment) &&
           (!call->ended || !comes_before((Moment){call, call->ended}, moment));
}

/* The ACK for the message that opens the time says nothing of what was sent within it. */
static bool shows_loss_until(const Track *track, Moment from, int64_t until)
{
    const Leg *leg = track->leg;
    for (size_t i = first_after(track, from); i < leg->count; i++) {
        const LegMessage *message = &leg->messages[i];
        bool belongs_before = track == from.track && leg_is_request(message, METHOD_ACK) &&
                              message->sip->cseq == from.message->sip->cseq;
        if (leg_time(message) > until)
            break;
        if ((message->shows_loss && !belongs_before) || (message->sip->wire->flags & WIRE_CUT))
            return true;
    }
    return false;
}

bool may_have_lost(const Timeline *timeline, Track *home, Moment from, int64_t until)
{
    /* A call is whole, but one that was still open at the cut is missing. */
    if (timeline->session->cut_off && !home)
        return true;
    for (Track *track = timeline->tracks; track < timeline->tracks + timeline->count; track++) {
        const Leg *leg = track->leg;
        size_t first = first_after(track, from);
        if (track != from.track && (first == leg->count || leg_time(leg->messages) > until))
            continue;
        if (leg->over_limit || leg->call->end == CALL_CUT_OFF ||
            leg_obscured_after(leg, from.message, true) || shows_loss_until(track, from, until))
            return true;
    }
    return home && track_evaluator(timeline, home)->losses.latest[home->leg->count - 1] >
                       first_after(home, from);
}

const char *name_message(Arena *arena, const LegMessage *message)
{
    const WireMessage *wire = message->sip->wire;
    Slice name = message->sip->method_name;
    if (message->sip->status)
        name = slice_of(arena_printf(arena, "%u", message->sip->status));
    return arena_printf(arena, "%.*s %s %" PRIu64, SLICE_ARGS(slice_take(name, 16)),
                        wire->flags & WIRE_FROM_LOG ? "at line" : "in frame", wire->frame);
}
