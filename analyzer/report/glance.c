/* A whole trace at a glance. */
#include "report/glance.h"

#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/limits.h"
#include "report/names.h"

enum { SHOWN_DEVICES = 3, DEVICE_LENGTH = 80, EXAMPLE_LENGTH = 400 };
/* The further counts of a label. The first keeps one call from counting twice. */
enum { LAST_CALL = 1, IS_EXCUSED };

const char *const RANKING_TITLES[RANK_COUNT] = {
    [RANK_FIELDS] = "Commonest failed fields",
    [RANK_CAUSES] = "Commonest causes",
    [RANK_FINDINGS] = "Commonest findings",
};

/* Where a result shows what is counted, and what it says of it. */
typedef struct {
    uint64_t frame;
    Slice text;
    bool excused;
} Example;

static void set_example(Ranking *ranking, Counter *row, const Result *result, Example example)
{
    Buffer label = {0};
    buffer_add_string(&label, result->input);
    if (example.frame) {
        buffer_add_char(&label, ' ');
        format_frame(&label, result, example.frame);
    }
    if (example.text.length) {
        buffer_add(&label, SLICE(": "));
        add_shortened(&label, example.text, EXAMPLE_LENGTH);
    }
    row->first = result->call_number;
    row->label = arena_string(&ranking->labels.arena, buffer_slice(&label));
    row->counts[IS_EXCUSED] = example.excused;
    buffer_free(&label);
}

/* Counts glance->label, and empties it. */
static void rank(Glance *glance, Ranking *ranking, const Result *result, Example example)
{
    Counter *row = counters_get(&ranking->labels, buffer_slice(&glance->label), GLANCE_ROW_LIMIT);
    if (row && !row->label)
        set_example(ranking, row, result, example);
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
        Excuse excuse = step->checks[i].excuse;
        if (excuse != EXCUSE_NONE)
            buffer_printf(&glance->label, " (%s)", EXCUSE_NAMES[excuse]);
        const ResultMessage *message = result_message(result, step->message_index);
        rank(glance, &glance->rankings[RANK_FIELDS], result,
             (Example){message ? message->frame : 0, .excused = excuse != EXCUSE_NONE});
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
    glance->verdict_leads |= result->verdict_leads;
    glance->has_devices |= result->device.length > 0;
    glance->has_procedures |= result->procedure != NULL;
    figures_add(&glance->figures, result);
    if (result->kind != KIND_TEST)
        count_procedure(glance, result);
    test_table_add(&glance->tests, result);
    if (result->verdict == VERDICT_FAIL && result->procedure)
        for (size_t i = 0; i < result->step_count; i++)
            if (result->steps[i].verdict == VERDICT_FAIL)
                rank_fields(glance, result, &result->steps[i]);
    if (result->outcome.cause) {
        describe_cause(&glance->label, &result->outcome);
        rank(glance, &glance->rankings[RANK_CAUSES], result,
             (Example){result->outcome.frame, first_sentence(result->outcome.text), false});
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        const Finding *finding = &result->findings[i];
        buffer_add_string(&glance->label, finding->id);
        rank(glance, &glance->rankings[RANK_FINDINGS], result,
             (Example){finding->frame, slice_of(finding->text), false});
    }
}

bool glance_would_quote(Glance *glance, const Result *result)
{
    bool first = false;
    if (result->outcome.cause) {
        describe_cause(&glance->label, &result->outcome);
        first = !counters_find(&glance->rankings[RANK_CAUSES].labels, buffer_slice(&glance->label));
        buffer_truncate(&glance->label, 0);
    }
    for (size_t i = 0; i < result->finding_count; i++)
        first |= !counters_find(&glance->rankings[RANK_FINDINGS].labels,
                                slice_of(result->findings[i].id));
    return first;
}

static void put_excused_last(Counters *labels)
{
    Counter **excused = ARENA_NEW(&labels->arena, Counter *, labels->count + 1);
    size_t kept = 0;
    size_t moved = 0;
    for (size_t i = 0; i < labels->count; i++)
        *(labels->rows[i]->counts[IS_EXCUSED] ? &excused[moved++] : &labels->rows[kept++]) =
            labels->rows[i];
    for (size_t i = 0; i < moved; i++)
        labels->rows[kept + i] = excused[i];
}

void glance_sort(Glance *glance)
{
    test_table_sort(&glance->tests);
    for (size_t i = 0; i < RANK_COUNT; i++) {
        counters_sort(&glance->rankings[i].labels);
        put_excused_last(&glance->rankings[i].labels);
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
    test_table_free(&glance->tests);
    for (size_t i = 0; i < RANK_COUNT; i++) {
        counters_free(&glance->rankings[i].labels);
        counters_free(&glance->rankings[i].devices);
    }
    buffer_free(&glance->label);
}
