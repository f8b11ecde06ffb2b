/* The ladder as a table, whose rows wrap on a phone and break between printed pages. A lifeline is
 * the left edge of a cell. Each arrow is also a character, for a screen reader and for a server
 * whose policy blocks the style sheet, as Jenkins does. */
#include "report/format.h"
#include "report/html/badge.h"
#include "report/html/links.h"
#include "report/html/markup.h"

static void add_head(Buffer *out, const Entry *entry)
{
    const Columns *columns = &entry->ladder.columns;
    markup(out, "<thead><tr><th class='time'>seconds<th class='frame'>%s<th class='number'>step",
           frame_noun(entry->result));
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->items[i];
        markup(out, "<th class='node'><div>%s<small>%s</small></div>", column->role,
               column->address);
    }
    markup(out, "<tbody>");
}

static void add_margin(Buffer *out, const Rung *rung)
{
    markup(out, "<td class='time'>");
    if (rung->elapsed != TIME_UNKNOWN)
        format_seconds(out, rung->elapsed, rung->elapsed < 100 * SECOND ? 3 : 1);
    markup(out, "<td class='frame'>");
    if (rung->frame)
        markup(out, "%" PRIu64, rung->frame);
    markup(out, "<td class='number'>%s", rung->step ? rung->step->id : "");
}

static void add_remark(Buffer *out, const Rung *rung)
{
    if (rung_remark(rung))
        markup(out, " <i class='remark'>%s</i>", rung_remark(rung));
}

static void add_label(Buffer *out, const Entry *entry, const Rung *rung)
{
    bool linked = entry_has_panel(entry, rung);
    markup(out, linked ? "<a class='label' href='#" : "<span class='label");
    if (linked)
        entry_anchor(out, entry, rung);
    Buffer label = {0};
    rung_label(&label, rung);
    markup(out, "'>%.*s", SLICE_ARGS(buffer_slice(&label)));
    buffer_free(&label);
    markup(out, "%s", rung_absence(rung));
    if (rung->message && message_has_sdp(rung->message))
        markup(out, " <small>SDP</small>");
    if (rung->message && rung->message->repeats)
        markup(out, " <b>×%zu</b>", (size_t)rung->message->repeats + 1);
    if (rung->hop)
        markup(out, " <small>hop %zu</small>", rung->hop);
    add_remark(out, rung);
    markup(out, linked ? "</a>" : "</span>");
}

static void add_arrow(Buffer *out, const Entry *entry, const Rung *rung)
{
    Span span = rung_span(&entry->ladder, rung);
    bool rightward = rung->to > rung->from;
    for (size_t i = 0; i < span.first; i++)
        markup(out, "<td>");
    markup(out, "<td class='%s' colspan='%zu'><u>%s </u>", rightward ? "rightward" : "leftward",
           span.count, rightward ? "→" : "←");
    add_label(out, entry, rung);
    for (size_t i = span.first + span.count; i + 1 < entry->ladder.columns.count; i++)
        markup(out, "<td>");
    markup(out, "<td class='word'>");
    if (rung->step)
        badge_verdict(out, rung->step->verdict, rung->step->excuse);
}

static void add_event(Buffer *out, const Entry *entry, const Rung *rung)
{
    markup(out, "<td class='told' colspan='%zu'>", entry->ladder.columns.count);
    if (rung->event.sender)
        markup(out, "<b>%s → %s</b> ", rung->event.sender, rung->event.receiver);
    markup(out, "%s", rung->event.text);
    add_remark(out, rung);
}

static const char *rung_class(const Rung *rung)
{
    if (rung->event.text)
        return rung->event.failed ? "event fail" : "event";
    return rung->step ? verdict_class(rung->step->verdict, rung->step->excuse) : "outside";
}

static void add_rung(Buffer *out, const Entry *entry, const Rung *rung)
{
    bool broke =
        rung->first_sign || (rung->ends_call && entry->result->outcome.health == HEALTH_FAILED);
    markup(out, "<tr class='rung %s%s%s%s'", rung_class(rung),
           rung_is_missing(rung) ? " missing" : "", rung->ends_call ? " ends" : "",
           broke ? " broke" : "");
    if (entry_rung_of_frame(entry, rung->frame) == rung)
        markup(out, " id='r%" PRIu64 "-frame-%" PRIu64 "'", entry->number, rung->frame);
    markup(out, ">");
    add_margin(out, rung);
    if (rung->event.text)
        add_event(out, entry, rung);
    else
        add_arrow(out, entry, rung);
}

void diagram_write(Buffer *out, const Entry *entry)
{
    markup(out, "<div class='diagram'><table class='ladder' aria-label='Ladder diagram'>");
    add_head(out, entry);
    for (size_t i = 0; i < entry->ladder.count; i++)
        if (rung_is_drawn(&entry->ladder.rungs[i]))
            add_rung(out, entry, &entry->ladder.rungs[i]);
    markup(out, "</table></div>");
}
