/* Chooses the procedure that an episode is judged against. */
#include "judge/match/choose.h"

#include "base/buffer.h"
#include "judge/eval/condition.h"

typedef struct {
    const Procedure *procedure;
    unsigned misfits, unknowns;
    unsigned presumptions; /* unknowns that ask for something which was not seen */
} Fit;

static bool is_for(const Procedure *procedure, const Evaluator *eval)
{
    return (int)procedure->kind == (int)eval->episode.kind &&
           procedure->originating == episode_originates(eval->leg, &eval->episode);
}

static Fit fit_of(const Place *place, const Procedure *procedure, bool count_all)
{
    Fit fit = {.procedure = procedure};
    for (size_t at = 0; at < procedure->applies.count && (count_all || !fit.misfits);) {
        Expression clause = next_clause(&procedure->applies, &at);
        Truth truth = evaluate(place, &clause);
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

static Fit best_fit(Evaluator *eval, bool count_all)
{
    const Model *model = eval->settings->model;
    Place place = place_at(eval, eval->episode.anchor, NULL);
    Fit best = {0};
    for (size_t i = 0; i < model->procedure_count; i++) {
        const Procedure *procedure = model->procedures[i];
        if (!procedure->automatic || !is_for(procedure, eval) ||
            (best.procedure && !best.misfits && procedure->priority < best.procedure->priority))
            continue;
        Fit fit = fit_of(&place, procedure, count_all);
        if (!best.procedure || fits_as_well(fit, best))
            best = fit;
    }
    return best;
}

bool some_procedure_fits(Evaluator *eval, ResultKind kind, LegMessage *anchor)
{
    eval->episode = (Episode){kind, anchor, anchor->index, anchor->index + 1};
    const Procedure *named = eval->settings->options->procedure;
    Fit fit = best_fit(eval, false);
    Place place = place_at(eval, anchor, NULL);
    if (named && is_for(named, eval) && (!fit.procedure || fit.misfits))
        fit = kind == KIND_SMS ? (Fit){.procedure = named} : fit_of(&place, named, false);
    /* A session refresh is no hold, so that much must be certain. */
    return fit.procedure && !fit.misfits && (kind != KIND_HOLD || !fit.unknowns);
}

static const char *name_nearest(Evaluator *eval)
{
    const Procedure *nearest = best_fit(eval, true).procedure;
    if (!nearest)
        return "no procedure fits: the rules have none of this kind and direction";
    Place place = place_at(eval, eval->episode.anchor, NULL);
    Buffer text = {0};
    buffer_printf(&text, "no procedure fits; the nearest is %s, which", nearest->info.id);
    const char *joint = "";
    for (size_t at = 0; at < nearest->applies.count;) {
        Expression clause = next_clause(&nearest->applies, &at);
        if (evaluate(&place, &clause) != TRUTH_NO)
            continue;
        buffer_printf(&text, "%s %s if %s", joint,
                      clause.terms[0].negated ? "does not apply" : "applies only",
                      clause.terms[0].condition->text);
        for (size_t i = 1; i < clause.count; i++)
            buffer_printf(&text, " or %s%s", clause.terms[i].negated ? "unless " : "",
                          clause.terms[i].condition->text);
        joint = ", and";
    }
    const char *remark = arena_string(eval->arena, buffer_slice(&text));
    buffer_free(&text);
    return remark;
}

static const char *remark_on(Evaluator *eval, const Procedure *procedure)
{
    const char *remarks = NULL;
    for (size_t i = 0; i < procedure->remark_count && eval->episode.anchor; i++) {
        Place place = place_at(eval, eval->episode.anchor, NULL);
        const char *text = procedure->remarks[i].text;
        if (evaluate(&place, &procedure->remarks[i].when) == TRUTH_YES)
            remarks = remarks ? arena_printf(eval->arena, "%s %s", remarks, text) : text;
    }
    return remarks;
}

/* One trace holds first registrations, refreshes and emergency registrations. Naming a procedure
 * for one of them must not have the others fail against it. */
static bool is_another_registration(Evaluator *eval, const Procedure *named)
{
    if (eval->episode.kind != KIND_REGISTRATION || !eval->episode.anchor)
        return false;
    Place place = place_at(eval, eval->episode.anchor, NULL);
    Fit other = best_fit(eval, false);
    if (!fit_of(&place, named, false).misfits || !other.procedure || other.misfits)
        return false;
    procedure_compile_rows(named);
    procedure_compile_rows(other.procedure);
    /* The twin for another access begins with the same message, and is still overruled. */
    return other.procedure->steps[other.procedure->first_step].default_rows.items !=
           named->steps[named->first_step].default_rows.items;
}

Choice choose_procedure(Evaluator *eval)
{
    const Procedure *named = eval->settings->options->procedure;
    if (!eval->leg->has_ue)
        return (Choice){.remark = "no UE was found: no party registers, states its access network "
                                  "or agrees on IPsec"};
    if (named && is_for(named, eval) && !is_another_registration(eval, named))
        return (Choice){.procedure = named};
    if (!eval->episode.anchor)
        return (Choice){.remark =
                            "no procedure was chosen: the trace lacks the request that began it"};
    Fit fit = best_fit(eval, false);
    if (!fit.procedure || fit.misfits)
        return (Choice){.remark = name_nearest(eval)};
    if (fit.unknowns)
        return (Choice){fit.procedure, true,
                        "the procedure is a guess, because the first request is not whole; name it "
                        "with --procedure to have the rest judged"};
    return (Choice){fit.procedure, false, remark_on(eval, fit.procedure)};
}
