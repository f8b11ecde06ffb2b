/* Fills the slots of each message with what is known before any row is checked. */
#include "judge/judging.h"

void prepare_slots(Judge *judge)
{
    const Model *model = judge->model;
    const JudgeOptions *options = judge->options;
    judge->known = ARENA_NEW(&judge->arena, uint8_t, model->slot_count);
    for (size_t i = 0; i < model->capability_count; i++) {
        const Condition *capability = model->capabilities[i];
        uint8_t *known = &judge->known[capability->slot];
        *known = capability->when.count ? 0 : TRUTH_UNKNOWN;
        for (size_t j = 0; j < options->capability_count; j++)
            if (strcmp(options->capabilities[j].name, capability->name) == 0)
                *known = (uint8_t)truth_of(options->capabilities[j].supported);
    }
}

static void open_message_slots(Judging *judging, LegMessage *message)
{
    const Judge *judge = judging->judge;
    size_t slot_count = judge->model->slot_count;
    Spot spot = spot_at(judging, message, NULL);
    memcpy(spot.slots, judge->known, slot_count);
    fill_fact_slots(&spot);
}

void open_slots(Judging *judging)
{
    const Judge *judge = judging->judge;
    size_t slot_count = judge->model->slot_count;
    size_t count = judging->leg->count;
    judging->caches = ARENA_NEW(judging->arena, TruthCache *, count + 1);
    judging->slots = arena_alloc(judging->arena, (count + 1) * slot_count);
    memcpy(slots_of(judging, count), judge->known, slot_count);
    for (size_t i = 0; i < count; i++)
        open_message_slots(judging, &judging->leg->messages[i]);
}
