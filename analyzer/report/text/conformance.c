/* The verdicts of one call in brief: each failed field and each finding once, with its places. */
#include "report/text/conformance.h"

#include <inttypes.h>

#include "report/describe.h"
#include "report/difference.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/ladder/ladder.h"
#include "report/names.h"

enum { FAULT_LIMIT = 1000, SHOWN_PLACES = 4, VALUE_WIDTH = 160 };
enum { PLACES, RANK }; /* the counts of a fault */
enum { RANK_FAILS, RANK_EXCUSED, RANK_DOUBT, RANK_COUNT };

/* The data of a fault's counter. */
typedef struct {
    const char *description, *places, *source, *line, *excuse;
    const char *last_step; /* of `places` */
} FaultTexts;

static void add_value(Buffer *out, Slice value, Slice other)
{
    Buffer part = {0};
    add_differing_part(&part, slice_trim(value), other);
    buffer_add_char(out, '"');
    add_shortened(out, buffer_slice(&part), VALUE_WIDTH);
    buffer_add_char(out, '"');
    buffer_free(&part);
}

static void describe_fault(Buffer *out, const Check *check, bool has_message)
{
    buffer_add_string(out, check->requirement->field);
    if (!has_message && check->reason) {
        buffer_printf(out, ": %s", check->reason);
        return;
    }
    Slice first_word = check->found;
    if (check->line == 1 &&
        slice_equal(slice_next_word(&first_word), slice_of(check->requirement->field))) {
        buffer_add(out, SLICE(" was sent"));
    } else if (slice_trim(check->found).length) {
        buffer_add(out, SLICE(" is "));
        add_value(out, check->found, check->wanted);
    } else {
        buffer_add_string(out, check->found.data ? " is empty" : " is missing");
    }
    buffer_printf(out, "; expected %s", check->requirement->expected);
    if (check->wanted.length) {
        buffer_add(out, SLICE(": "));
        add_value(out, check->wanted, check->found);
    }
    if (check->reason)
        buffer_printf(out, "; %s", check->reason);
}

static const char *take(Counters *faults, Buffer *text)
{
    const char *kept = arena_string(&faults->arena, buffer_slice(text));
    buffer_truncate(text, 0);
    return kept;
}

static void describe_excuse(Buffer *out, const Result *result, const Check *check)
{
    if (check->excuse == EXCUSE_WAIVED) {
        buffer_add(out, SLICE("waived: "));
        describe_waiver(out, &result->waivers[check->waiver]);
    } else if (result->compared && check->verdict == VERDICT_FAIL) {
        buffer_add_string(out,
                          check->excuse ? "known from the baseline" : "new since the baseline");
    }
}

static FaultTexts *texts_of(Conformance *conformance, const Result *result, const StepResult *step,
                            const Check *check)
{
    Counters *faults = &conformance->faults;
    Buffer *text = &conformance->text;
    FaultTexts *texts = ARENA_NEW(&faults->arena, FaultTexts, 1);
    texts->description = take(faults, text);
    if (!check)
        return texts;
    describe_source(text, check->requirement->source, check->requirement->mark);
    texts->source = take(faults, text);
    const ResultMessage *message = result_message(result, step->message_index);
    /* A value that is there has been quoted already. */
    if (message && !check->found.length)
        add_shortened(text, message_line(message, check->line), VALUE_WIDTH);
    texts->line = take(faults, text);
    describe_excuse(text, result, check);
    texts->excuse = take(faults, text);
    return texts;
}

static void add_place(Conformance *conformance, FaultTexts *texts, const Result *result,
                      const StepResult *step, uint32_t line, bool differs)
{
    Buffer *text = &conformance->text;
    const ResultMessage *message = result_message(result, step->message_index);
    if (result->continues && result->procedure)
        buffer_printf(text, "%s ", result->procedure->id);
    buffer_printf(text, "step %s %s", step->id, step->message);
    bool same_step = texts->last_step && strcmp(texts->last_step, text->data) == 0 && message &&
                     message_line_number(message, line);
    texts->last_step = take(&conformance->faults, text);
    buffer_add_string(text, texts->places);
    if (same_step) {
        buffer_printf(text, " and line %" PRIu32, message_line_number(message, line));
    } else {
        buffer_printf(text, "%s%s%s", texts->places ? "; " : "", texts->last_step,
                      message ? ", " : "");
        if (message)
            format_place(text, message, line);
    }
    buffer_add_string(text, differs ? ", with another value" : "");
    texts->places = take(&conformance->faults, text);
}

/* `check` is NULL for a step that only has a reason. */
static void add_fault(Conformance *conformance, const Result *result, const StepResult *step,
                      const Check *check)
{
    Excuse excuse = check ? check->excuse : EXCUSE_NONE;
    uint64_t rank = step->verdict != VERDICT_FAIL ? RANK_DOUBT : excuse ? RANK_EXCUSED : RANK_FAILS;
    const char *const kinds[RANK_COUNT] = {"", EXCUSE_NAMES[excuse], "doubt"};
    Slice key = counters_key(&conformance->key, check ? check->requirement->field : step->reason,
                             slice_of(kinds[rank]), check ? check->requirement->expected : NULL);
    Counter *row = counters_get(&conformance->faults, key, FAULT_LIMIT);
    if (!row || row->counts[PLACES]++ >= SHOWN_PLACES)
        return;
    if (check)
        describe_fault(&conformance->text, check, step->message_index != NO_MESSAGE);
    else
        buffer_add_string(&conformance->text, step->reason);
    FaultTexts *texts = row->data;
    bool differs = texts && strcmp(texts->description, buffer_slice(&conformance->text).data) != 0;
    if (!texts) {
        row->data = texts = texts_of(conformance, result, step, check);
        row->counts[RANK] = rank;
        buffer_add(&conformance->likeness, check ? key : slice_of(step->id));
    }
    buffer_truncate(&conformance->text, 0);
    add_place(conformance, texts, result, step, check ? check->line : 0, differs);
}

static void add_step(Conformance *conformance, const Result *result, const StepResult *step)
{
    bool told = false;
    for (size_t i = 0; i < step->check_count; i++) {
        if (step->checks[i].verdict == step->verdict) {
            add_fault(conformance, result, step, &step->checks[i]);
            told = true;
        }
    }
    if (!told && step->reason)
        add_fault(conformance, result, step, NULL);
}

static bool has_unexercised(const Result *result)
{
    for (size_t i = 0; i < result->step_count; i++)
        if (result->steps[i].unexercised)
            return true;
    return false;
}

static void add_verdict(Conformance *conformance, const Result *result)
{
    const ProcedureInfo *procedure = result->procedure;
    Buffer *phrase = &conformance->text;
    bool explains = result->verdict == VERDICT_INCONCLUSIVE ||
                    (result->verdict == VERDICT_PASS && has_unexercised(result));
    if (procedure)
        buffer_printf(phrase, "%s ", procedure->id);
    if (result->continues) {
        describe_kind(phrase, result);
        buffer_add_char(phrase, ' ');
    }
    buffer_add_string(phrase, result->verdict == VERDICT_FAIL
                                  ? describe_verdict(result->verdict, result->excuse)
                                  : VERDICT_NAMES[result->verdict]);
    buffer_add(&conformance->likeness, buffer_slice(phrase));
    if (procedure && procedure->coverage != COVERAGE_COMPLETE &&
        result->verdict != VERDICT_INCONCLUSIVE)
        buffer_printf(phrase, " (%s)", COVERAGE_TEXTS[procedure->coverage]);
    if (explains && result->summary)
        buffer_printf(phrase, ": %s", result->summary);
    if (result->misfit)
        buffer_printf(phrase, "; %s", result->misfit);
    if (result->verdict_leads && result->remark)
        buffer_printf(phrase, "; %s", result->remark);
    buffer_add_string(&conformance->verdicts, conformance->verdicts.length ? ". " : "");
    buffer_add(&conformance->verdicts, buffer_slice(phrase));
    buffer_truncate(phrase, 0);
    conformance->own_rules |= procedure && !strstr(procedure->spec, "34.229");
}

static void add_finding(Conformance *conformance, const Result *result, const Finding *finding)
{
    Slice key = counters_key(&conformance->key, finding->id, slice_of(PARTY_NAMES[finding->party]),
                             finding->waiver ? "waived" : NULL);
    Counter *row = counters_get(&conformance->findings, key, FAULT_LIMIT);
    if (row && !row->counts[PLACES]++) {
        buffer_add(&conformance->likeness, key);
        describe_finding(&conformance->text, result, finding);
        row->label = take(&conformance->findings, &conformance->text);
    }
}

void conformance_add(Conformance *conformance, const Result *result)
{
    add_verdict(conformance, result);
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        if (step->verdict == VERDICT_FAIL ||
            (step->verdict == VERDICT_INCONCLUSIVE && result->verdict_leads))
            add_step(conformance, result, step);
    }
    for (size_t i = 0; i < result->finding_count; i++)
        add_finding(conformance, result, &result->findings[i]);
}

static void write_fault(Page *page, size_t indent, const Counter *row)
{
    static const char *const LABELS[RANK_COUNT] = {"fails", "excused", "in doubt"};
    const FaultTexts *texts = row->data;
    buffer_printf(&page->phrase, "%s (%s", texts->description, texts->places);
    if (row->counts[PLACES] > SHOWN_PLACES)
        buffer_printf(&page->phrase, "; and %" PRIu64 " more", row->counts[PLACES] - SHOWN_PLACES);
    buffer_add_char(&page->phrase, ')');
    if (texts->source)
        buffer_printf(&page->phrase, " [%s]", texts->source);
    page_paragraph(page, indent, LABELS[row->counts[RANK]]);
    if (texts->line && *texts->line) {
        buffer_printf(&page->phrase, "> %s", texts->line);
        page_line(page, indent + LABEL_COLUMNS, STYLE_DIM);
    }
    buffer_add_string(&page->phrase, texts->excuse);
    page_paragraph(page, indent + LABEL_COLUMNS, "");
}

void conformance_write(Conformance *conformance, Page *page, size_t indent)
{
    buffer_add(&page->phrase, buffer_slice(&conformance->verdicts));
    page_paragraph(page, indent, conformance->own_rules ? "rules" : "34.229");
    /* What fails the job comes first. */
    for (uint64_t rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < conformance->faults.count; i++)
            if (conformance->faults.rows[i]->counts[RANK] == rank)
                write_fault(page, indent, conformance->faults.rows[i]);
    for (size_t i = 0; i < conformance->findings.count; i++) {
        const Counter *row = conformance->findings.rows[i];
        buffer_add_string(&page->phrase, row->label);
        if (row->counts[PLACES] > 1)
            buffer_printf(&page->phrase, " (and %" PRIu64 " more like it)",
                          row->counts[PLACES] - 1);
        page_paragraph(page, indent, "finding");
    }
    uint64_t left_out = conformance->faults.left_out + conformance->findings.left_out;
    if (left_out)
        buffer_printf(&page->phrase, "and %" PRIu64 " more, which -v shows", left_out);
    page_paragraph(page, indent + LABEL_COLUMNS, "");
}

void conformance_clear(Conformance *conformance)
{
    buffer_truncate(&conformance->verdicts, 0);
    buffer_truncate(&conformance->likeness, 0);
    counters_clear(&conformance->faults);
    counters_clear(&conformance->findings);
    conformance->own_rules = false;
}

void conformance_free(Conformance *conformance)
{
    buffer_free(&conformance->verdicts);
    buffer_free(&conformance->likeness);
    buffer_free(&conformance->key);
    buffer_free(&conformance->text);
    counters_free(&conformance->faults);
    counters_free(&conformance->findings);
}
