/* Walks the sketches of rows, as rows.c and sdp_rows.c walk the rows. */
#include "judge/shortcut.h"

#include "sip/syntax.h"

/* Adds a row's sight to that of the rows before it; false if that settles it. */
static inline bool add_sight(Sight *sum, Sight sight)
{
    if (sight != SIGHT_FINE)
        *sum = sight;
    return is_plainly_met(sight);
}

/* Likewise for alternatives, of which one must be fine. The sum starts as SIGHT_DIFFERENT. */
static inline bool add_choice(Sight *sum, Sight sight)
{
    if (sight != SIGHT_DIFFERENT)
        *sum = sight;
    return sight == SIGHT_DIFFERENT || sight == SIGHT_UNKNOWN;
}

Sight look_at_all(const Spot *spot, const Sketch *sketches, size_t count)
{
    Sight sum = SIGHT_FINE;
    for (size_t i = 0; i < count && add_sight(&sum, look_at(spot, &sketches[i])); i++)
        continue;
    return sum;
}

size_t skip_plain_rows(const Spot *spot, const Sketch *sketches, size_t count)
{
    Sight sight = SIGHT_FINE;
    size_t done = 0;
    for (; done < count && is_plainly_met(sight = look_at(spot, &sketches[done])); done++) {
        spot->tally->unknowns += sight == SIGHT_UNKNOWN;
        spot->tally->passes += always_applies(&sketches[done]);
    }
    return done;
}

static Sight look_at_children(const Spot *spot, const Sketch *sketch)
{
    return look_at_all(spot, sketch->children, sketch->child_count);
}

static Sight look_inside(const Spot *inside, const Sketch *container)
{
    return container->absent ? SIGHT_DIFFERENT : look_at_children(inside, container);
}

static Sight without(const Sketch *container)
{
    return fine_if(container->absent || container->if_present);
}

static Sight look_at_any(const Spot *spot, const Sketch *sketch)
{
    Sight best = SIGHT_DIFFERENT;
    for (size_t i = 0; i < sketch->child_count; i++) {
        const Sketch *alternative = &sketch->children[i];
        if (alternative->guard && evaluate(spot, &alternative->guard->when) == TRUTH_NO)
            continue;
        if (!add_choice(&best, look_at(spot, alternative)))
            break;
    }
    return best;
}

static Sight look_elsewhere(const Spot *spot, const Sketch *sketch)
{
    const Reference *reference = sketch->like->reference;
    Spot other;
    if (!spot_of(spot, reference->origin, reference->step, &other) ||
        loss_between(&other, spot, reference->origin))
        return SIGHT_UNKNOWN;
    if (!other.sip->pristine)
        return SIGHT_UNSURE;
    if (sketch->like->in_sdp && !enter_same_place(spot, &other, false))
        return without(sketch);
    return look_at_children(&other, sketch);
}

static Sight look_at_sdp(const Spot *spot, const Sketch *sketch)
{
    return spot->sip->sdp ? look_inside(spot, sketch) : without(sketch);
}

static Sight look_at_media(const Spot *spot, const Sketch *sketch)
{
    const Sdp *sdp = spot->sip->sdp;
    Spot inside = *spot;
    if (sketch->like->name_count) {
        inside.media = sdp_media(sdp, sketch->like->names[0]);
        return inside.media && !inside.media->declined ? look_inside(&inside, sketch)
                                                       : without(sketch);
    }
    Sight sum = SIGHT_FINE;
    bool found = false;
    for (size_t i = 0; i < sdp->media_count; i++) {
        inside.media = &sdp->media[i];
        found |= !inside.media->declined;
        if (!inside.media->declined && !add_sight(&sum, look_inside(&inside, sketch)))
            break;
    }
    return found ? sum : without(sketch);
}

static Sight look_at_codec(const Spot *spot, const Sketch *sketch)
{
    const Row *row = sketch->like;
    if (has_too_many_payloads(spot->media, row))
        return SIGHT_DIFFERENT;
    Spot inside = *spot;
    Sight sum = row->payloads == PAYLOADS_SOME ? SIGHT_DIFFERENT : SIGHT_FINE;
    bool found = false;
    for (size_t i = 0; i < spot->media->payload_count; i++) {
        inside.payload = &spot->media->payloads[i];
        if (!codec_is_named(inside.payload, row))
            continue;
        found = true;
        Sight sight = look_inside(&inside, sketch);
        if (row->payloads == PAYLOADS_FIRST ||
            !(row->payloads == PAYLOADS_SOME ? add_choice(&sum, sight) : add_sight(&sum, sight)))
            return sight;
    }
    return found ? sum : without(sketch);
}

static Sight look_at_syntax(const Spot *spot, const Sketch *sketch)
{
    SyntaxFault fault;
    bool faulty = sketch->in_sdp ? sdp_misplaced_line(spot->sip->sdp) != NULL
                                 : sip_syntax_faults(spot->sip, &fault, 1) > 0;
    return faulty ? SIGHT_UNSURE : SIGHT_FINE;
}

static Sight look_at_holds(const Spot *spot, const Sketch *sketch)
{
    return (Sight)evaluate(spot, &sketch->like->holds);
}

static Sight look_at_nothing(const Spot *spot, const Sketch *sketch)
{
    (void)spot;
    return sketch->shape == SHAPE_UNCHECKED ? SIGHT_UNKNOWN : SIGHT_UNSURE;
}

static Sight (*const lookers[])(const Spot *spot, const Sketch *sketch) = {
    [SHAPE_OTHER] = look_at_nothing,    [SHAPE_PRESENCE] = look_at_presence,
    [SHAPE_ECHO] = look_at_echo,        [SHAPE_LINES] = look_at_lines,
    [SHAPE_VALUE] = look_at_value,      [SHAPE_GROUP] = look_at_children,
    [SHAPE_ELSEWHERE] = look_elsewhere, [SHAPE_ANY] = look_at_any,
    [SHAPE_SDP] = look_at_sdp,          [SHAPE_MEDIA] = look_at_media,
    [SHAPE_CODEC] = look_at_codec,      [SHAPE_WELL_FORMED] = look_at_syntax,
    [SHAPE_HOLDS] = look_at_holds,      [SHAPE_UNCHECKED] = look_at_nothing,
};

static __attribute__((noinline)) Sight look_the_long_way(const Spot *spot, const Row *row)
{
    Tally tally = {0};
    Spot apart = *spot;
    apart.tally = &tally;
    check_asked_row(&apart, row);
    Sight sight = tally.damage ? SIGHT_UNSURE : (Sight)tally_truth(&tally);
    /* A difference from the offer counts only as long as that has not failed its own step. */
    return sight != SIGHT_FINE && row_looks_at(row, OF_OFFER) ? SIGHT_UNSURE : sight;
}

Sight look_afresh(const Spot *spot, const Sketch *sketch)
{
    Sight sight = lookers[sketch->shape](spot, sketch);
    if (!sketch->generic) {
        if (sketch->slot && spot->message)
            spot->slots[sketch->slot] = (uint8_t)sight;
        return sight;
    }
    /* It is worth it, once for a pattern. */
    if (sight == SIGHT_UNSURE && sketch->shape <= SHAPE_VALUE)
        sight = look_the_long_way(spot, sketch->like);
    if (sketch->slot && spot->pattern != spot->judging->judge->no_pattern)
        spot->pattern->row_slots[sketch->slot] = (uint8_t)sight;
    return sight;
}

Truth weigh_guard(const Spot *spot, const Guard *guard)
{
    Truth truth = evaluate(spot, &guard->when);
    return truth == TRUTH_YES ? evaluate(spot, &guard->cause) : truth;
}
