/* A row of the HTML report's lists. */
#include "report/html/row.h"

#include "report/describe.h"
#include "report/describe_call.h"
#include "report/format.h"
#include "report/html/badge.h"
#include "report/html/limits.h"
#include "report/html/links.h"
#include "report/html/markup.h"
#include "report/names.h"

static const char *procedure_name(const Result *result)
{
    return result->procedure ? result->procedure->id : "no procedure";
}

typedef struct {
    size_t counts[EXCUSE_WAIVED + 1];
    const StepResult *step; /* of the first that has the result's own excuse */
    const Check *check;
} Failures;

static Failures failures_of(const Result *result)
{
    Failures failures = {0};
    for (size_t s = 0; s < result->step_count; s++) {
        const StepResult *step = &result->steps[s];
        for (size_t i = 0; step->verdict == VERDICT_FAIL && i < step->check_count; i++) {
            const Check *check = &step->checks[i];
            if (check->verdict == VERDICT_FAIL && !failures.counts[check->excuse]++ &&
                check->excuse == result->excuse) {
                failures.step = step;
                failures.check = check;
            }
        }
    }
    return failures;
}

/* The summary names the first failure, which may be excused while a later one fails the job. */
static void add_reason(Buffer *out, const Result *result)
{
    Failures failures = failures_of(result);
    size_t own = failures.counts[result->excuse];
    if (!failures.check || own == failures.counts[EXCUSE_NONE] + failures.counts[EXCUSE_KNOWN] +
                                      failures.counts[EXCUSE_WAIVED]) {
        markup(out, " %s", result->summary);
        return;
    }
    markup(out, " step %s %s, ", failures.step->id, failures.step->message);
    panel_describe(out, &(LineMark){.check = failures.check,
                                    .absent = failures.step->message_index == NO_MESSAGE});
    if (own > 1)
        markup(out, " (and %zu more)", own - 1);
    for (Excuse excuse = result->excuse + 1; excuse <= EXCUSE_WAIVED; excuse++)
        if (failures.counts[excuse])
            markup(out, " <i class='tag %s'>also %zu %s</i>", EXCUSE_NAMES[excuse],
                   failures.counts[excuse], EXCUSE_NAMES[excuse]);
}

static void add_tags(Buffer *out, const Result *result)
{
    if (result->misfit)
        markup(out, " <em class='misfit'>%s</em>", result->misfit);
    if (result->finding_count) {
        markup(out, " <i class='tag'>");
        format_count(out, result->finding_count, "finding");
        markup(out, "</i>");
    }
}

static void add_verdict(Buffer *out, const Result *result)
{
    markup(out, "<span>%s ", procedure_name(result));
    if (result->continues)
        markup(out, "%s ", result_kind_name(result));
    badge_judgement(out, result, result->verdict, result->excuse);
    if (result->verdict == VERDICT_FAIL)
        add_reason(out, result);
    add_tags(out, result);
    markup(out, "</span> ");
}

static void add_call(Buffer *out, const Result *result)
{
    Buffer text = {0};
    describe_parties(&text, result, " → ");
    markup(out, "<b>#%" PRIu64 " %.*s</b> <small>", result->call_number,
           SLICE_ARGS(buffer_slice(&text)));
    buffer_truncate(&text, 0);
    describe_clock(&text, result);
    buffer_add_string(&text, text.length ? " · " : "");
    describe_service(&text, result);
    markup(out, "%.*s</small>", SLICE_ARGS(buffer_slice(&text)));
    buffer_free(&text);
}

static void add_head(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    const Outcome *outcome = &result->outcome;
    size_t start = out->length;
    markup(out, "<span>");
    if (result->verdict_leads) {
        badge_judgement(out, result, result->verdict, result->excuse);
        markup(out, "</span> <span><span class='title'><b>%s</b>", procedure_name(result));
        add_reason(out, result);
        add_tags(out, result);
        markup(out, "</span> <span class='call'>");
    } else {
        badge_health(out, outcome->health);
        markup(out, "</span> <span><span class='title'>");
    }
    add_call(out, result);
    if (outcome->cause)
        markup(out, " <i class='tag cause'>%s</i>", outcome->cause);
    markup(out, "</span> ");
    if (outcome->text && (!result->verdict_leads || !result->procedure))
        markup(out, "<span class='gist'>%.*s</span> ", SLICE_ARGS(first_sentence(outcome->text)));
    link_frames(out, start, entry);
}

/* A result with no ladder has no other place for its identities. */
static void add_foot(Buffer *out, const Entry *entry)
{
    const Result *result = entry->result;
    Buffer start = {0};
    describe_start(&start, result);
    markup(out, "<small class='origin'>%s · Call-ID %.*s", start.data, SLICE_ARGS(result->call_id));
    buffer_free(&start);
    const Slice facts[] = {result->device, slice_of(result->ue), result->from, result->to};
    for (size_t i = 0; i < (entry->detail == DETAIL_LINE ? COUNT_OF(facts) : 1); i++)
        if (facts[i].length)
            markup(out, " · %.*s", SLICE_ARGS(facts[i]));
    markup(out, "</small>");
}

static void add_keys(Buffer *out, const Result *result, size_t procedure)
{
    markup(out, "%s%zu %s", out->length ? "," : "", procedure, VERDICT_NAMES[result->verdict]);
    if (result->verdict == VERDICT_FAIL)
        markup(out, " %s", result->excuse == EXCUSE_NONE ? "new" : EXCUSE_NAMES[result->excuse]);
}

static bool needs_no_body(const Entry *entry)
{
    const Result *result = entry->result;
    return entry->detail == DETAIL_LINE && result->verdict == VERDICT_PASS &&
           !result->finding_count && result->outcome.party == PARTY_NONE;
}

static void add_sequel(Buffer *out, Entry *entry)
{
    const Result *result = entry->result;
    markup(out, "<details class='sequel' id='r%" PRIu64 "'%s><summary>", entry->number,
           result->verdict == VERDICT_FAIL ? " open" : "");
    badge_judgement(out, result, result->verdict, result->excuse);
    markup(out, " <b>%s %s</b></summary>", procedure_name(result), result_kind_name(result));
    entry_write(out, entry);
    markup(out, "</details>");
}

bool row_has_room(Row *row, const Result *result)
{
    bool room = row->count < (result->verdict == VERDICT_PASS ? 1 : 2) * (size_t)HTML_CALL_RESULTS;
    row->left_out += !room;
    return room;
}

size_t row_add(Row *row, Entry *entry, size_t procedure)
{
    const Result *result = entry->result;
    size_t before = row->body.length;
    bool first = !row->count++;
    if (first) {
        row->number = entry->number;
        row->call = result->continues ? 0 : result->call_number;
        row->detail = entry->detail;
        row->health = result->continues ? row->health : result->outcome.health;
    }
    row->novel |= entry->novel;
    add_keys(&row->keys, result, procedure);
    if (!result->verdict_leads)
        add_verdict(&row->verdicts, result);
    if (needs_no_body(entry) && !first)
        markup(&row->verdicts, "<i id='r%" PRIu64 "'></i>", entry->number);
    else if (!first)
        add_sequel(&row->body, entry);
    else if (!needs_no_body(entry))
        entry_write(&row->body, entry);
    /* Their links need the ladder. */
    if (first) {
        add_head(&row->head, entry);
        add_foot(&row->foot, entry);
    }
    return row->body.length - before;
}

void row_write(Buffer *out, const Row *row)
{
    bool opens = row->body.length;
    markup(out,
           "<%s id='r%" PRIu64 "' data-results='%s' data-device='%zu' data-health='%s' "
           "class='result'><%s",
           opens ? "details" : "div", row->number, row->keys.data, row->device,
           HEALTH_NAMES[row->health], opens ? "summary" : "div");
    if (row->call)
        markup(out, " id='call-%" PRIu64 "'", row->call);
    markup(out, " class='line'>");
    buffer_add(out, buffer_slice(&row->head));
    if (row->verdicts.length) {
        markup(out, "<span class='verdicts'>");
        buffer_add(out, buffer_slice(&row->verdicts));
        if (row->left_out)
            markup(out, "<span>and %zu more results, which are left out</span>", row->left_out);
        markup(out, "</span> ");
    }
    buffer_add(out, buffer_slice(&row->foot));
    markup(out, opens ? "</span></summary>" : "</span></div>");
    buffer_add(out, buffer_slice(&row->body));
    markup(out, opens ? "</details>\n" : "</div>\n");
}

void row_clear(Row *row)
{
    Buffer *const parts[] = {&row->keys, &row->head, &row->verdicts, &row->foot, &row->body};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_truncate(parts[i], 0);
    row->number = row->count = row->left_out = 0;
    row->novel = false;
}

void row_free(Row *row)
{
    Buffer *const parts[] = {&row->keys, &row->head, &row->verdicts, &row->foot, &row->body};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_free(parts[i]);
}
