/* The detail of one rung: its checks, and its message with the lines marked. */
#include "report/format.h"
#include "report/html/badge.h"
#include "report/html/limits.h"
#include "report/html/links.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

/* What needs attention comes first; passed checks keep the table's order. */
static const Verdict CHECK_ORDER[] = {VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_NOTE,
                                      VERDICT_PASS, VERDICT_NOT_CHECKED,  VERDICT_NOT_APPLICABLE};

void panel_describe(Buffer *out, const LineMark *mark)
{
    Buffer text = {0};
    line_mark_describe(&text, mark);
    markup(out, "%.*s", SLICE_ARGS(buffer_slice(&text)));
    buffer_free(&text);
}

static void add_counts(Buffer *out, const StepResult *step)
{
    static const char *const WORDS[] = {
        [VERDICT_PASS] = "passed",
        [VERDICT_FAIL] = "failed",
        [VERDICT_INCONCLUSIVE] = "inconclusive",
        [VERDICT_NOT_APPLICABLE] = "not applicable",
        [VERDICT_NOT_CHECKED] = "not checked",
        [VERDICT_NOTE] = "noted",
    };
    size_t counts[COUNT_OF(WORDS)] = {0};
    for (size_t i = 0; i < step->check_count; i++)
        counts[step->checks[i].verdict]++;
    const char *separator = " · ";
    for (size_t i = 0; i < COUNT_OF(CHECK_ORDER); i++) {
        if (!counts[CHECK_ORDER[i]])
            continue;
        markup(out, "%s%zu %s", separator, counts[CHECK_ORDER[i]], WORDS[CHECK_ORDER[i]]);
        separator = ", ";
    }
}

static void add_summary(Buffer *out, const Entry *entry, const Rung *rung)
{
    const StepResult *step = rung->step;
    markup(out, "<summary>");
    if (step)
        badge_verdict(out, step->verdict, step->excuse);
    else
        markup(out, "<b class='verdict outside'>no step</b>");
    Buffer label = {0};
    rung_label(&label, rung);
    markup(out, " <span><b>%s%s%s%.*s</b> <small>from %s", step ? "Step " : "",
           step ? step->id : "", step ? ": " : "", SLICE_ARGS(buffer_slice(&label)),
           ladder_party(entry->result, rung->sender));
    buffer_free(&label);
    if (rung->message) {
        markup(out, " · ");
        format_place(out, rung->message, 0);
    } else {
        markup(out, " · %s", step && step->unexercised ? "not exercised" : "not in the trace");
    }
    if (step)
        add_counts(out, step);
    if (rung->finding_count) {
        markup(out, " · ");
        format_count(out, rung->finding_count, "finding");
    }
    markup(out, "</small>");
    if (step && step->excuse == EXCUSE_NONE)
        part_excuse(out, entry->result, step->verdict, step->excuse);
    markup(out, "</span></summary>");
}

static void add_check(Buffer *out, const Entry *entry, const Rung *rung, const Check *check)
{
    markup(out, "<tr class='%s'><th scope='row'>", verdict_class(check->verdict, check->excuse));
    badge_judgement(out, entry->result, check->verdict, check->excuse);
    markup(out, " %s<small>", check->requirement->field);
    part_requirement(out, check->requirement);
    markup(out, "</small><td>");
    part_expected(out, check);
    markup(out, "<td>");
    size_t start = out->length;
    part_found(out, entry->result, check);
    if (check->reason)
        link_frames(out, start, entry);
    uint32_t number = rung->message ? message_line_number(rung->message, check->line) : 0;
    if (number && verdict_marks_line(check->verdict)) {
        markup(out, "<small><a href='#");
        entry_anchor(out, entry, rung);
        markup(out, "-line-%u'>line %u</a></small>", check->line, number);
    } else if (number) {
        markup(out, "<small>line %u</small>", number);
    }
}

/* Writes the checks that mark a line, or else the others. */
static void add_table(Buffer *out, const Entry *entry, const Rung *rung, bool marking)
{
    markup(out,
           "<table class='checks'><thead><tr><th>Field and source<th>Expected<th>Found<tbody>");
    for (size_t order = 0; order < COUNT_OF(CHECK_ORDER); order++) {
        if (verdict_marks_line(CHECK_ORDER[order]) != marking)
            continue;
        for (size_t i = 0; i < rung->step->check_count; i++)
            if (rung->step->checks[i].verdict == CHECK_ORDER[order])
                add_check(out, entry, rung, &rung->step->checks[i]);
    }
    markup(out, "</table>");
}

/* A failed step starts open, so its other checks, which can be a hundred, start folded. */
static void add_checks(Buffer *out, const Entry *entry, const Rung *rung)
{
    const StepResult *step = rung->step;
    size_t marking = 0;
    for (size_t i = 0; i < step->check_count; i++)
        marking += verdict_marks_line(step->checks[i].verdict);
    size_t others = entry->detail == DETAIL_FULL ? step->check_count - marking : 0;
    if (!marking && !others)
        return;
    markup(out, "<div>");
    if (marking)
        add_table(out, entry, rung, true);
    if (others) {
        markup(out, "<details class='others'%s><summary>",
               step->verdict == VERDICT_FAIL ? "" : " open");
        format_count(out, others, marking ? "other check" : "check");
        markup(out, "</summary>");
        add_table(out, entry, rung, false);
        markup(out, "</details>");
    }
    markup(out, "</div>");
}

static const char *mark_class(const LineMark *mark)
{
    return mark->check ? verdict_class(mark->check->verdict, mark->check->excuse) : "note";
}

static void add_mark(Buffer *out, const LineMark *mark)
{
    markup(out, "<p class='%s'>", mark_class(mark));
    if (mark->check)
        badge_verdict(out, mark->check->verdict, mark->check->excuse);
    markup(out, mark->check ? " " : "<b class='verdict'>finding</b> ");
    panel_describe(out, mark);
    markup(out, "</p>");
}

static void add_line(Buffer *out, const Entry *entry, const Rung *rung, uint32_t line, Slice text,
                     const LineMark *mark)
{
    uint32_t number = message_line_number(rung->message, line);
    markup(out, "<div");
    if (number)
        markup(out, " data-n='%u'", number);
    if (!mark) {
        markup(out, ">%.*s</div>", SLICE_ARGS(text));
        return;
    }
    markup(out, " class='%s' id='", mark_class(mark));
    entry_anchor(out, entry, rung);
    markup(out, "-line-%u'><mark>%.*s</mark></div>", line, SLICE_ARGS(text));
}

static void add_message(Buffer *out, const Entry *entry, const Rung *rung)
{
    LineMarks marks = rung_marks(rung, entry->arena);
    size_t next = 0;
    size_t skipped = 0;
    size_t start = out->length;
    markup(out, "<div class='message'>");
    Slice rest = rung->message->text;
    for (uint32_t line = 1; rest.length; line++) {
        Slice text = slice_next_line(&rest);
        bool marked = next < marks.count && marks.items[next].line == line;
        if (marked || (line <= HTML_MESSAGE_LINES && out->length - start < HTML_MESSAGE_BYTES))
            add_line(out, entry, rung, line, text, marked ? &marks.items[next] : NULL);
        else
            skipped++;
        while (next < marks.count && marks.items[next].line == line)
            add_mark(out, &marks.items[next++]);
    }
    if (skipped)
        markup(out, "<p class='omitted'>%zu unmarked lines are left out.</p>", skipped);
    if (rung->message->cut)
        markup(out, "<p class='omitted'>The trace lacks the rest of this message.</p>");
    while (next < marks.count)
        add_mark(out, &marks.items[next++]);
    markup(out, "</div>");
}

/* The anchor is inside the <details>, so that a browser opens it without a script. */
void panel_write(Buffer *out, const Entry *entry, const Rung *rung)
{
    const StepResult *step = rung->step;
    bool decides = step && step->verdict == VERDICT_FAIL && step->excuse == entry->result->excuse;
    markup(out, "<details class='step'%s>", decides ? " open" : "");
    add_summary(out, entry, rung);
    markup(out, "<div class='panel' id='");
    entry_anchor(out, entry, rung);
    markup(out, "'><p class='place'>");
    if (rung->message) {
        Buffer place = {0};
        message_describe(&place, entry->result, rung->message);
        markup(out, "%.*s · ", SLICE_ARGS(buffer_slice(&place)));
        buffer_free(&place);
    }
    markup(out, "<a href='#");
    entry_anchor(out, entry, rung);
    markup(out, "'>link</a> · <a href='#r%" PRIu64 "'>back to the ladder</a></p>", entry->number);
    size_t start = out->length;
    if (step && step->reason)
        markup(out, "<p class='reason'>%s</p>", step->reason);
    link_frames(out, start, entry);
    markup(out, "<div class='pair'>");
    if (step)
        add_checks(out, entry, rung);
    if (rung->message)
        add_message(out, entry, rung);
    markup(out, "</div></div></details>\n");
}
