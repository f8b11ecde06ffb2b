/* A ladder drawn in characters. */
#include "report/ladder/text_ladder.h"

#include "report/escape.h"
#include "report/format.h"
#include "report/names.h"

enum { TIME_WIDTH = 9, FRAME_WIDTH = 6, STEP_WIDTH = 5 };
enum { MARGIN = TIME_WIDTH + FRAME_WIDTH + STEP_WIDTH + 4 };
/* From one lifeline to the next: of two, of three, and of more. */
enum { WIDE_GAP = 41, MIDDLE_GAP = 30, NARROW_GAP = 22 };

static size_t gap_of(const Ladder *ladder)
{
    size_t count = ladder->columns.count;
    return count == 2 ? WIDE_GAP : count == 3 ? MIDDLE_GAP : NARROW_GAP;
}

static void add_repeated(Buffer *out, char c, size_t count)
{
    memset(buffer_reserve(out, count), c, count);
    buffer_commit(out, count);
}

/* Appends page->phrase, escaped and in at most `width` characters, and empties it. */
static void take_phrase(Page *page, Buffer *out, size_t width)
{
    Buffer escaped = {0};
    escape_terminal(&escaped, buffer_slice(&page->phrase));
    add_shortened(out, buffer_slice(&escaped), width);
    buffer_free(&escaped);
    buffer_truncate(&page->phrase, 0);
}

void page_step_verdict(Page *page, Verdict verdict, Excuse excuse)
{
    page_cell(page, page_verdict_style(verdict, excuse),
              slice_of(verdict == VERDICT_FAIL ? "FAIL" : verdict_words(verdict)), 0);
    if (excuse != EXCUSE_NONE)
        buffer_printf(page->out, " (%s)", EXCUSE_NAMES[excuse]);
}

/* Each name starts on its lifeline. */
static void write_names(Page *page, const Ladder *ladder, bool addresses)
{
    size_t gap = gap_of(ladder);
    Buffer line = {0};
    for (size_t i = 0; i < ladder->columns.count; i++) {
        const Column *column = &ladder->columns.items[i];
        buffer_add_string(&page->phrase, addresses ? column->address : column->role);
        if (!page->phrase.length)
            continue;
        add_repeated(&line, ' ', i * gap - utf8_count(buffer_slice(&line)));
        take_phrase(page, &line, i + 1 < ladder->columns.count ? gap - 1 : ENDPOINT_TEXT_SIZE);
    }
    if (line.length) {
        page_blanks(page, addresses ? MARGIN : 2);
        page_cell(page, addresses ? STYLE_DIM : STYLE_BOLD, buffer_slice(&line), 0);
    }
    if (line.length || !addresses)
        buffer_add_char(page->out, '\n');
    buffer_free(&line);
}

/* A long name is shortened, so that what follows it stays. */
static void add_label(Page *page, Buffer *out, const Rung *rung, size_t width)
{
    char suffix[32] = "";
    const ResultMessage *message = rung->message;
    int length = snprintf(suffix, sizeof(suffix), "%s",
                          message && message_has_sdp(message) ? " +SDP" : rung_absence(rung));
    if (message && message->repeats)
        snprintf(suffix + length, sizeof(suffix) - (size_t)length, " x%zu",
                 (size_t)message->repeats + 1);
    if (strlen(suffix) + 3 > width)
        *suffix = '\0';
    rung_label(&page->phrase, rung);
    take_phrase(page, out, width - strlen(suffix));
    buffer_add_string(out, suffix);
}

/* What lies between two lifelines that are `width` apart. */
static void write_arrow(Page *page, const Rung *rung, size_t width)
{
    Buffer label = {0};
    add_label(page, &label, rung, width - 5);
    size_t rest = width - 5 - utf8_count(buffer_slice(&label));
    char shaft = rung_is_missing(rung) ? '.' : '-';
    buffer_printf(page->out, "|%c", rung->to <= rung->from ? '<' : shaft);
    add_repeated(page->out, shaft, rest / 2);
    buffer_printf(page->out, " %s ", buffer_slice(&label).data);
    add_repeated(page->out, shaft, rest - rest / 2);
    buffer_printf(page->out, "%c", rung->to > rung->from ? '>' : shaft);
    buffer_free(&label);
}

static void write_lifelines(Page *page, const Ladder *ladder, const Rung *rung)
{
    size_t gap = gap_of(ladder);
    Span span = rung_span(ladder, rung);
    for (size_t i = 0; i + 1 < ladder->columns.count; i++) {
        if (i == span.first) {
            write_arrow(page, rung, span.count * gap);
            i += span.count - 1;
        } else {
            buffer_printf(page->out, "|%*s", (int)gap - 1, "");
        }
    }
    buffer_add_char(page->out, '|');
}

static void write_event(Page *page, const LadderEvent *event)
{
    buffer_add_string(page->out, event->failed ? "! " : ": ");
    if (event->sender)
        buffer_printf(&page->phrase, "%s -> %s  ", event->sender, event->receiver);
    buffer_add_string(&page->phrase, event->text);
    page_phrase(page, event->failed ? STYLE_BAD : STYLE_DIM);
}

static void write_margin(Page *page, const Rung *rung)
{
    Buffer cell = {0};
    if (rung->elapsed != TIME_UNKNOWN)
        format_seconds(&cell, rung->elapsed, 3);
    buffer_printf(page->out, "%*s %*.0zu", TIME_WIDTH, buffer_slice(&cell).data, FRAME_WIDTH,
                  (size_t)rung->frame);
    buffer_truncate(&cell, 0);
    escape_terminal(&cell, slice_of(rung->step ? rung->step->id : ""));
    buffer_printf(page->out, " %*s  ", STEP_WIDTH, buffer_slice(&cell).data);
    buffer_free(&cell);
}

static void write_rung(Page *page, const Ladder *ladder, const Rung *rung)
{
    write_margin(page, rung);
    if (rung->event.text)
        write_event(page, &rung->event);
    else
        write_lifelines(page, ladder, rung);
    if (rung->step) {
        page_blanks(page, 1);
        page_step_verdict(page, rung->step->verdict, rung->step->excuse);
    }
    if (rung->hop)
        buffer_printf(page->out, " hop %zu", rung->hop);
    if (rung_remark(rung))
        buffer_printf(&page->phrase, "  <== %s", rung_remark(rung));
    page_line(page, 0, STYLE_BOLD);
}

void page_ladder(Page *page, const Result *result, const Ladder *ladder)
{
    buffer_printf(&page->phrase, "%*s %*s %*s", TIME_WIDTH, "seconds", FRAME_WIDTH,
                  frame_noun(result), STEP_WIDTH, "step");
    page_phrase(page, STYLE_DIM);
    write_names(page, ladder, false);
    write_names(page, ladder, true);
    for (size_t i = 0; i < ladder->count; i++)
        if (rung_is_drawn(&ladder->rungs[i]))
            write_rung(page, ladder, &ladder->rungs[i]);
}
