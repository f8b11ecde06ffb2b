/* A result in the order of its ladder diagram, for the SVG and the terminal alike. */
#include "report/ladder/ladder.h"

#include <stdlib.h>

#include "report/difference.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/ladder/closer.h"
#include "report/ladder/surroundings.h"
#include "report/names.h"

enum { METHOD_WIDTH = 12, PHRASE_WIDTH = 31, STEP_NAME_WIDTH = 32 };

typedef struct {
    Rung *rungs;
    size_t count;
} Place;

static void place_add(Place *place, Rung rung, Arena *arena)
{
    *ARENA_APPEND(arena, place->rungs, place->count) = rung;
}

/* Place 0 stands before the first message; place N holds message N-1 and the absent steps that
 * were due after it. */
static Place *place_steps(const Result *result, Arena *arena)
{
    Place *places = ARENA_NEW(arena, Place, result->message_count + 1);
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        place_add(&places[i + 1], (Rung){.message = message, .sender = message->sender}, arena);
    }
    size_t latest = 0;
    for (size_t i = 0; i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        const ResultMessage *message = result_message(result, step->message_index);
        size_t at = message ? (size_t)step->message_index + 1 : latest;
        if (message && !places[at].rungs[0].step)
            places[at].rungs[0].step = step;
        else
            place_add(&places[at], (Rung){step, message, .sender = step->sender}, arena);
        latest = at > latest ? at : latest;
    }
    return places;
}

static void place_findings(const Result *result, Place *places, Arena *arena)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        const Finding *finding = &result->findings[i];
        if (!result_message(result, finding->message_index))
            continue;
        Rung *rung = &places[finding->message_index + 1].rungs[0];
        rung->findings =
            arena_grow(arena, (void *)rung->findings, rung->finding_count, sizeof(const Finding *));
        rung->findings[rung->finding_count++] = finding;
    }
}

static Ladder own_rungs(const Result *result, Arena *arena)
{
    Place *places = place_steps(result, arena);
    place_findings(result, places, arena);
    Columns columns = columns_of(result, arena);
    Ladder ladder = {ARENA_NEW(arena, Rung, result->message_count + result->step_count + 1), 0,
                     columns};
    for (size_t at = 0; at <= result->message_count; at++) {
        for (size_t i = 0; i < places[at].count; i++) {
            Rung rung = places[at].rungs[i];
            rung.frame = rung.message ? rung.message->frame : 0;
            rung.time = rung.message ? rung.message->time : TIME_UNKNOWN;
            rung.from = rung.sender == PARTY_UE ? columns.ue : columns.peer;
            rung.to = rung.sender == PARTY_UE ? columns.peer : columns.ue;
            ladder.rungs[ladder.count++] = rung;
        }
    }
    return ladder;
}

/* An absent step stands as late as it can: what happened meanwhile may be why it is absent. */
static Ladder merge(Ladder own, Ladder others, Arena *arena)
{
    Ladder all = {ARENA_NEW(arena, Rung, own.count + others.count + 1), 0, own.columns};
    size_t next = 0;
    const Rung *end = own.rungs + own.count;
    for (const Rung *rung = own.rungs, *sent = rung; rung < end; rung++) {
        while (sent < rung || (sent < end && !sent->message))
            sent++;
        while (next < others.count && (sent == end || rung_precedes(&others.rungs[next], sent)))
            all.rungs[all.count++] = others.rungs[next++];
        all.rungs[all.count++] = *rung;
    }
    while (next < others.count)
        all.rungs[all.count++] = others.rungs[next++];
    return all;
}

/* One frame may hold several messages, and joined files share frame numbers: neither is marked. */
static void mark_first_sign(Ladder *ladder, const Outcome *outcome)
{
    Rung *found = NULL;
    for (Rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        if (rung->frame != outcome->frame ||
            (found && rung->message == found->message && rung->message))
            continue;
        if (found)
            return;
        found = rung;
    }
    if (found)
        found->first_sign = true;
}

static int64_t start_of(const Result *result)
{
    for (size_t i = 0; i < result->message_count; i++)
        if (result->messages[i].time != TIME_UNKNOWN)
            return result->messages[i].time;
    return TIME_UNKNOWN;
}

Ladder ladder_build(const Result *result, Arena *arena)
{
    Ladder own = own_rungs(result, arena);
    Ladder others = surroundings_of(result, &own, arena);
    Ladder ladder = merge(own, others, arena);
    int64_t start = start_of(result);
    const ResultMessage *closer = closing_message(result);
    for (Rung *rung = ladder.rungs; rung < ladder.rungs + ladder.count; rung++) {
        bool timed = start != TIME_UNKNOWN && rung->time != TIME_UNKNOWN;
        rung->elapsed = timed ? rung->time - start : TIME_UNKNOWN;
        rung->ends_call = closer && rung->message == closer;
    }
    /* What breaks a test case's call is its stimulus. */
    if (result->kind != KIND_TEST && result->outcome.party != PARTY_NONE && result->outcome.frame)
        mark_first_sign(&ladder, &result->outcome);
    return ladder;
}

const char *frame_noun(const Result *result)
{
    return result->message_count && result->messages[0].log_lines ? "line" : "frame";
}

bool rung_is_drawn(const Rung *rung)
{
    return !rung_is_missing(rung) || (rung->step->verdict != VERDICT_NOT_APPLICABLE &&
                                      rung->step->verdict != VERDICT_NOT_CHECKED);
}

const char *rung_absence(const Rung *rung)
{
    bool wanted = rung_is_missing(rung) && rung->step->verdict != VERDICT_PASS &&
                  !slice_starts(slice_of(rung->step->message), SLICE("no "));
    return wanted ? ", missing" : "";
}

Span rung_span(const Ladder *ladder, const Rung *rung)
{
    if (rung->from == rung->to)
        return (Span){rung->from - (rung->from + 1 == ladder->columns.count), 1};
    return rung->from < rung->to ? (Span){rung->from, rung->to - rung->from}
                                 : (Span){rung->to, rung->from - rung->to};
}

const char *rung_remark(const Rung *rung)
{
    return rung->ends_call ? "ends the call" : rung->first_sign ? "first sign of trouble" : NULL;
}

bool rung_has_fault(const Rung *rung)
{
    Verdict verdict = rung->step ? rung->step->verdict : VERDICT_PASS;
    return verdict == VERDICT_FAIL || verdict == VERDICT_INCONCLUSIVE || rung->finding_count ||
           rung->first_sign || rung->event.failed;
}

static Slice reason_phrase(const ResultMessage *message)
{
    Slice line = message_line(message, 1);
    slice_next_word(&line);
    slice_next_word(&line);
    return slice_trim(line);
}

static void add_name(Buffer *out, Slice method, unsigned status, Slice phrase)
{
    method = utf8_take(method, METHOD_WIDTH);
    if (!status) {
        buffer_add(out, method);
        return;
    }
    buffer_printf(out, phrase.length ? "%u " : "%u", status);
    add_shortened(out, phrase, PHRASE_WIDTH);
    /* Other responses to an INVITE explain themselves, and their phrases are long. */
    if (method.length && (status == 200 || !slice_equal(method, SLICE("INVITE")))) {
        buffer_add_string(out, " (");
        buffer_add(out, method);
        buffer_add_char(out, ')');
    }
}

/* Saved results lack the texts of other hops, so those have no phrase in any report. */
void rung_label(Buffer *out, const Rung *rung)
{
    const ResultMessage *message = rung->message;
    if (message)
        add_name(out, message->method, message->status, reason_phrase(message));
    else if (rung->arrow)
        add_name(out, rung->arrow->method, rung->arrow->status, NO_SLICE);
    else
        buffer_add(out, utf8_take(slice_of(rung->step->message), STEP_NAME_WIDTH));
    if (rung->arrow && rung->from == rung->to)
        buffer_add(out, SLICE(" to itself"));
}

static bool mark_fails(const LineMark *mark)
{
    return mark->check && mark->check->verdict == VERDICT_FAIL;
}

static int compare_marks(const void *left, const void *right)
{
    const LineMark *a = left;
    const LineMark *b = right;
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    if (mark_fails(a) != mark_fails(b))
        return mark_fails(a) ? -1 : 1;
    if (mark_fails(a) && a->check->excuse != b->check->excuse)
        return a->check->excuse < b->check->excuse ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static uint32_t count_lines(const ResultMessage *message)
{
    uint32_t count = 0;
    for (Slice rest = message ? message->text : NO_SLICE; rest.length; count++)
        slice_next_line(&rest);
    return count;
}

LineMarks rung_marks(const Rung *rung, Arena *arena)
{
    size_t check_count = rung->step ? rung->step->check_count : 0;
    LineMarks marks = {ARENA_NEW(arena, LineMark, check_count + rung->finding_count + 1), 0};
    for (size_t i = 0; i < check_count; i++) {
        const Check *check = &rung->step->checks[i];
        if (verdict_marks_line(check->verdict))
            marks.items[marks.count++] = (LineMark){.check = check, .line = check->line};
    }
    for (size_t i = 0; i < rung->finding_count; i++)
        marks.items[marks.count++] =
            (LineMark){.finding = rung->findings[i], .line = rung->findings[i]->line};
    uint32_t lines = marks.count ? count_lines(rung->message) : 0;
    for (size_t i = 0; i < marks.count; i++) {
        LineMark *mark = &marks.items[i];
        mark->order = (uint32_t)i;
        mark->absent = !rung->message;
        if (!mark->line || mark->line > lines)
            mark->line = NO_LINE;
    }
    qsort(marks.items, marks.count, sizeof(LineMark), compare_marks);
    return marks;
}

void line_mark_describe(Buffer *out, const LineMark *mark)
{
    const Check *check = mark->check;
    if (!check) {
        buffer_add(out, slice_of(mark->finding->text));
        return;
    }
    if (mark->absent && check->reason) {
        buffer_printf(out, "%s: %s", check->requirement->field, check->reason);
        return;
    }
    buffer_printf(out, "%s: expected %s", check->requirement->field, check->requirement->expected);
    if (check->wanted.data) {
        buffer_add_string(out, " (");
        add_differing_part(out, check->wanted, check->found);
        buffer_add_char(out, ')');
    }
    buffer_add_string(out, ", found ");
    if (check->found.length)
        add_differing_part(out, check->found, check->wanted);
    else
        buffer_add_string(out, check->found.data ? "it without a value" : "nothing");
    if (check->reason)
        buffer_printf(out, "; %s", check->reason);
}

void message_describe(Buffer *out, const Result *result, const ResultMessage *message)
{
    format_place(out, message, 0);
    if (message->input && !slice_equal(slice_of(message->input), slice_of(result->input)))
        buffer_printf(out, " of %s", message->input);
    if (message->time != TIME_UNKNOWN) {
        buffer_add_string(out, ", ");
        format_time(out, message->time, message->undated);
    }
    char source[ENDPOINT_TEXT_SIZE];
    char destination[ENDPOINT_TEXT_SIZE];
    if (message->source.address.version)
        buffer_printf(out, ", from %s", endpoint_format(&message->source, source));
    if (message->destination.address.version)
        buffer_printf(out, "%s to %s", message->source.address.version ? "" : ",",
                      endpoint_format(&message->destination, destination));
    if (message->transport != TRANSPORT_UNKNOWN)
        buffer_printf(out, ", %s", TRANSPORT_NAMES[message->transport]);
    if (message->repeats)
        buffer_printf(out, ", sent %zu times", (size_t)message->repeats + 1);
}

bool message_has_sdp(const ResultMessage *message)
{
    return slice_find(message->text, SLICE("\nv=0")).data != NULL;
}

uint32_t message_line_number(const ResultMessage *message, uint32_t line)
{
    if (!message->log_lines)
        return line;
    return line && line <= message->log_line_count ? message->log_lines[line - 1].number : 0;
}

bool verdict_marks_line(Verdict verdict)
{
    return verdict == VERDICT_FAIL || verdict == VERDICT_INCONCLUSIVE || verdict == VERDICT_NOTE;
}

const char *verdict_words(Verdict verdict)
{
    static const char *const WORDS[] = {
        [VERDICT_PASS] = "pass",
        [VERDICT_FAIL] = "fail",
        [VERDICT_INCONCLUSIVE] = "inconclusive",
        [VERDICT_NOT_APPLICABLE] = "not applicable",
        [VERDICT_NOT_CHECKED] = "not checked",
        [VERDICT_NOTE] = "note",
    };
    return WORDS[verdict];
}
