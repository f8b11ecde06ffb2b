/* Decides whether a run passes: verdicts, waivers, the baseline and expected procedures. */
#include "report/gate/gate.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/copy.h"
#include "report/describe.h"
#include "report/gate/baseline.h"
#include "report/gate/waivers.h"
#include "report/limits.h"

struct Gate {
    const ReportOptions *options;
    Waivers waivers;
    Baseline baseline;
    const char **missing; /* the expected procedures that have no result yet */
    size_t missing_count;
    Run totals;
    bool doubt; /* an excused failure may hide an inconclusive step */
    Result copy;
    Arena arena; /* of the copy */
};

static bool same_id(const char *a, const char *b)
{
    return slice_equal_nocase(slice_of(a), slice_of(b));
}

static void strike_off(Gate *gate, const char *procedure)
{
    size_t kept = 0;
    for (size_t i = 0; i < gate->missing_count; i++)
        if (!same_id(gate->missing[i], procedure))
            gate->missing[kept++] = gate->missing[i];
    gate->missing_count = kept;
}

Gate *gate_open(const ReportOptions *options, const char *today, Error *error)
{
    Gate *gate = memory_zeroed(1, sizeof(*gate));
    gate->options = options;
    gate->missing = memory_zeroed(options->expected_count + 1, sizeof(*gate->missing));
    for (size_t i = 0; i < options->expected_count; i++) {
        strike_off(gate, options->expected[i]);
        gate->missing[gate->missing_count++] = options->expected[i];
    }
    if ((!options->waivers || waivers_load(&gate->waivers, options->waivers, today, error)) &&
        (!options->baseline || baseline_load(&gate->baseline, options->baseline, error)))
        return gate;
    gate_free(gate);
    return NULL;
}

static void excuse_check(Gate *gate, const StepResult *step, Check *check)
{
    const Result *result = &gate->copy;
    bool known = result->compared && baseline_add_failure(&gate->baseline, result, step, check);
    const Waiver *waiver = waivers_use_for_check(&gate->waivers, result, step, check);
    check->excuse = waiver ? EXCUSE_WAIVED : known ? EXCUSE_KNOWN : EXCUSE_NONE;
    check->waiver = waiver ? (uint32_t)(waiver - gate->waivers.items) : 0;
}

static void lower(Excuse *least, Excuse excuse, size_t *seen)
{
    if (!(*seen)++ || excuse < *least)
        *least = excuse;
}

static void excuse_step(Gate *gate, StepResult *step)
{
    step->checks = ARENA_COPY(&gate->arena, step->checks, step->check_count);
    for (size_t i = 0, seen = 0; i < step->check_count; i++) {
        if (step->checks[i].verdict != VERDICT_FAIL)
            continue;
        excuse_check(gate, step, &step->checks[i]);
        lower(&step->excuse, step->checks[i].excuse, &seen);
    }
}

static void excuse_steps(Gate *gate)
{
    Result *result = &gate->copy;
    result->steps = ARENA_COPY(&gate->arena, result->steps, result->step_count);
    for (size_t i = 0, seen = 0; i < result->step_count; i++) {
        StepResult *step = &result->steps[i];
        gate->doubt |= step->verdict == VERDICT_INCONCLUSIVE;
        if (step->verdict != VERDICT_FAIL)
            continue;
        excuse_step(gate, step);
        lower(&result->excuse, step->excuse, &seen);
    }
}

static const Result *with_excuses(Gate *gate, const Result *original)
{
    Result *result = &gate->copy;
    arena_reset(&gate->arena);
    *result = *original;
    result->waivers = gate->waivers.items;
    result->compared = gate->options->baseline != NULL;
    if (result->compared)
        baseline_add_passes(&gate->baseline, result);
    if (result->verdict == VERDICT_FAIL)
        excuse_steps(gate);
    result->findings = ARENA_COPY(&gate->arena, result->findings, result->finding_count);
    for (size_t i = 0; i < result->finding_count; i++)
        result->findings[i].waiver =
            waivers_use_for_finding(&gate->waivers, result, &result->findings[i]);
    return result;
}

const Result *gate_add(Gate *gate, const Result *result)
{
    if (gate->waivers.count || gate->options->baseline)
        result = with_excuses(gate, result);
    if (result->procedure)
        strike_off(gate, result->procedure->id);
    Run *totals = &gate->totals;
    totals->passed += result->verdict == VERDICT_PASS;
    totals->failed += result->verdict == VERDICT_FAIL;
    totals->inconclusive += result->verdict == VERDICT_INCONCLUSIVE;
    totals->health[result->outcome.health] += !result->continues;
    totals->waived += result->excuse == EXCUSE_WAIVED;
    totals->known += result->excuse == EXCUSE_KNOWN;
    for (size_t i = 0; i < result->finding_count; i++)
        totals->findings += !result->findings[i].waiver;
    return result;
}

static void add_notice(Record *record, Buffer *sentence)
{
    if (sentence->length)
        record_notice(record, buffer_slice(sentence));
    buffer_truncate(sentence, 0);
}

static void add_notices(Gate *gate, Record *record)
{
    Buffer sentence = {0};
    for (size_t i = 0; i < gate->missing_count; i++) {
        buffer_printf(&sentence, "%s is expected, and no trace holds it", gate->missing[i]);
        add_notice(record, &sentence);
    }
    for (size_t i = 0; i < gate->waivers.count; i++) {
        waivers_notice(&gate->waivers, i, &sentence);
        add_notice(record, &sentence);
    }
    if (gate->baseline.full)
        buffer_printf(&sentence, "new failures past the limit of %d fields are not listed",
                      BASELINE_FIELD_LIMIT);
    add_notice(record, &sentence);
    buffer_free(&sentence);
}

static bool fails(const Run *run)
{
    return run->missing_count ||
           (run->fail_on & FAIL_ON_VERDICTS && run->failed > run->waived + run->known) ||
           (run->fail_on & FAIL_ON_FINDINGS && run->findings) ||
           (run->fail_on & FAIL_ON_OUTCOME &&
            (run->health[HEALTH_FAILED] || run->health[HEALTH_IMPAIRED]));
}

static bool is_in_doubt(const Gate *gate, const Run *run)
{
    return (run->fail_on & FAIL_ON_VERDICTS && (run->inconclusive || gate->doubt)) ||
           (run->fail_on & FAIL_ON_OUTCOME && run->health[HEALTH_UNKNOWN]);
}

static int exit_status(const Gate *gate, const Run *run)
{
    bool complete = !run->partial;
    for (size_t i = 0; i < run->input_count; i++) {
        if (input_is_unreadable(run->inputs[i]))
            return EXIT_TROUBLE;
        complete &= input_is_complete(run->inputs[i]);
    }
    bool judging = gate->options->view == VIEW_REPORT || gate->options->view == VIEW_CERTIFICATION;
    if (judging && fails(run))
        return EXIT_FAIL;
    if (!complete || !(run->passed || run->failed || run->inconclusive))
        return EXIT_INCONCLUSIVE;
    return judging && is_in_doubt(gate, run) ? EXIT_INCONCLUSIVE : EXIT_PASS;
}

Run gate_finish(Gate *gate, Record *record, bool partial)
{
    Run *run = &gate->totals;
    run->partial = partial;
    run->fail_on = gate->options->fail_on;
    run->waivers = gate->waivers.items;
    run->waiver_count = gate->waivers.count;
    run->comparison = gate->options->baseline ? baseline_compare(&gate->baseline) : NULL;
    run->missing = gate->missing;
    run->missing_count = gate->missing_count;
    add_notices(gate, record);
    record_fill(record, run);
    run->exit_status = exit_status(gate, run);
    return *run;
}

void gate_free(Gate *gate)
{
    if (!gate)
        return;
    waivers_free(&gate->waivers);
    baseline_free(&gate->baseline);
    arena_free(&gate->arena);
    free((void *)gate->missing);
    free(gate);
}
