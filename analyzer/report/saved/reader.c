/* Reads a saved JSON report, a result at a time. */
#include <inttypes.h>

#include "report/saved/decode.h"
#include "report/saved/json_file.h"
#include "report/saved/narrowing.h"
#include "report/saved/saved.h"

#define NOT_SAVED "not results saved by `sipverdict check --json`"

enum { RESULT_VERDICTS = VERDICT_INCONCLUSIVE + 1 };

typedef struct {
    JsonDecoder decoder;
    const SavedSink *sink;
    SavedFlags *flags;
    bool has_schema, has_results, has_inputs;
    uint64_t found[RESULT_VERDICTS], totals[RESULT_VERDICTS];
    Error *error;
} Reader;

static void hand_result(Reader *reader, const Json *value)
{
    if (!reader->sink->result)
        return;
    Result result = decode_result(&reader->decoder, value);
    if (reader->decoder.failed)
        return;
    reader->found[result.verdict]++;
    reader->sink->result(reader->sink->context, &result);
}

static void hand_input(Reader *reader, const Json *value)
{
    InputSummary input = decode_input(&reader->decoder, value);
    if (!reader->decoder.failed && reader->sink->input)
        reader->sink->input(reader->sink->context, &input);
}

static void hand_settings(Reader *reader, const Json *value)
{
    RunSettings settings = decode_settings(&reader->decoder, value);
    if (!reader->decoder.failed && reader->sink->settings)
        reader->sink->settings(reader->sink->context, &settings);
}

static void hand_narrowing(Reader *reader, const Json *value)
{
    if (!json_is(value, NODE_STRING))
        decoder_refuse(&reader->decoder, "narrowing", "an array of strings");
    else if (reader->sink->narrowing)
        reader->sink->narrowing(reader->sink->context, value->text);
}

static void hand_left_out(Reader *reader, const Json *value)
{
    LeftOut row = decode_left_out(&reader->decoder, value);
    if (!reader->decoder.failed && reader->sink->left_out)
        reader->sink->left_out(reader->sink->context, &row);
}

static const struct {
    const char *key, *noun;
    void (*hand)(Reader *reader, const Json *value);
} ARRAYS[] = {
    {"results", "result", hand_result},      {"inputs", "input", hand_input},
    {"settings", "settings", hand_settings}, {"narrowing", "option", hand_narrowing},
    {"left_out", "left out", hand_left_out},
};

static bool is(const Json *value, const char *key)
{
    return strcmp(value->key.data, key) == 0;
}

static bool check_schema(Reader *reader, const Json *value)
{
    double version = json_real(value);
    reader->has_schema = true;
    if (version > SAVED_SCHEMA)
        return error_set(reader->error, "its schema %g needs a later sipverdict; this reads %d",
                         version, SAVED_SCHEMA);
    return version >= 1 || error_set(reader->error, "\"schema\" must be a version number");
}

static bool read_totals(Reader *reader, const Json *value, uint64_t line)
{
    reader->totals[VERDICT_PASS] = get_number(&reader->decoder, value, "pass");
    reader->totals[VERDICT_FAIL] = get_number(&reader->decoder, value, "fail");
    reader->totals[VERDICT_INCONCLUSIVE] = get_number(&reader->decoder, value, "inconclusive");
    return !reader->decoder.failed || error_set(reader->error, "line %" PRIu64 ": totals: %s", line,
                                                reader->decoder.fault.text);
}

static bool read_member(Reader *reader, const Json *value, uint64_t line)
{
    SavedFlags *flags = reader->flags;
    reader->has_results |= is(value, "results");
    reader->has_inputs |= is(value, "inputs");
    flags->partial |= is(value, "partial") && value->type == NODE_TRUE;
    flags->redacted |= is(value, "redacted") && value->type == NODE_TRUE;
    flags->excused |= is(value, "baseline") && value->type == NODE_OBJECT;
    if (is(value, "totals"))
        return read_totals(reader, value, line);
    return !is(value, "schema") || check_schema(reader, value);
}

static bool read_value(void *context, const Json *value, size_t index, uint64_t line)
{
    Reader *reader = context;
    if (is(value, "calls"))
        return error_set(reader->error, "a list of calls, " NOT_SAVED);
    reader->flags->excused |= index && is(value, "waivers");
    for (size_t i = 0; i < COUNT_OF(ARRAYS); i++) {
        if (!is(value, ARRAYS[i].key))
            continue;
        if (!index && value->type != NODE_ARRAY)
            return error_set(reader->error, "line %" PRIu64 ": expected an array", line);
        if (index)
            ARRAYS[i].hand(reader, value);
        arena_reset(&reader->decoder.arena);
        if (reader->decoder.failed)
            return error_set(reader->error, "line %" PRIu64 ": %s %zu: %s", line, ARRAYS[i].noun,
                             index, reader->decoder.fault.text);
    }
    return index || read_member(reader, value, line);
}

bool saved_read(const char *path, const SavedSink *sink, SavedFlags *flags, Error *error)
{
    Reader reader = {.sink = sink, .flags = flags, .error = error};
    bool good =
        json_file_read(path, read_value, &reader, NOT_SAVED "; give a trace to `check`", error) &&
        ((reader.has_schema && reader.has_results && reader.has_inputs) ||
         error_set(error, NOT_SAVED));
    for (size_t i = 0; good && i < RESULT_VERDICTS; i++)
        if (reader.totals[i] > reader.found[i])
            flags->cut_out[i] = reader.totals[i] - reader.found[i];
    arena_free(&reader.decoder.arena);
    return good;
}

bool saved_describe_cut_out(Buffer *out, const SavedFlags *flags)
{
    const uint64_t *counts = flags->cut_out;
    if (!counts[VERDICT_PASS] && !counts[VERDICT_FAIL] && !counts[VERDICT_INCONCLUSIVE])
        return false;
    buffer_printf(out,
                  "its totals count results that are no longer in it: %" PRIu64 " pass, %" PRIu64
                  " fail, %" PRIu64 " inconclusive",
                  counts[VERDICT_PASS], counts[VERDICT_FAIL], counts[VERDICT_INCONCLUSIVE]);
    return true;
}
