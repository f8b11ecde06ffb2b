/* Chooses the procedure that an episode is judged against. */
#include "judge/match/choose.h"

#include "base/buffer.h"
#include "judge/eval/condition.h"

typedef struct {
    const Procedure *procedure;
    unsigned misfits, unknowns;
    unsigned presumptions; /* unknowns that ask for something which the trace does not show */
} Fit;

static bool is_for(const Procedure *procedure, const EpisodeKind *kind, const Evaluator *eval)
{
    return kind == eval->episode.of &&
           procedure->originating == episode_originates(eval->leg, &eval->episode);
}

static Place start_of(Evaluator *eval)
{
    return place_at(eval, eval->episode.anchor ? eval->episode.anchor : eval->episode.reply, NULL);
}

static const Expression *conditions_of(const Procedure *procedure, const Place *start)
{
    return start->sip->status && procedure->if_lost.text ? &procedure->if_lost
                                                         : &procedure->applies;
}

static bool begins_with(const Procedure *procedure, const SipMessage *sip)
{
    const Step *first = &procedure->steps[procedure->first_step];
    return first->method == sip->method &&
           (first->method != METHOD_OTHER || slice_equal(first->method_name, sip->method_name));
}

static Fit fit_of(const Place *start, const Procedure *procedure, bool count_all)
{
    Fit fit = {.procedure = procedure, .misfits = !begins_with(procedure, start->sip)};
    const Expression *conditions = conditions_of(procedure, start);
    for (size_t at = 0; at < conditions->count && (count_all || !fit.misfits);) {
        Expression clause = next_clause(conditions, &at);
        Truth truth = evaluate(start, &clause);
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

static Fit best_fit(Evaluator *eval, const EpisodeKinds *kinds, bool count_all)
{
    const Model *model = eval->settings->model;
    Place start = start_of(eval);
    Fit best = {0};
    for (size_t i = 0; i < model->procedure_count; i++) {
        const Procedure *procedure = model->procedures[i];
        if (!is_for(procedure, kinds->of_procedure[i], eval) || !procedure->automatic ||
            (best.procedure && !best.misfits && procedure->priority < best.procedure->priority))
            continue;
        Fit fit = fit_of(&start, procedure, count_all);
        /* A closer procedure takes a call from an older one only on proof. */
        if (fit.presumptions && procedure->info.replaces_count)
            continue;
        if (!best.procedure || fits_as_well(fit, best))
            best = fit;
    }
    return best;
}

bool some_procedure_fits(Evaluator *eval, const EpisodeKinds *kinds)
{
    const Procedure *named = eval->settings->options->procedure;
    const EpisodeKind *kind = eval->episode.of;
    if (!eval->episode.anchor && !eval->episode.reply)
        return false;
    Fit fit = best_fit(eval, kinds, false);
    Place start = start_of(eval);
    /* Within a call, the conditions tell which of its requests the user means. */
    if (named && is_for(named, kinds->of_named, eval) && (!fit.procedure || fit.misfits))
        fit = kind->rule.spans == SPANS_CALL ? (Fit){.procedure = named}
                                             : fit_of(&start, named, false);
    return fit.procedure && !fit.misfits && (!kind->rule.needs_proof || !fit.unknowns);
}

/* `lead`, and then the conditions of the procedure that do not hold; NULL if all do. */
static const char *tell_misfits(Evaluator *eval, const Procedure *procedure, const char *lead)
{
    Place start = start_of(eval);
    Buffer text = {0};
    for (size_t at = 0; at < procedure->applies.count;) {
        Expression clause = next_clause(&procedure->applies, &at);
        if (evaluate(&start, &clause) != TRUTH_NO)
            continue;
        buffer_printf(&text, "%s %s if %s", text.length ? ", and" : lead,
                      clause.terms[0].negated ? "does not apply" : "applies only",
                      clause.terms[0].condition->text);
        for (size_t i = 1; i < clause.count; i++)
            buffer_printf(&text, " or %s%s", clause.terms[i].negated ? "unless " : "",
                          clause.terms[i].condition->text);
    }
    const char *told = text.length ? arena_string(eval->arena, buffer_slice(&text)) : NULL;
    buffer_free(&text);
    return told;
}

static const char *name_nearest(Evaluator *eval, const EpisodeKinds *kinds)
{
    const Procedure *nearest = best_fit(eval, kinds, true).procedure;
    const char *told = NULL;
    if (nearest)
        told = tell_misfits(eval, nearest,
                            arena_printf(eval->arena, "no procedure fits; the nearest is %s, which",
                                         nearest->info.id));
    return told ? told : "no procedure fits: the rules have none of this kind and direction";
}

static const char *remark_on(Evaluator *eval, const Procedure *procedure)
{
    const char *remarks = NULL;
    Place start = start_of(eval);
    for (size_t i = 0; i < procedure->remark_count; i++) {
        const char *text = procedure->remarks[i].text;
        if (evaluate(&start, &procedure->remarks[i].when) == TRUTH_YES)
            remarks = remarks ? arena_printf(eval->arena, "%s %s", remarks, text) : text;
    }
    return remarks;
}

/* One trace holds first registrations, refreshes and emergency registrations. Naming a procedure
 * for one of them must not have the others fail against it. */
static bool is_another_attempt(Evaluator *eval, const EpisodeKinds *kinds, const Procedure *named)
{
    if (eval->episode.of->rule.spans != SPANS_ATTEMPTS || !eval->episode.anchor)
        return false;
    Place start = start_of(eval);
    Fit other = best_fit(eval, kinds, false);
    if (!fit_of(&start, named, false).misfits || !other.procedure || other.misfits)
        return false;
    procedure_compile_rows(named);
    procedure_compile_rows(other.procedure);
    /* The twin for another access begins with the same message, and is still overruled. */
    return other.procedure->steps[other.procedure->first_step].default_rows.items !=
           named->steps[named->first_step].default_rows.items;
}

static Choice choose_named(Evaluator *eval, const Procedure *named)
{
    Choice choice = {.procedure = named, .uncertain = eval->episode.reply};
    if (eval->episode.anchor)
        choice.misfit = tell_misfits(
            eval, named,
            arena_printf(eval->arena, "%s was forced, but does not fit: it", named->info.id));
    return choice;
}

static Choice choose_without_request(Evaluator *eval, const EpisodeKinds *kinds)
{
    Fit fit = eval->episode.reply ? best_fit(eval, kinds, false) : (Fit){0};
    if (!fit.procedure || fit.misfits)
        return (Choice){.remark =
                            "no procedure was chosen: the trace lacks the request that began it"};
    return (Choice){.procedure = fit.procedure,
                    .uncertain = true,
                    .remark = "The procedure is guessed from a response, because the trace lacks "
                              "the request that began it."};
}

static Choice guess(Evaluator *eval, const Procedure *procedure)
{
    const Expression *binds = &eval->episode.of->rule.guess_binds;
    Place start = start_of(eval);
    return (Choice){.procedure = procedure,
                    .uncertain = true,
                    .first_binds = binds->text && evaluate(&start, binds) == TRUTH_YES,
                    .remark = "the procedure is a guess, because the first request is not whole; "
                              "name it with --procedure to have the rest judged"};
}

Choice choose_procedure(Evaluator *eval, const EpisodeKinds *kinds)
{
    const Procedure *named = eval->settings->options->procedure;
    if (!eval->leg->has_ue)
        return (Choice){.remark = "no UE was found: no party registers, states its access network "
                                  "or agrees on IPsec"};
    if (named && is_for(named, kinds->of_named, eval) && !is_another_attempt(eval, kinds, named))
        return choose_named(eval, named);
    if (!eval->episode.anchor)
        return choose_without_request(eval, kinds);
    Fit fit = best_fit(eval, kinds, false);
    if (!fit.procedure || fit.misfits)
        return (Choice){.remark = name_nearest(eval, kinds)};
    if (fit.unknowns)
        return guess(eval, fit.procedure);
    return (Choice){.procedure = fit.procedure, .remark = remark_on(eval, fit.procedure)};
}
