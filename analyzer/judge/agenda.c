#include "judge/agenda.h"

#include "judge/shortcut.h"

typedef struct {
    const Spot *spot;
    AgendaItem *items;
    size_t count;
    size_t row;
} Draft;

/* TRUTH_UNKNOWN also where it depends on more than the pattern. */
static Truth settle(const Spot *spot, const Expression *expression)
{
    Truth result = TRUTH_YES;
    for (size_t at = 0; at < expression->count;) {
        Expression clause = next_clause(expression, &at);
        Truth truth = terms_are_generic(&clause) ? evaluate(spot, &clause) : TRUTH_UNKNOWN;
        if (truth == TRUTH_NO)
            return truth;
        if (truth == TRUTH_UNKNOWN)
            result = truth;
    }
    return result;
}

static void add_item(Draft *draft, const Sketch *sketch)
{
    *ARENA_APPEND(draft->spot->judging->arena, draft->items, draft->count) =
        (AgendaItem){*sketch, draft->row};
}

static void add_row(Draft *draft, const Sketch *sketch);

static void add_asked_row(Draft *draft, Sketch sketch)
{
    sketch.guard = NULL;
    bool leads_on = sketch.shape == SHAPE_GROUP ||
                    (sketch.shape == SHAPE_SDP && draft->spot->sip->sdp && !sketch.absent);
    for (size_t i = 0; leads_on && i < sketch.child_count; i++)
        add_row(draft, &sketch.children[i]);
    if (!leads_on && !(sketch.generic && is_plainly_met(look_at(draft->spot, &sketch))))
        add_item(draft, &sketch);
}

static void add_row(Draft *draft, const Sketch *sketch)
{
    Truth when = sketch->guard ? settle(draft->spot, &sketch->guard->when) : TRUTH_YES;
    Truth cause = sketch->guard ? settle(draft->spot, &sketch->guard->cause) : TRUTH_YES;
    if (when == TRUTH_NO || cause == TRUTH_NO)
        return;
    size_t before = draft->count;
    add_asked_row(draft, *sketch);
    /* If nothing in it is open, it does not matter whether it is asked. */
    if (draft->count > before && (when != TRUTH_YES || cause != TRUTH_YES)) {
        draft->count = before;
        add_item(draft, sketch);
    }
}

const Agenda *agenda_for(const Spot *spot, const Sketch *sketches, const uint32_t *chosen,
                         size_t count)
{
    if (!spot->pattern->recurs || !count)
        return NULL;
    const void *list = chosen ? (const void *)chosen : sketches;
    for (const Agenda *known = spot->pattern->agendas; known; known = known->next)
        if (known->list == list)
            return known;
    Draft draft = {.spot = spot};
    for (size_t i = 0; i < count; i++) {
        draft.row = chosen ? chosen[i] : i;
        add_row(&draft, &sketches[draft.row]);
    }
    Agenda *agenda = pattern_memory_alloc(spot->judging->memory,
                                          sizeof(Agenda) + draft.count * sizeof(AgendaItem));
    *agenda = (Agenda){spot->pattern->agendas, list, draft.count};
    for (size_t i = 0; i < draft.count; i++)
        agenda->items[i] = draft.items[i];
    return spot->pattern->agendas = agenda;
}

bool next_open_row(const Spot *spot, const Agenda *agenda, size_t *at, size_t *row)
{
    const AgendaItem *item = agenda->items + *at;
    const AgendaItem *end = agenda->items + agenda->count;
    for (; item < end && is_plainly_met(look_at(spot, &item->sketch)); item++)
        if (always_applies(&item->sketch) && spot->tally)
            spot->tally->passes++;
    if (item == end)
        return false;
    *row = item->row;
    while (item < end && item->row == *row)
        item++;
    *at = (size_t)(item - agenda->items);
    return true;
}
