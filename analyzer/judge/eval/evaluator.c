/* Prepares what is known before any row is checked. */
#include "judge/eval/evaluator.h"

#include "judge/eval/facts.h"

EvalSettings eval_settings(const Model *model, const JudgeOptions *options, Arena *arena)
{
    EvalSettings settings = {model, options, ARENA_NEW(arena, uint8_t, model->memo_size)};
    for (size_t i = 0; i < model->capability_count; i++) {
        const Condition *capability = model->capabilities[i];
        uint8_t *truth = &settings.declared[capability->memo];
        *truth = capability->when.count ? 0 : TRUTH_UNKNOWN;
        for (size_t j = 0; j < options->capability_count; j++)
            if (strcmp(options->capabilities[j].name, capability->name) == 0)
                *truth = (uint8_t)truth_of(options->capabilities[j].supported);
    }
    return settings;
}

static void open_memos(Evaluator *eval)
{
    size_t size = eval->settings->model->memo_size;
    size_t count = eval->leg->count;
    eval->episode_memos = ARENA_NEW(eval->arena, struct EpisodeMemo *, count + 1);
    eval->memos = arena_alloc(eval->arena, (count + 1) * size);
    for (size_t i = 0; i <= count; i++)
        memcpy(memo_of(eval, i), eval->settings->declared, size);
    for (size_t i = 0; i < count; i++) {
        Place place = place_at(eval, &eval->leg->messages[i], NULL);
        memorize_facts(&place);
    }
}

Evaluator *evaluator_new(const EvalSettings *settings, const Leg *leg, Arena *arena)
{
    Evaluator *eval = arena_alloc(arena, sizeof(*eval));
    *eval = (Evaluator){
        .settings = settings, .leg = leg, .arena = arena, .losses = find_losses(leg, arena)};
    if (leg->has_ue && leg->ue.version)
        eval->ue_text = slice_of(address_format(&leg->ue, arena_alloc(arena, ADDRESS_TEXT_SIZE)));
    for (size_t i = 0; i < leg->count; i++)
        eval->has_register |= leg->messages[i].sip->method == METHOD_REGISTER;
    open_memos(eval);
    return eval;
}
