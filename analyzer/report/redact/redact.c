/* Replaces what identifies a subscriber, a device or a place. */
#include "report/redact/redact.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/copy.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/redact/scrubber.h"
#include "result/evidence.h"
#include "result/media.h"
#include "result/path.h"

struct Redactor {
    Scrubber scrubber;
    Buffer text;
    Result copy;
    Arena arena; /* of the copy */
};

Redactor *redactor_new(void)
{
    Redactor *redactor = memory_zeroed(1, sizeof(*redactor));
    pseudonyms_open(&redactor->scrubber.pseudonyms);
    return redactor;
}

void redactor_free(Redactor *redactor)
{
    if (!redactor)
        return;
    scrubber_free(&redactor->scrubber);
    buffer_free(&redactor->text);
    arena_free(&redactor->arena);
    free(redactor);
}

/* Moves redactor->text into the arena. */
static Slice take_text(Redactor *redactor, Arena *arena)
{
    Slice text = buffer_slice(&redactor->text);
    text.data = arena_string(arena, text);
    buffer_truncate(&redactor->text, 0);
    return text;
}

static Slice scrubbed(Redactor *redactor, Slice text, Arena *arena)
{
    if (!text.length)
        return text;
    if (redactor->scrubber.overflow)
        return SLICE(WITHHELD);
    scrub_text(&redactor->scrubber, text, &redactor->text);
    return take_text(redactor, arena);
}

static void scrub_slice(Redactor *redactor, Slice *text)
{
    *text = scrubbed(redactor, *text, &redactor->arena);
}

/* Where the value starts that a sentence has cut short at `end`: at the first quote if it is
 * quoted, since it may hold blanks and quotes itself, or else at its word. */
static size_t start_of_cut_value(Slice text, size_t end)
{
    const char *quote = memchr(text.data, '"', end);
    if (quote && slice_starts(slice_skip(text, end), SLICE("...\"")))
        return (size_t)(quote - text.data) + 1;
    const char *blank = memrchr(text.data, ' ', end);
    return blank ? (size_t)(blank - text.data) + 1 : 0;
}

/* The start of an identifier cannot be recognised, so a value that ends in "..." is dropped. */
static void scrub_string(Redactor *redactor, const char **text)
{
    Slice rest = slice_of(*text);
    if (!rest.length)
        return;
    Buffer whole = {0};
    for (Slice cut; (cut = slice_find(rest, SLICE("..."))).data;) {
        size_t end = rest.length - cut.length;
        Slice mark = slice_take(cut, slice_starts(cut, SLICE("...\"")) ? 4 : 3);
        buffer_add(&whole, slice_take(rest, start_of_cut_value(rest, end)));
        buffer_add(&whole, mark);
        rest = slice_skip(cut, mark.length);
    }
    buffer_add(&whole, rest);
    *text = scrubbed(redactor, buffer_slice(&whole), &redactor->arena).data;
    buffer_free(&whole);
}

/* A name must read the same in every call, so nothing learnt from one call applies to it. */
static const char *redact_path(Redactor *redactor, const char *path, Arena *arena)
{
    if (!path)
        return NULL;
    Table known = redactor->scrubber.known;
    redactor->scrubber.known = (Table){0};
    scrub_text(&redactor->scrubber, slice_of(path), &redactor->text);
    redactor->scrubber.known = known;
    return take_text(redactor, arena).data;
}

/* A value of a check often stands without the name that would give it away. */
static bool field_is_private(const char *field, IdentifierKind *kind)
{
    Slice last = NO_SLICE;
    for (Slice rest = slice_of(field), word; (word = slice_next_word(&rest)).length;)
        last = word;
    *kind = IDENTIFIER_OPAQUE;
    if (slice_equal_nocase(last, SLICE("Call-ID")))
        return true;
    return is_private_parameter(last, kind) && *kind != IDENTIFIER_OPAQUE;
}

static bool looks_like_body(Slice value)
{
    for (Slice rest = value; rest.length; rest = slice_skip(rest, utf8_length(rest)))
        if (!utf8_length(rest) || (uint8_t)rest.data[0] < '\t')
            return true;
    return slice_find(value, SLICE("</")).data != NULL;
}

/* The summary may quote a value that is wrong. */
static void learn_quoted(Redactor *redactor, const Check *check, IdentifierKind kind, Slice value)
{
    if (check->verdict != VERDICT_PASS)
        scrub_value(&redactor->scrubber, kind, slice_unquote(slice_next_line(&value)), NULL);
}

static void redact_quoted(Redactor *redactor, const Check *check, Slice *value, bool in_withheld)
{
    IdentifierKind kind = IDENTIFIER_OPAQUE;
    if (!value->length || is_sequence_number(slice_of(check->requirement->field), *value))
        return;
    Slice original = *value;
    if (in_withheld || looks_like_body(original)) {
        learn_quoted(redactor, check, IDENTIFIER_OPAQUE, original);
        *value = SLICE(WITHHELD);
        return;
    }
    scrub_slice(redactor, value);
    if (slice_equal(original, *value) && field_is_private(check->requirement->field, &kind) &&
        slice_unquote(original).length) {
        learn_quoted(redactor, check, kind, original);
        scrub_value(&redactor->scrubber, kind, slice_unquote(original), &redactor->text);
        *value = take_text(redactor, &redactor->arena);
    }
}

/* Whether the value stands only in the part of its message that was withheld. */
static bool is_withheld(Slice value, const ResultMessage *original, Slice withheld)
{
    if (!value.length || !original || !slice_find(withheld, value).data)
        return false;
    Slice body = slice_find(original->text, SLICE("\r\n\r\n"));
    return !slice_find(slice_take(original->text, original->text.length - body.length), value)
                .data ||
           !body.data;
}

static void redact_step(Redactor *redactor, StepResult *step, const Result *original,
                        const Slice *withheld)
{
    const ResultMessage *message = result_message(original, step->message_index);
    scrub_string(redactor, &step->reason);
    step->checks = ARENA_COPY(&redactor->arena, step->checks, step->check_count);
    for (size_t i = 0; i < step->check_count; i++) {
        Check *check = &step->checks[i];
        redact_quoted(redactor, check, &check->found,
                      message && is_withheld(check->found, message, withheld[step->message_index]));
        redact_quoted(redactor, check, &check->wanted, false);
        scrub_string(redactor, &check->reason);
    }
}

/* Returns the lines that were withheld. */
static Slice redact_message(Redactor *redactor, ResultMessage *message)
{
    Pseudonyms *pseudonyms = &redactor->scrubber.pseudonyms;
    Buffer withheld = {0};
    scrub_message(&redactor->scrubber, message->text, &redactor->text, &withheld);
    message->text = take_text(redactor, &redactor->arena);
    message->input = redact_path(redactor, message->input, &redactor->arena);
    message->source.address = pseudonym_address(pseudonyms, &message->source.address);
    message->destination.address = pseudonym_address(pseudonyms, &message->destination.address);
    Slice lines = {arena_string(&redactor->arena, buffer_slice(&withheld)), withheld.length};
    buffer_free(&withheld);
    return lines;
}

static void learn_call(Redactor *redactor, const Result *result)
{
    Scrubber *scrubber = &redactor->scrubber;
    if (!scrubber->pseudonyms.keyed) {
        pseudonyms_seed(&scrubber->pseudonyms, result->call_id);
        for (size_t i = 0; i < result->message_count; i++)
            pseudonyms_seed(&scrubber->pseudonyms, result->messages[i].text);
    }
    if (!result->continues)
        scrubber_forget(scrubber);
    for (size_t i = 0; i < result->message_count; i++)
        scrub_message(scrubber, result->messages[i].text, NULL, NULL);
}

static Slice redact_call_id(Redactor *redactor, Slice call_id)
{
    Slice host = call_id;
    scrub_value(&redactor->scrubber, IDENTIFIER_OPAQUE, slice_cut(&host, '@'), &redactor->text);
    if (host.data) {
        buffer_add_char(&redactor->text, '@');
        scrub_text(&redactor->scrubber, host, &redactor->text);
    }
    return take_text(redactor, &redactor->arena);
}

static void redact_identifier(Redactor *redactor, IdentifierKind kind, Slice *value)
{
    Slice original = *value;
    scrub_slice(redactor, value);
    if (!value->length || !slice_equal(original, *value))
        return;
    scrub_value(&redactor->scrubber, kind, original, &redactor->text);
    *value = take_text(redactor, &redactor->arena);
}

static void redact_heading(Redactor *redactor, Result *result)
{
    result->input = redact_path(redactor, result->input, &redactor->arena);
    result->call_id = redact_call_id(redactor, result->call_id);
    scrub_string(redactor, &result->ue);
    scrub_slice(redactor, &result->device);
    scrub_slice(redactor, &result->from);
    scrub_slice(redactor, &result->to);
    redact_identifier(redactor, IDENTIFIER_OPAQUE, &result->number);
    redact_identifier(redactor, IDENTIFIER_OPAQUE, &result->imsi);
    redact_identifier(redactor, IDENTIFIER_OPAQUE, &result->cell);
    scrub_string(redactor, &result->outcome.node);
    scrub_string(redactor, &result->remark);
    scrub_string(redactor, &result->summary);
    scrub_string(redactor, &result->outcome.text);
}

/* Key presses may be a PIN, whose length is not told either. */
static void redact_media(Redactor *redactor, Result *result)
{
    Pseudonyms *pseudonyms = &redactor->scrubber.pseudonyms;
    result->media = ARENA_COPY(&redactor->arena, result->media, result->media_count);
    for (size_t i = 0; i < result->media_count; i++) {
        MediaStream *stream = &result->media[i];
        stream->dtmf = stream->dtmf ? WITHHELD : NULL;
        stream->source.address = pseudonym_address(pseudonyms, &stream->source.address);
        stream->destination.address = pseudonym_address(pseudonyms, &stream->destination.address);
    }
}

static void redact_evidence(Redactor *redactor, Result *result)
{
    Pseudonyms *pseudonyms = &redactor->scrubber.pseudonyms;
    result->evidence = ARENA_COPY(&redactor->arena, result->evidence, result->evidence_count);
    for (size_t i = 0; i < result->evidence_count; i++) {
        Evidence *entry = &result->evidence[i];
        scrub_string(redactor, &entry->text);
        entry->input = redact_path(redactor, entry->input, &redactor->arena);
        entry->source.address = pseudonym_address(pseudonyms, &entry->source.address);
        entry->destination.address = pseudonym_address(pseudonyms, &entry->destination.address);
    }
}

static void redact_hop(Redactor *redactor, PathHop *hop)
{
    hop->call_id = redact_call_id(redactor, hop->call_id);
    hop->changes = ARENA_COPY(&redactor->arena, hop->changes, hop->change_count);
    for (size_t i = 0; i < hop->change_count; i++)
        scrub_string(redactor, &hop->changes[i]);
}

static void redact_call_path(Redactor *redactor, Result *result)
{
    Arena *arena = &redactor->arena;
    if (!result->path)
        return;
    CallPath *path = result->path = ARENA_COPY(arena, result->path, 1);
    path->nodes = ARENA_COPY(arena, path->nodes, path->node_count);
    for (size_t i = 0; i < path->node_count; i++) {
        scrub_string(redactor, &path->nodes[i].address);
        scrub_slice(redactor, &path->nodes[i].server);
    }
    path->hops = ARENA_COPY(arena, path->hops, path->hop_count);
    for (size_t i = 0; i < path->hop_count; i++)
        redact_hop(redactor, &path->hops[i]);
    path->messages = ARENA_COPY(arena, path->messages, path->message_count);
    for (PathMessage *arrow = path->messages; arrow < path->messages + path->message_count;
         arrow++) {
        if (arrow->text.data) {
            scrub_message(&redactor->scrubber, arrow->text, &redactor->text, NULL);
            arrow->text = take_text(redactor, arena);
        }
    }
}

const Result *redact_result(Redactor *redactor, const Result *result)
{
    Arena *arena = &redactor->arena;
    Result *copy = &redactor->copy;
    arena_reset(arena);
    learn_call(redactor, result);
    *copy = *result;
    Slice *withheld = ARENA_NEW(arena, Slice, copy->message_count + 1);
    copy->messages = ARENA_COPY(arena, copy->messages, copy->message_count);
    for (size_t i = 0; i < copy->message_count; i++)
        withheld[i] = redact_message(redactor, &copy->messages[i]);
    copy->steps = ARENA_COPY(arena, copy->steps, copy->step_count);
    for (size_t i = 0; i < copy->step_count; i++)
        redact_step(redactor, &copy->steps[i], result, withheld);
    redact_heading(redactor, copy);
    redact_media(redactor, copy);
    redact_evidence(redactor, copy);
    redact_call_path(redactor, copy);
    copy->findings = ARENA_COPY(arena, copy->findings, copy->finding_count);
    for (size_t i = 0; i < copy->finding_count; i++)
        scrub_string(redactor, &copy->findings[i].text);
    return copy;
}

const char *redact_string(Redactor *redactor, const char *text, Arena *arena)
{
    scrubber_forget(&redactor->scrubber);
    return scrubbed(redactor, slice_of(text), arena).data;
}

void redact_input(Redactor *redactor, InputSummary *input, Arena *arena)
{
    input->path = redact_path(redactor, input->path, arena);
    input->error = redact_string(redactor, input->error, arena);
    input->incomplete = redact_string(redactor, input->incomplete, arena);
    for (size_t i = 0; i < input->warning_count; i++)
        input->warnings[i] = redact_string(redactor, input->warnings[i], arena);
    for (size_t i = 0; i < input->note_count; i++)
        input->notes[i] = redact_string(redactor, input->notes[i], arena);
}
