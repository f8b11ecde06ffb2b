/* Rules that hold for any call. They lie outside the tables and never change a verdict. */
#include "judge/findings.h"

#include "judge/eval/condition.h"
#include "judge/eval/rows.h"

enum { QUOTE_LIMIT = 120 };

static bool profile_is_on(const JudgeOptions *options, const char *profile)
{
    for (size_t i = 0; profile && i < options->profile_count; i++)
        if (strcmp(options->profiles[i], profile) == 0)
            return true;
    return !profile;
}

static IndexedFinding indexed(const FindingRule *rule)
{
    const Term *first = rule->when.terms;
    if (!rule->when.count || !first->ends_clause)
        return (IndexedFinding){rule, NO_MEMO, TRUTH_NO};
    return (IndexedFinding){rule, first->memo, (uint8_t)truth_of(first->negated)};
}

static void index_finding(FindingIndex *index, const FindingRule *rule, bool from_ue, Arena *arena)
{
    for (unsigned status_class = 0; status_class < STATUS_CLASSES; status_class++) {
        for (unsigned method = 0; method < METHOD_COUNT; method++) {
            FindingRules *list = &index->of[from_ue][status_class][method];
            if (rule->classes >> status_class & rule->methods >> method & 1U)
                *ARENA_APPEND(arena, list->items, list->count) = indexed(rule);
        }
    }
}

void index_findings(FindingIndex *index, const EvalSettings *settings, Arena *arena)
{
    for (size_t i = 0; i < settings->model->finding_count; i++) {
        const FindingRule *rule = &settings->model->findings[i];
        if (!profile_is_on(settings->options, rule->profile))
            continue;
        if (rule->sender != PARTY_NETWORK)
            index_finding(index, rule, true, arena);
        if (rule->sender != PARTY_UE)
            index_finding(index, rule, false, arena);
    }
}

static bool is_reported(const Result *result, const FindingRule *rule, Party party)
{
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].id == rule->id && result->findings[i].party == party)
            return true;
    return false;
}

/* One cause is told once: not as a finding too, if a step has failed for it. */
static bool is_told_by_a_step(const Evaluator *eval, const Result *result, const FindingRule *rule,
                              const LegMessage *message, const Check *difference)
{
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        if (step->verdict != VERDICT_FAIL)
            continue;
        if (rule->blames_peer && step->message_index == NO_MESSAGE)
            return true;
        for (size_t j = 0; j < step->check_count && step->message_index == (int)message->index; j++)
            if (step->checks[j].verdict == VERDICT_FAIL && !difference->line &&
                strcmp(step->checks[j].requirement->field, difference->requirement->field) == 0)
                return true;
    }
    return line_has_failed(eval, message->sip, difference->line);
}

/* A long value ends at a separator: half an identifier would slip through redaction. */
static const char *quote(Arena *arena, Slice text)
{
    if (text.length <= QUOTE_LIMIT)
        return arena_string(arena, text);
    size_t length = QUOTE_LIMIT;
    while (length && !strchr(" ;,", text.data[length]))
        length--;
    return arena_printf(arena, "%.*s...", SLICE_ARGS(slice_take(text, length)));
}

static const char *say_difference(Arena *arena, const FindingRule *rule, const Check *check)
{
    const char *field = check->requirement->field;
    if (!check->found.data)
        return arena_printf(arena, "missing: %s", field);
    const char *said = arena_printf(arena, "%s: %s", field, quote(arena, check->found));
    if (rule->rows.items[0].kind == ROW_WELL_FORMED)
        return arena_printf(arena, "%s; expected %s", said, check->requirement->expected);
    return check->wanted.length && !slice_equal(check->wanted, check->found)
               ? arena_printf(arena, "%s; compare %s", said, quote(arena, check->wanted))
               : said;
}

/* The rule's text covers all its rows, so those that differ are named. */
static const char *say_finding(Evaluator *eval, const FindingRule *rule, LegMessage *message,
                               const Check *first)
{
    if (first->found.data == message->sip->start_line.data)
        return rule->text;
    const char *text =
        arena_printf(eval->arena, "%s (%s)", rule->text, say_difference(eval->arena, rule, first));
    RowVerdicts all = {.recording = true, .on_difference = VERDICT_NOTE};
    Place place = place_at(eval, message, &all);
    check_rows(&place, &rule->rows);
    const char *others = "";
    for (size_t i = 1; i < all.check_count; i++) {
        const Check *check = &all.checks[i];
        const char *field = check->requirement->field;
        if (check->found.data != message->sip->start_line.data && !strstr(others, field) &&
            !slice_starts(slice_of(first->requirement->field), slice_of(field)))
            others = arena_printf(eval->arena, "%s%s%s", others, *others ? ", " : "; also ", field);
    }
    return *others ? arena_printf(eval->arena, "%s%s", text, others) : text;
}

static __attribute__((noinline)) void report(Evaluator *eval, const FindingRule *rule,
                                             LegMessage *message, const Check *check,
                                             Result *result)
{
    Party party = message->from_ue != rule->blames_peer ? PARTY_UE : PARTY_NETWORK;
    if (!eval->leg->has_ue)
        party = PARTY_UNKNOWN;
    if (is_reported(result, rule, party) || is_told_by_a_step(eval, result, rule, message, check))
        return;
    *ARENA_APPEND(eval->arena, result->findings, result->finding_count) = (Finding){
        .id = rule->id,
        .text = say_finding(eval, rule, message, check),
        .source = rule->source,
        .mark = rule->mark,
        .party = party,
        .frame = message->sip->wire->frame,
        .message_index = (int)message->index,
        .line = check->line,
    };
}

static void apply(Place *place, const FindingRule *rule, Result *result)
{
    if ((!place->eval->leg->has_ue && rule->sender != PARTY_UNKNOWN) ||
        evaluate(place, &rule->when) != TRUTH_YES)
        return;
    RowVerdicts verdicts = {0};
    place->verdicts = &verdicts;
    check_rows(place, &rule->rows);
    place->verdicts = NULL;
    if (verdicts.differences)
        report(place->eval, rule, place->message, &verdicts.first_difference, result);
}

void add_findings(const FindingIndex *index, Evaluator *eval, Result *result)
{
    const Leg *leg = eval->leg;
    for (size_t i = 0; i < leg->count; i++) {
        LegMessage *message = &leg->messages[i];
        unsigned status_class = message->sip->status / 100;
        if (status_class >= STATUS_CLASSES)
            continue;
        const FindingRules *rules = &index->of[message->from_ue][status_class][leg_method(message)];
        Place place = place_at(eval, message, NULL);
        for (size_t j = 0; j < rules->count; j++)
            if (place.memo[rules->items[j].memo] != rules->items[j].ruled_out_by)
                apply(&place, rules->items[j].rule, result);
    }
}
