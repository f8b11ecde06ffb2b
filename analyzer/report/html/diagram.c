/* Horizontal positions are percentages and there is no viewBox, so the ladder fits any width while
 * its text keeps its size. The few presentation attributes keep it legible where a server's policy
 * blocks the style sheet, as Jenkins does. */
#include "report/format.h"
#include "report/html/entry.h"
#include "report/html/markup.h"
#include "report/names.h"

enum { HEAD_HEIGHT = 30, RUNG_HEIGHT = 30, TEXT_Y = 15, ARROW_Y = 21, BESIDE_Y = 22 };
enum { TIME_X = 14, STEP_X = 19, LEFT_X = 24, MIDDLE_X = 50, RIGHT_X = 76 };

static const char *const SIGNS[] = {
    [VERDICT_PASS] = "✓",           [VERDICT_FAIL] = "✗",        [VERDICT_INCONCLUSIVE] = "?",
    [VERDICT_NOT_APPLICABLE] = "–", [VERDICT_NOT_CHECKED] = "○", [VERDICT_NOTE] = "•",
};

static void add_label(Buffer *out, const Rung *rung, unsigned top)
{
    Buffer label = {0};
    rung_label(&label, rung);
    markup(out, "<text class='label' x='%u%%' y='%u'>%.*s", MIDDLE_X, top + TEXT_Y,
           SLICE_ARGS(buffer_slice(&label)));
    buffer_free(&label);
    if (!rung->message)
        markup(out, ", missing");
    else if (message_has_sdp(rung->message))
        markup(out, "<tspan class='sdp'> SDP</tspan>");
    if (rung->message && rung->message->repeats)
        markup(out, "<tspan class='repeats'> ×%zu</tspan>", (size_t)rung->message->repeats + 1);
    markup(out, "</text>");
}

static void add_rung(Buffer *out, const Entry *entry, const Rung *rung, unsigned top)
{
    const StepResult *step = rung->step;
    bool linked = entry_has_panel(entry, rung);
    markup(out, "<%s class='rung %s%s'", linked ? "a" : "g",
           step ? VERDICT_NAMES[step->verdict] : "outside", rung->message ? "" : " missing");
    if (linked) {
        markup(out, " href='#");
        entry_anchor(out, entry, rung);
        markup(out, "'");
    }
    markup(out, "><rect y='%u' width='100%%' height='%u' rx='4' fill='none'/>", top, RUNG_HEIGHT);
    if (rung->elapsed != TIME_UNKNOWN) {
        markup(out, "<text class='time' x='%u%%' y='%u'>", TIME_X, top + BESIDE_Y);
        format_seconds(out, rung->elapsed, rung->elapsed < 100 * SECOND ? 3 : 1);
        markup(out, "</text>");
    }
    if (step)
        markup(out, "<text class='number' x='%u%%' y='%u'>%s</text>", STEP_X, top + BESIDE_Y,
               step->id);
    add_label(out, rung, top);
    bool rightward = rung->sender == PARTY_UE;
    markup(out,
           "<line x1='%u%%' x2='%u%%' y1='%u' y2='%u' stroke='gray'/><use href='#%s' x='%u%%' "
           "y='%u'/>",
           LEFT_X, RIGHT_X, top + ARROW_Y, top + ARROW_Y, rightward ? "rightward" : "leftward",
           rightward ? RIGHT_X : LEFT_X, top + ARROW_Y);
    if (step)
        markup(out,
               "<text class='word' x='%u%%' dx='6' y='%u' text-anchor='start'><tspan>%s "
               "</tspan>%s</text>",
               RIGHT_X, top + BESIDE_Y, SIGNS[step->verdict],
               step->excuse == EXCUSE_WAIVED ? "fail, waived" : verdict_words(step->verdict));
    markup(out, "</%s>", linked ? "a" : "g");
}

static void add_lifeline(Buffer *out, const char *name, unsigned x, unsigned height)
{
    markup(out,
           "<text class='party' x='%u%%' y='18'>%s</text>"
           "<line class='lifeline' x1='%u%%' x2='%u%%' y1='26' y2='%u'/>",
           x, name, x, x, height);
}

void diagram_write(Buffer *out, const Entry *entry, Ladder ladder)
{
    unsigned height = HEAD_HEIGHT + 4;
    for (size_t i = 0; i < ladder.count; i++)
        height += rung_is_drawn(&ladder.rungs[i]) ? RUNG_HEIGHT : 0;
    markup(out,
           "<svg class='ladder' width='100%%' height='%u' text-anchor='middle' role='group' "
           "aria-label='Ladder diagram'>"
           "<text class='time' x='%u%%' y='18'>seconds</text>",
           height, TIME_X);
    add_lifeline(out, ladder_party(entry->result, PARTY_UE), LEFT_X, height);
    add_lifeline(out, ladder_party(entry->result, PARTY_NETWORK), RIGHT_X, height);
    unsigned top = HEAD_HEIGHT;
    for (size_t i = 0; i < ladder.count; i++) {
        if (!rung_is_drawn(&ladder.rungs[i]))
            continue;
        add_rung(out, entry, &ladder.rungs[i], top);
        top += RUNG_HEIGHT;
    }
    markup(out, "</svg>");
}
