/* A result in the order of its ladder diagram, for the SVG and the terminal alike. */
#include "report/ladder/ladder.h"

#include <stdlib.h>

#include "report/escape.h"
#include "report/format.h"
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

Ladder ladder_build(const Result *result, Arena *arena)
{
    Place *places = place_steps(result, arena);
    place_findings(result, places, arena);
    Ladder ladder = {ARENA_NEW(arena, Rung, result->message_count + result->step_count + 1), 0};
    int64_t start = TIME_UNKNOWN;
    for (size_t at = 0; at <= result->message_count; at++) {
        for (size_t i = 0; i < places[at].count; i++) {
            Rung rung = places[at].rungs[i];
            int64_t time = rung.message ? rung.message->time : TIME_UNKNOWN;
            start = start == TIME_UNKNOWN ? time : start;
            rung.elapsed = time == TIME_UNKNOWN ? TIME_UNKNOWN : time - start;
            ladder.rungs[ladder.count++] = rung;
        }
    }
    return ladder;
}

const char *ladder_party(const Result *result, Party party)
{
    if (result->ue)
        return party == PARTY_UE ? "UE" : "Network";
    return party == PARTY_UE ? "Caller" : "Callee";
}

bool rung_is_drawn(const Rung *rung)
{
    return rung->message || rung->step->verdict != VERDICT_NOT_APPLICABLE;
}

bool rung_has_fault(const Rung *rung)
{
    Verdict verdict = rung->step ? rung->step->verdict : VERDICT_PASS;
    return verdict == VERDICT_FAIL || verdict == VERDICT_INCONCLUSIVE || rung->finding_count;
}

static Slice reason_phrase(const ResultMessage *message)
{
    Slice line = message_line(message, 1);
    slice_next_word(&line);
    slice_next_word(&line);
    return slice_trim(line);
}

void rung_label(Buffer *out, const Rung *rung)
{
    const ResultMessage *message = rung->message;
    if (!message) {
        buffer_add(out, utf8_take(slice_of(rung->step->message), STEP_NAME_WIDTH));
        return;
    }
    Slice method = utf8_take(message->method, METHOD_WIDTH);
    if (!message->status) {
        buffer_add(out, method);
        return;
    }
    Slice phrase = reason_phrase(message);
    buffer_printf(out, phrase.length ? "%u " : "%u", message->status);
    add_shortened(out, phrase, PHRASE_WIDTH);
    /* Other responses to an INVITE explain themselves, and their phrases are long. */
    if (method.length && (message->status == 200 || !slice_equal(method, SLICE("INVITE")))) {
        buffer_add_string(out, " (");
        buffer_add(out, method);
        buffer_add_char(out, ')');
    }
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
        buffer_add(out, check->wanted);
        buffer_add_char(out, ')');
    }
    buffer_add_string(out, ", found ");
    if (check->found.length)
        buffer_add(out, check->found);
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
