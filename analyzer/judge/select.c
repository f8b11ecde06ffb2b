/* Chooses the procedure that an episode is judged against. */
#include "base/buffer.h"
#include "judge/judging.h"

typedef struct {
    const Procedure *procedure;
    unsigned misfits, unknowns;
    unsigned presumptions; /* unknowns that ask for something which was not seen */
} Fit;

bool episode_originates(const Judging *judging, const Episode *episode)
{
    return episode->anchor ? episode->anchor->from_ue : judging->leg->ue_calls;
}

static bool is_for(const Procedure *procedure, const Judging *judging)
{
    return (int)procedure->kind == (int)judging->episode.kind &&
           procedure->originating == episode_originates(judging, &judging->episode);
}

static Fit fit_of(const Spot *spot, const Procedure *procedure, bool count_all)
{
    Fit fit = {.procedure = procedure};
    for (size_t at = 0; at < procedure->applies.count && (count_all || !fit.misfits);) {
        Expression clause = next_clause(&procedure->applies, &at);
        Truth truth = evaluate(spot, &clause);
        fit.misfits += truth == TRUTH_NO;
        fit.unknowns += truth == TRUTH_UNKNOWN;
        fit.presumptions += truth == TRUTH_UNKNOWN && !clause.terms[0].negated;
    }
    return fit;
}

/* Of equals the last one loaded wins, which is the user's own. */
static bool fits_as_well(Fit fit, Fit best)
{
    if (fit.misfits != best.misfits)
        return fit.misfits < best.misfits;
    if (fit.procedure->priority != best.procedure->priority)
        return fit.procedure->priority > best.procedure->priority;
    return fit.presumptions <= best.presumptions;
}

static Fit best_fit(Judging *judging, bool count_all)
{
    const Model *model = judging->judge->model;
    Spot spot = spot_at(judging, judging->episode.anchor, NULL);
    Fit best = {0};
    for (size_t i = 0; i < model->procedure_count; i++) {
        const Procedure *procedure = model->procedures[i];
        if (!procedure->automatic || !is_for(procedure, judging) ||
            (best.procedure && !best.misfits && procedure->priority < best.procedure->priority))
            continue;
        Fit fit = fit_of(&spot, procedure, count_all);
        if (!best.procedure || fits_as_well(fit, best))
            best = fit;
    }
    return best;
}

bool some_procedure_fits(Judging *judging, ResultKind kind, LegMessage *anchor)
{
    judging->episode = (Episode){kind, anchor, anchor->index, anchor->index + 1};
    const Procedure *named = judging->judge->options->procedure;
    Fit fit = best_fit(judging, false);
    Spot spot = spot_at(judging, anchor, NULL);
    if (named && is_for(named, judging) && (!fit.procedure || fit.misfits))
        fit = kind == KIND_SMS ? (Fit){.procedure = named} : fit_of(&spot, named, false);
    /* A session refresh is no hold, so that much must be certain. */
    return fit.procedure && !fit.misfits && (kind != KIND_HOLD || !fit.unknowns);
}

static const char *name_nearest(Judging *judging)
{
    const Procedure *nearest = best_fit(judging, true).procedure;
    if (!nearest)
        return "no procedure fits: the rules have none of this kind and direction";
    Spot spot = spot_at(judging, judging->episode.anchor, NULL);
    Buffer text = {0};
    buffer_printf(&text, "no procedure fits; the nearest is %s, which", nearest->info.id);
    const char *joint = "";
    for (size_t at = 0; at < nearest->applies.count;) {
        Expression clause = next_clause(&nearest->applies, &at);
        if (evaluate(&spot, &clause) != TRUTH_NO)
            continue;
        buffer_printf(&text, "%s %s if %s", joint,
                      clause.terms[0].negated ? "does not apply" : "applies only",
                      clause.terms[0].condition->text);
        for (size_t i = 1; i < clause.count; i++)
            buffer_printf(&text, " or %s%s", clause.terms[i].negated ? "unless " : "",
                          clause.terms[i].condition->text);
        joint = ", and";
    }
    const char *remark = arena_string(judging->arena, buffer_slice(&text));
    buffer_free(&text);
    return remark;
}

static const char *remark_on(Judging *judging, const Procedure *procedure)
{
    const char *remarks = NULL;
    for (size_t i = 0; i < procedure->remark_count && judging->episode.anchor; i++) {
        Spot spot = spot_at(judging, judging->episode.anchor, NULL);
        const char *text = procedure->remarks[i].text;
        if (evaluate(&spot, &procedure->remarks[i].when) == TRUTH_YES)
            remarks = remarks ? arena_printf(judging->arena, "%s %s", remarks, text) : text;
    }
    return remarks;
}

/* One trace holds first registrations, refreshes and emergency registrations. Naming a procedure
 * for one of them must not have the others fail against it. */
static bool is_another_registration(Judging *judging, const Procedure *named)
{
    if (judging->episode.kind != KIND_REGISTRATION || !judging->episode.anchor)
        return false;
    Spot spot = spot_at(judging, judging->episode.anchor, NULL);
    Fit other = best_fit(judging, false);
    if (!fit_of(&spot, named, false).misfits || !other.procedure || other.misfits)
        return false;
    procedure_compile_rows(named);
    procedure_compile_rows(other.procedure);
    /* The twin for another access begins with the same message, and is still overruled. */
    return other.procedure->steps[other.procedure->first_step].default_rows.items !=
           named->steps[named->first_step].default_rows.items;
}

Choice choose_procedure(Judging *judging)
{
    const Procedure *named = judging->judge->options->procedure;
    if (!judging->leg->has_ue)
        return (Choice){.remark = "no UE was found: no party registers, states its access network "
                                  "or agrees on IPsec"};
    if (named && is_for(named, judging) && !is_another_registration(judging, named))
        return (Choice){.procedure = named};
    if (!judging->episode.anchor)
        return (Choice){.remark =
                            "no procedure was chosen: the trace lacks the request that began it"};
    Fit fit = best_fit(judging, false);
    if (!fit.procedure || fit.misfits)
        return (Choice){.remark = name_nearest(judging)};
    if (fit.unknowns)
        return (Choice){fit.procedure, true,
                        "the procedure is a guess, because the first request is not whole; name it "
                        "with --procedure to have the rest judged"};
    return (Choice){fit.procedure, false, remark_on(judging, fit.procedure)};
}
