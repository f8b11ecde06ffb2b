/* A whole trace at a glance. */
#include "report/glance.h"

#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/limits.h"

enum { SHOWN_DEVICES = 3, DEVICE_LENGTH = 80 };
enum { LAST_CALL = 1 }; /* the count that keeps one call from counting twice */

const char *const RANKING_TITLES[RANK_COUNT] = {
    [RANK_FIELDS] = "Commonest failed fields",
    [RANK_CAUSES] = "Commonest causes",
    [RANK_FINDINGS] = "Commonest findings",
};

/* Counts glance->label, and empties it. */
static void rank(Glance *glance, Ranking *ranking, const Result *result)
{
    Counter *row = counters_get(&ranking->labels, buffer_slice(&glance->label), GLANCE_ROW_LIMIT);
    if (row && row->counts[LAST_CALL] != glance->calls) {
        row->counts[LAST_CALL] = glance->calls;
        row->counts[0]++;
        buffer_add_char(&glance->label, '\0');
        buffer_add(&glance->label, utf8_take(result->device, DEVICE_LENGTH));
        row = counters_get(&ranking->devices, buffer_slice(&glance->label), GLANCE_ROW_LIMIT);
        if (row)
            row->counts[0]++;
    }
    buffer_truncate(&glance->label, 0);
}

static void rank_fields(Glance *glance, const Result *result, const StepResult *step)
{
    for (size_t i = 0; i < step->check_count; i++) {
        if (step->checks[i].verdict != VERDICT_FAIL)
            continue;
        describe_field(&glance->label, result->procedure->id, step_table_id(step),
                       step->checks[i].requirement->field);
        rank(glance, &glance->rankings[RANK_FIELDS], result);
    }
}

static void count_procedure(Glance *glance, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    Slice name = procedure ? slice_of(procedure->id) : SLICE("none fits");
    Counter *row = counters_get(&glance->procedures, name, GLANCE_ROW_LIMIT);
    if (!row)
        return;
    row->counts[result->verdict == VERDICT_PASS   ? GLANCE_PASS
                : result->verdict == VERDICT_FAIL ? GLANCE_FAIL
                                                  : GLANCE_INCONCLUSIVE]++;
    if (procedure)
        row->counts[GLANCE_COVERAGE] = procedure->coverage;
}

void glance_add(Glance *glance, const Result *result)
{
    glance->calls += !result->continues;
    figures_add(&glance->figures, result);
    count_procedure(glance, result);
    if (result->verdict == VERDICT_FAIL && result->procedure)
        for (size_t i = 0; i < result->step_count; i++)
            if (result->steps[i].verdict == VERDICT_FAIL)
                rank_fields(glance, result, &result->steps[i]);
    if (result->outcome.cause) {
        describe_cause(&glance->label, &result->outcome);
        rank(glance, &glance->rankings[RANK_CAUSES], result);
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        buffer_add_string(&glance->label, result->findings[i].id);
        rank(glance, &glance->rankings[RANK_FINDINGS], result);
    }
}

void glance_sort(Glance *glance)
{
    for (size_t i = 0; i < RANK_COUNT; i++) {
        counters_sort(&glance->rankings[i].labels);
        counters_sort(&glance->rankings[i].devices);
    }
}

static void add_share(Buffer *out, size_t before, Slice name, uint64_t count)
{
    if (before)
        buffer_add(out, SLICE(", "));
    buffer_add(out, name);
    buffer_add(out, SLICE(" ("));
    buffer_add_number(out, count);
    buffer_add_char(out, ')');
}

void glance_devices(Buffer *out, const Ranking *ranking, const Counter *label)
{
    Slice prefix = {label->key.data, label->key.length + 1};
    uint64_t left = label->counts[0];
    size_t shown = 0;
    for (size_t i = 0; i < ranking->devices.count && shown < SHOWN_DEVICES; i++) {
        const Counter *row = ranking->devices.rows[i];
        if (!slice_starts(row->key, prefix))
            continue;
        Slice device = slice_skip(row->key, prefix.length);
        add_share(out, shown++, device.length ? device : SLICE("unnamed device"), row->counts[0]);
        left -= row->counts[0];
    }
    if (left)
        add_share(out, shown, SLICE("other devices"), left);
}

uint64_t glance_rest(const Ranking *ranking)
{
    uint64_t rest = ranking->labels.left_out;
    for (size_t i = GLANCE_SHOWN_ROWS; i < ranking->labels.count; i++)
        rest += ranking->labels.rows[i]->counts[0];
    return rest;
}

void glance_free(Glance *glance)
{
    figures_free(&glance->figures);
    counters_free(&glance->procedures);
    for (size_t i = 0; i < RANK_COUNT; i++) {
        counters_free(&glance->rankings[i].labels);
        counters_free(&glance->rankings[i].devices);
    }
    buffer_free(&glance->label);
}
