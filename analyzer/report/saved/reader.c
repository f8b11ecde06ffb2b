/* Reads a saved JSON report, a result at a time. */
#include <errno.h>
#include <inttypes.h>

#include "report/saved/decode.h"
#include "report/saved/json_stream.h"
#include "report/saved/saved.h"

static const char NOT_SAVED[] = "not results saved by `sipverdict check --json`";

typedef struct {
    JsonStream stream;
    JsonDecoder decoder;
    const SavedSink *sink;
    SavedFlags *flags;
    bool has_schema, has_results, has_inputs;
    Error *error;
} Reader;

static void hand_result(Reader *reader, const json_t *value)
{
    Result result = decode_result(&reader->decoder, value);
    if (!reader->decoder.failed)
        reader->sink->result(reader->sink->context, &result);
}

static void hand_input(Reader *reader, const json_t *value)
{
    InputSummary input = decode_input(&reader->decoder, value);
    if (!reader->decoder.failed && reader->sink->input)
        reader->sink->input(reader->sink->context, &input);
}

static void hand_settings(Reader *reader, const json_t *value)
{
    RunSettings settings = decode_settings(&reader->decoder, value);
    if (!reader->decoder.failed && reader->sink->settings)
        reader->sink->settings(reader->sink->context, &settings);
}

static bool read_array(Reader *reader, const char *noun, void (*hand)(Reader *, const json_t *))
{
    JsonStream *stream = &reader->stream;
    if (!json_stream_take(stream, '['))
        return json_stream_unexpected(stream, "an array", reader->error);
    for (size_t count = 0; !json_stream_take(stream, ']'); count++) {
        if (count && !json_stream_take(stream, ','))
            return json_stream_unexpected(stream, "',' or ']'", reader->error);
        json_stream_peek(stream);
        uint64_t line = stream->line;
        json_t *value = json_stream_value(stream, reader->error);
        if (!value)
            return false;
        hand(reader, value);
        json_decref(value);
        arena_reset(&reader->decoder.arena);
        if (reader->decoder.failed)
            return error_set(reader->error, "line %" PRIu64 ": %s %zu: %s", line, noun, count + 1,
                             reader->decoder.fault.text);
    }
    return true;
}

static bool check_schema(Reader *reader, const json_t *value)
{
    json_int_t version = json_integer_value(value);
    reader->has_schema = true;
    if (version > SAVED_SCHEMA)
        return error_set(reader->error, "its schema %lld needs a later sipverdict; this reads %d",
                         (long long)version, SAVED_SCHEMA);
    return version >= 1 || error_set(reader->error, "\"schema\" must be a version number");
}

static bool read_member(Reader *reader, const char *key)
{
    if (strcmp(key, "results") == 0) {
        reader->has_results = true;
        return read_array(reader, "result", hand_result);
    }
    if (strcmp(key, "inputs") == 0) {
        reader->has_inputs = true;
        return read_array(reader, "input", hand_input);
    }
    if (strcmp(key, "settings") == 0)
        return read_array(reader, "settings", hand_settings);
    if (strcmp(key, "calls") == 0)
        return error_set(reader->error, "a list of calls, %s", NOT_SAVED);
    json_t *value = json_stream_value(&reader->stream, reader->error);
    bool good = value && (strcmp(key, "schema") != 0 || check_schema(reader, value));
    reader->flags->partial |= strcmp(key, "partial") == 0 && json_is_true(value);
    reader->flags->redacted |= strcmp(key, "redacted") == 0 && json_is_true(value);
    reader->flags->excused |= (strcmp(key, "waivers") == 0 && json_array_size(value)) ||
                              (strcmp(key, "baseline") == 0 && json_is_object(value));
    json_decref(value);
    return good;
}

static bool read_document(Reader *reader)
{
    JsonStream *stream = &reader->stream;
    Error *error = reader->error;
    if (json_stream_peek(stream) == EOF)
        return error_set(error, "%s", stream->failure ? strerror(stream->failure) : "it is empty");
    if (!json_stream_take(stream, '{'))
        return error_set(error, "%s; give a trace to `check`, and unpack a compressed file",
                         NOT_SAVED);
    for (bool first = true; !json_stream_take(stream, '}'); first = false) {
        if ((!first && !json_stream_take(stream, ',')) || json_stream_peek(stream) != '"')
            return json_stream_unexpected(stream, "the next member or '}'", error);
        json_t *key = json_stream_value(stream, error);
        bool good =
            key &&
            (json_stream_take(stream, ':') || json_stream_unexpected(stream, "':'", error)) &&
            read_member(reader, json_string_value(key));
        json_decref(key);
        if (!good)
            return false;
    }
    if (json_stream_peek(stream) != EOF || stream->failure)
        return json_stream_unexpected(stream, "the end: give each report as its own file", error);
    return (reader->has_schema && reader->has_results && reader->has_inputs) ||
           error_set(error, "%s", NOT_SAVED);
}

bool saved_read_stream(FILE *file, const SavedSink *sink, SavedFlags *flags, Error *error)
{
    Reader reader = {.sink = sink, .flags = flags, .error = error};
    json_stream_open(&reader.stream, file);
    bool good = read_document(&reader);
    json_stream_close(&reader.stream);
    arena_free(&reader.decoder.arena);
    return good;
}

bool saved_read(const char *path, const SavedSink *sink, SavedFlags *flags, Error *error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!file)
        return error_set(error, "%s", strerror(errno));
    bool good = saved_read_stream(file, sink, flags, error);
    if (file != stdin)
        fclose(file);
    return good;
}
