/* What is kept of a run beside its results. */
#include "report/record.h"

#include <inttypes.h>

#include "report/limits.h"

static const char *copy_string(Arena *arena, const char *text)
{
    return text ? arena_string(arena, slice_of(text)) : NULL;
}

/* With room for one more. */
static const char **copy_strings(Arena *arena, const char *const *texts, size_t count)
{
    const char **copies = ARENA_NEW(arena, const char *, count + 1);
    for (size_t i = 0; i < count; i++)
        copies[i] = copy_string(arena, texts[i]);
    return copies;
}

static bool is_repeated(Record *record, const InputSummary *input)
{
    Buffer *key = &record->key;
    counters_key(key, input->path, slice_of(input->error), input->incomplete);
    buffer_printf(key, "%s %" PRIu64 " %" PRIu64, input->sha256, input->packets,
                  input->sip_messages);
    uint64_t hash = table_hash(buffer_slice(key));
    return counters_get(&record->alike, KEY_OF(hash), SIZE_MAX)->counts[0]++;
}

InputSummary *record_input(Record *record, const InputSummary *input)
{
    if (is_repeated(record, input))
        return NULL;
    Arena *arena = &record->arena;
    InputSummary *copy = ARENA_NEW(arena, InputSummary, 1);
    *copy = (InputSummary){
        .path = copy_string(arena, input->path),
        .format = copy_string(arena, input->format),
        .error = copy_string(arena, input->error),
        .incomplete = copy_string(arena, input->incomplete),
        .passed_over = input->passed_over,
        .is_log = input->is_log,
        .packets = input->packets,
        .dropped_packets = input->dropped_packets,
        .sip_messages = input->sip_messages,
        .core_messages = input->core_messages,
        .core_passed_over = input->core_passed_over,
        .warnings = copy_strings(arena, input->warnings, input->warning_count),
        .warning_count = input->warning_count,
        .notes = copy_strings(arena, input->notes, input->note_count),
        .note_count = input->note_count,
    };
    memcpy(copy->sha256, input->sha256, sizeof(copy->sha256));
    record->inputs =
        arena_grow(arena, (void *)record->inputs, record->input_count, sizeof(InputSummary *));
    record->inputs[record->input_count++] = copy;
    return copy;
}

bool record_warning(Record *record, InputSummary *input, Slice sentence)
{
    for (size_t i = 0; i < input->warning_count; i++)
        if (slice_equal(slice_of(input->warnings[i]), sentence))
            return false;
    input->warnings = copy_strings(&record->arena, input->warnings, input->warning_count);
    input->warnings[input->warning_count++] = arena_string(&record->arena, sentence);
    return true;
}

void record_notice(Record *record, Slice sentence)
{
    const char *copy = arena_string(&record->arena, sentence);
    *ARENA_APPEND(&record->arena, record->notices, record->notice_count) = copy;
}

static bool same_text(const char *a, const char *b)
{
    return slice_equal(slice_of(a), slice_of(b));
}

static bool same_texts(const char *const *a, size_t a_count, const char *const *b, size_t b_count)
{
    bool same = a_count == b_count;
    for (size_t i = 0; same && i < a_count; i++)
        same = same_text(a[i], b[i]);
    return same;
}

static bool same_settings(const RunSettings *a, const RunSettings *b)
{
    bool same = same_text(a->tool_version, b->tool_version) &&
                same_text(a->rules_version, b->rules_version) && a->simulator == b->simulator &&
                a->capability_count == b->capability_count &&
                a->rule_file_count == b->rule_file_count &&
                same_texts(a->profiles, a->profile_count, b->profiles, b->profile_count) &&
                same_texts(a->tests, a->test_count, b->tests, b->test_count) &&
                same_texts(a->tolerances, a->tolerance_count, b->tolerances, b->tolerance_count);
    for (size_t i = 0; same && i < a->capability_count; i++)
        same = same_text(a->capabilities[i].name, b->capabilities[i].name) &&
               a->capabilities[i].supported == b->capabilities[i].supported;
    for (size_t i = 0; same && i < a->rule_file_count; i++)
        same = same_text(a->rule_files[i].name, b->rule_files[i].name) &&
               same_text(a->rule_files[i].sha256, b->rule_files[i].sha256);
    return same;
}

static RunSettings copy_settings(Arena *arena, const RunSettings *settings)
{
    Capability *capabilities = ARENA_NEW(arena, Capability, settings->capability_count + 1);
    for (size_t i = 0; i < settings->capability_count; i++)
        capabilities[i] = (Capability){copy_string(arena, settings->capabilities[i].name),
                                       settings->capabilities[i].supported};
    RuleFileInfo *files = ARENA_NEW(arena, RuleFileInfo, settings->rule_file_count + 1);
    for (size_t i = 0; i < settings->rule_file_count; i++)
        files[i] = (RuleFileInfo){copy_string(arena, settings->rule_files[i].name),
                                  copy_string(arena, settings->rule_files[i].sha256)};
    RunSettings copy = *settings;
    copy.tool_version = copy_string(arena, settings->tool_version);
    copy.rules_version = copy_string(arena, settings->rules_version);
    copy.profiles = copy_strings(arena, settings->profiles, settings->profile_count);
    copy.tests = copy_strings(arena, settings->tests, settings->test_count);
    copy.tolerances = copy_strings(arena, settings->tolerances, settings->tolerance_count);
    copy.capabilities = capabilities;
    copy.rule_files = files;
    return copy;
}

bool record_settings(Record *record, const RunSettings *settings)
{
    for (size_t i = 0; i < record->settings_count; i++)
        if (same_settings(&record->settings[i], settings))
            return true;
    if (record->settings_count == SETTINGS_LIMIT)
        return false;
    RunSettings copy = copy_settings(&record->arena, settings);
    *ARENA_APPEND(&record->arena, record->settings, record->settings_count) = copy;
    return true;
}

void record_fill(const Record *record, Run *run)
{
    run->inputs = record->inputs;
    run->input_count = record->input_count;
    run->settings = record->settings;
    run->settings_count = record->settings_count;
    run->notices = record->notices;
    run->notice_count = record->notice_count;
}

void record_free(Record *record)
{
    counters_free(&record->alike);
    buffer_free(&record->key);
    arena_free(&record->arena);
    *record = (Record){0};
}
