/* `sipverdict show`: for each result a ladder, then its messages with the failed lines marked. */
#include "report/ladder/show.h"

#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/ladder/ladder.h"
#include "report/names.h"
#include "report/spool.h"
#include "report/text/page.h"

enum { TIME_WIDTH = 9, STEP_WIDTH = 5, ARROW_WIDTH = 40 };

#define BOLD "\033[1m"
#define DIM "\033[2m"
#define RED "\033[1;31m"
#define GREEN "\033[32m"
#define YELLOW "\033[33m"
#define CYAN "\033[36m"

static const char *const COLOURS[] = {
    [VERDICT_PASS] = GREEN,         [VERDICT_FAIL] = RED,        [VERDICT_INCONCLUSIVE] = YELLOW,
    [VERDICT_NOT_APPLICABLE] = DIM, [VERDICT_NOT_CHECKED] = DIM, [VERDICT_NOTE] = CYAN,
};

typedef struct {
    Writer writer;
    bool colour;
    Spool spool;
    Arena arena;
    Buffer raw, label;
} ShowWriter;

static void paint(ShowWriter *show, const char *colour)
{
    if (show->colour)
        buffer_add_string(&show->spool.text, colour);
}

static void unpaint(ShowWriter *show)
{
    paint(show, "\033[0m");
}

static void add_repeated(Buffer *out, char c, size_t count)
{
    memset(buffer_reserve(out, count), c, count);
    buffer_commit(out, count);
}

/* Appends `before` and the text, unless the text is absent. */
static void add_text(Buffer *out, const char *before, Slice text)
{
    if (!text.data)
        return;
    buffer_add_string(out, before);
    escape_terminal(out, text);
}

static void add_verdict(ShowWriter *show, Verdict verdict, Excuse excuse)
{
    Buffer *out = &show->spool.text;
    paint(show, COLOURS[verdict]);
    buffer_add_string(out, verdict == VERDICT_FAIL ? "FAIL" : verdict_words(verdict));
    unpaint(show);
    if (excuse != EXCUSE_NONE)
        buffer_printf(out, " (%s)", EXCUSE_NAMES[excuse]);
}

static void add_heading(ShowWriter *show, const Result *result)
{
    Buffer *out = &show->spool.text;
    const ProcedureInfo *procedure = result->procedure;
    add_verdict(show, result->verdict, result->excuse);
    paint(show, BOLD);
    add_text(out, "  ", slice_of(procedure ? procedure->id : result_kind_name(result)));
    unpaint(show);
    add_text(out, " ", slice_of(procedure ? procedure->title : "(no procedure)"));
    add_text(out, "\n  ", slice_of(result->summary));
    add_text(out, "\n  Outcome  ", slice_of(result->outcome.text));
    add_text(out, "\n  Remark   ", slice_of(result->remark));
    if (procedure && procedure->coverage != COVERAGE_COMPLETE)
        add_text(out, "\n  Rules    ", slice_of(COVERAGE_TEXTS[procedure->coverage]));
    add_text(out, "\n  Call-ID  ", result->call_id);
    add_text(out, "\n  From     ", result->from);
    add_text(out, "\n  To       ", result->to);
    add_text(out, "\n  UE       ", slice_of(result->ue));
    add_text(out, "\n  Device   ", result->device);
    add_text(out, "\n  Input    ", slice_of(result->input));
    buffer_add_string(out, "\n\n");
}

/* A long name is shortened, so that what follows it stays. Valid until `raw` next changes. */
static Slice arrow_label(ShowWriter *show, const Rung *rung)
{
    char suffix[32];
    int length = snprintf(suffix, sizeof(suffix), "%s",
                          !rung->message                   ? ", missing"
                          : message_has_sdp(rung->message) ? " +SDP"
                                                           : "");
    if (rung->message && rung->message->repeats)
        snprintf(suffix + length, sizeof(suffix) - (size_t)length, " x%zu",
                 (size_t)rung->message->repeats + 1);
    buffer_truncate(&show->raw, 0);
    rung_label(&show->raw, rung);
    buffer_truncate(&show->label, 0);
    escape_terminal(&show->label, buffer_slice(&show->raw));
    buffer_truncate(&show->raw, 0);
    add_shortened(&show->raw, buffer_slice(&show->label), ARROW_WIDTH - 6 - strlen(suffix));
    buffer_add_string(&show->raw, suffix);
    return buffer_slice(&show->raw);
}

static void add_arrow(ShowWriter *show, const Rung *rung)
{
    Buffer *out = &show->spool.text;
    Slice label = arrow_label(show, rung);
    size_t rest = ARROW_WIDTH - 4 - utf8_count(label);
    char shaft = rung->message ? '-' : '.';
    bool rightward = rung->sender == PARTY_UE;
    buffer_printf(out, "|%c", rightward ? shaft : '<');
    add_repeated(out, shaft, rest / 2);
    buffer_printf(out, " %.*s ", SLICE_ARGS(label));
    add_repeated(out, shaft, rest - rest / 2);
    buffer_printf(out, "%c|", rightward ? '>' : shaft);
}

static void add_rung(ShowWriter *show, const Rung *rung)
{
    Buffer *out = &show->spool.text;
    buffer_truncate(&show->raw, 0);
    if (rung->elapsed != TIME_UNKNOWN)
        format_seconds(&show->raw, rung->elapsed, 3);
    buffer_truncate(&show->label, 0);
    escape_terminal(&show->label, slice_of(rung->step ? rung->step->id : ""));
    buffer_printf(out, "%*s %*s  ", TIME_WIDTH, buffer_slice(&show->raw).data, STEP_WIDTH,
                  buffer_slice(&show->label).data);
    add_arrow(show, rung);
    if (rung->step) {
        buffer_add_char(out, ' ');
        add_verdict(show, rung->step->verdict, rung->step->excuse);
    }
    buffer_add_char(out, '\n');
}

static void add_ladder(ShowWriter *show, const Result *result, Ladder ladder)
{
    paint(show, DIM);
    buffer_printf(&show->spool.text, "%*s %*s  %-*s%*s", TIME_WIDTH, "seconds", STEP_WIDTH, "step",
                  ARROW_WIDTH / 2 + 1, ladder_party(result, PARTY_UE), ARROW_WIDTH / 2 + 1,
                  ladder_party(result, PARTY_NETWORK));
    unpaint(show);
    buffer_add_char(&show->spool.text, '\n');
    for (size_t i = 0; i < ladder.count; i++) {
        if (rung_is_drawn(&ladder.rungs[i]))
            add_rung(show, &ladder.rungs[i]);
        spool_settle(&show->spool);
    }
}

static Verdict mark_verdict(const LineMark *mark)
{
    return mark->check ? mark->check->verdict : VERDICT_NOTE;
}

static void add_mark(ShowWriter *show, const LineMark *mark)
{
    Buffer *out = &show->spool.text;
    const Check *check = mark->check;
    buffer_add_string(out, mark->line == NO_LINE ? "         ! " : "         ^ ");
    if (check) {
        add_verdict(show, check->verdict, check->excuse);
    } else {
        paint(show, CYAN);
        add_text(out, "finding ", slice_of(mark->finding->id));
        unpaint(show);
        buffer_add_string(out, mark->finding->waiver ? " (waived):" : ":");
    }
    buffer_truncate(&show->raw, 0);
    line_mark_describe(&show->raw, mark);
    add_text(out, " ", buffer_slice(&show->raw));
    buffer_truncate(&show->raw, 0);
    if (check)
        describe_source(&show->raw, check->requirement->source, check->requirement->mark);
    else
        describe_source(&show->raw, mark->finding->source, mark->finding->mark);
    add_text(out, "\n           ", buffer_slice(&show->raw));
    buffer_add_char(out, '\n');
}

static void add_line(ShowWriter *show, uint32_t number, Slice text, const LineMark *mark)
{
    Buffer *out = &show->spool.text;
    const char *sign = !mark ? "  " : mark_verdict(mark) == VERDICT_FAIL ? ">>" : " *";
    if (mark)
        paint(show, COLOURS[mark_verdict(mark)]);
    buffer_printf(out, "%s%6.0u |", sign, number);
    add_text(out, text.length ? " " : "", text);
    if (mark)
        unpaint(show);
    buffer_add_char(out, '\n');
}

static void add_lines(ShowWriter *show, const ResultMessage *message, LineMarks marks)
{
    size_t next = 0;
    Slice rest = message ? message->text : NO_SLICE;
    for (uint32_t line = 1; rest.length; line++) {
        bool marked = next < marks.count && marks.items[next].line == line;
        add_line(show, message_line_number(message, line), slice_next_line(&rest),
                 marked ? &marks.items[next] : NULL);
        while (next < marks.count && marks.items[next].line == line)
            add_mark(show, &marks.items[next++]);
    }
    if (message && message->cut)
        buffer_add_string(&show->spool.text, "         (the trace lacks the rest)\n");
    while (next < marks.count)
        add_mark(show, &marks.items[next++]);
}

static void add_message_heading(ShowWriter *show, const Result *result, const Rung *rung)
{
    Buffer *out = &show->spool.text;
    buffer_add_char(out, '\n');
    paint(show, BOLD);
    buffer_truncate(&show->raw, 0);
    if (rung->step)
        buffer_printf(&show->raw, "step %s: ", rung->step->id);
    rung_label(&show->raw, rung);
    add_text(out, "== ", buffer_slice(&show->raw));
    unpaint(show);
    buffer_printf(out, " from %s%s", ladder_party(result, rung->sender),
                  rung->message ? "" : ", missing");
    if (rung->step) {
        buffer_add_string(out, ": ");
        add_verdict(show, rung->step->verdict, rung->step->excuse);
        /* A failed step's check tells the reason. */
        if (rung->step->verdict != VERDICT_FAIL)
            add_text(out, "\n   ", slice_of(rung->step->reason));
    }
    if (rung->message) {
        buffer_truncate(&show->raw, 0);
        message_describe(&show->raw, result, rung->message);
        add_text(out, "\n   ", buffer_slice(&show->raw));
    }
    buffer_add_char(out, '\n');
}

static void add_loose_findings(ShowWriter *show, const Result *result)
{
    for (size_t i = 0; i < result->finding_count; i++)
        if (!result_message(result, result->findings[i].message_index))
            add_mark(show, &(LineMark){.finding = &result->findings[i], .line = NO_LINE});
}

static void show_add(Writer *writer, const Result *result)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    if (!spool_is_empty(&show->spool))
        buffer_add_string(&show->spool.text, "\n\n");
    /* A set-up has already shown the messages of its holds and its release. */
    bool shown = result->continues;
    Ladder ladder = ladder_build(result, &show->arena);
    add_heading(show, result);
    add_ladder(show, result, ladder);
    add_loose_findings(show, result);
    for (size_t i = 0; i < ladder.count; i++) {
        const Rung *rung = &ladder.rungs[i];
        LineMarks marks = rung_marks(rung, &show->arena);
        if (!rung_is_drawn(rung) || (shown && rung->message && !marks.count))
            continue;
        add_message_heading(show, result, rung);
        add_lines(show, rung->message, marks);
        spool_settle(&show->spool);
    }
    arena_reset(&show->arena);
}

static bool show_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    print_unread(out, run, show->colour);
    if (spool_is_empty(&show->spool))
        fputs("No call, registration or SMS to show.\n", out);
    if (run->partial)
        buffer_add_string(&show->spool.text, "\nPartial: the run was interrupted.\n");
    return spool_copy(&show->spool, out, error);
}

static void show_free(Writer *writer)
{
    ShowWriter *show = CONTAINER_OF(writer, ShowWriter, writer);
    spool_free(&show->spool);
    arena_free(&show->arena);
    buffer_free(&show->raw);
    buffer_free(&show->label);
    free(show);
}

Writer *show_writer_new(bool colour)
{
    ShowWriter *show = memory_zeroed(1, sizeof(*show));
    show->writer = (Writer){show_add, show_finish, show_free};
    show->colour = colour;
    return &show->writer;
}
