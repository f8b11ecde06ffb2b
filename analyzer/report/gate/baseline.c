/* Compares a run with saved results by procedure, step and field. */
#include "report/gate/baseline.h"

#include "report/describe.h"
#include "report/limits.h"
#include "report/saved/saved.h"

/* The counts of a field's row. A step's row only has PASSED: the times that it was judged whole. */
enum { BEFORE, NOW, PASSED, UNJUDGED };

static Slice key_of(Baseline *baseline, const Result *result, const StepResult *step,
                    const Check *check)
{
    return counters_key(&baseline->key, result->procedure ? result->procedure->id : "",
                        step_table_id(step), check ? check->requirement->field : NULL);
}

static Counter *count_failure(Baseline *baseline, Slice key, size_t side)
{
    Counter *row = counters_get(&baseline->fields, key, BASELINE_FIELD_LIMIT);
    if (row)
        row->counts[side]++;
    baseline->full |= !row;
    return row;
}

static void add_old_result(void *context, const Result *result)
{
    Baseline *baseline = context;
    for (size_t s = 0; s < result->step_count; s++) {
        const StepResult *step = &result->steps[s];
        for (size_t c = 0; step->verdict == VERDICT_FAIL && c < step->check_count; c++)
            if (step->checks[c].verdict == VERDICT_FAIL &&
                count_failure(baseline, key_of(baseline, result, step, &step->checks[c]), BEFORE))
                counters_get(&baseline->steps, key_of(baseline, result, step, NULL), SIZE_MAX);
    }
}

bool baseline_load(Baseline *baseline, const char *path, Error *error)
{
    SavedSink sink = {.context = baseline, .result = add_old_result};
    SavedFlags flags = {0};
    Error cause;
    baseline->comparison.path = path;
    if (!saved_read(path, &sink, &flags, &cause))
        return error_set(error, "%s: %s", path, cause.text);
    return !baseline->full || error_set(error, "%s: more than the limit of %d failed fields", path,
                                        BASELINE_FIELD_LIMIT);
}

bool baseline_add_failure(Baseline *baseline, const Result *result, const StepResult *step,
                          const Check *check)
{
    Counter *row = count_failure(baseline, key_of(baseline, result, step, check), NOW);
    return row && row->counts[BEFORE];
}

void baseline_add_passes(Baseline *baseline, const Result *result)
{
    for (size_t s = 0; baseline->steps.count && s < result->step_count; s++) {
        const StepResult *step = &result->steps[s];
        Counter *row = counters_find(&baseline->steps, key_of(baseline, result, step, NULL));
        if (!row)
            continue;
        row->counts[PASSED] += step->verdict == VERDICT_PASS;
        for (size_t c = 0; c < step->check_count; c++) {
            row =
                counters_find(&baseline->fields, key_of(baseline, result, step, &step->checks[c]));
            if (row)
                row->counts[step->checks[c].verdict == VERDICT_PASS ? PASSED : UNJUDGED]++;
        }
    }
}

static FieldChanges *group_of(Baseline *baseline, const Counter *row, const FieldChange *change)
{
    Comparison *comparison = &baseline->comparison;
    if (change->now)
        return change->before ? &comparison->known : &comparison->added;
    /* Some checks, such as that of a missing message, exist only while they fail. */
    Slice step_key = slice_take(row->key, (size_t)(change->field - change->procedure));
    const Counter *step = counters_find(&baseline->steps, step_key);
    bool gone = !row->counts[UNJUDGED] && step && step->counts[PASSED];
    return row->counts[PASSED] || gone ? &comparison->fixed : &comparison->untested;
}

const Comparison *baseline_compare(Baseline *baseline)
{
    for (size_t i = 0; i < baseline->fields.count; i++) {
        const Counter *row = baseline->fields.rows[i];
        FieldChange change = {
            .procedure = row->key.data, .before = row->counts[BEFORE], .now = row->counts[NOW]};
        change.step = change.procedure + strlen(change.procedure) + 1;
        change.field = change.step + strlen(change.step) + 1;
        FieldChanges *group = group_of(baseline, row, &change);
        FieldChange *items = (FieldChange *)group->items;
        *ARENA_APPEND(&baseline->fields.arena, items, group->count) = change;
        group->items = items;
    }
    return &baseline->comparison;
}

void baseline_free(Baseline *baseline)
{
    counters_free(&baseline->fields);
    counters_free(&baseline->steps);
    buffer_free(&baseline->key);
}
