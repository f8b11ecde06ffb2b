#include "report/saved/decode.h"

#include <limits.h>
#include <stdio.h>

#include "report/names.h"

enum { KEY_SIZE = 32, NANOSECOND_DIGITS = 9 };

static void refuse(Decoder *decoder, const char *key, const char *expected)
{
    if (!decoder->failed)
        error_set(&decoder->fault, "\"%s\" must be %s", key, expected);
    decoder->failed = true;
}

/* NULL for a member that is missing or null. */
static const json_t *member(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static Slice slice_of_json(const json_t *string)
{
    return (Slice){json_string_value(string), json_string_length(string)};
}

static Slice from_hex(Decoder *decoder, const char *key, Slice hex)
{
    char *bytes = ARENA_NEW(&decoder->arena, char, hex.length / 2 + 1);
    for (size_t i = 0; i < hex.length; i += 2) {
        int high = ascii_hex_value(hex.data[i]);
        int low = ascii_hex_value(hex.data[i + 1]);
        if (high < 0 || low < 0)
            refuse(decoder, key, "pairs of hexadecimal digits");
        bytes[i / 2] = (char)(high * 16 + low);
    }
    return (Slice){bytes, hex.length / 2};
}

/* Followed by a NUL, unless absent. */
static Slice get_slice(Decoder *decoder, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    if (value && !json_is_string(value))
        refuse(decoder, key, "a string");
    Slice text = slice_of_json(value);
    if (!slice_find(text, SLICE("\\x")).data)
        return text;
    char hex_key[KEY_SIZE];
    snprintf(hex_key, sizeof(hex_key), "%s_hex", key);
    Slice hex = slice_of_json(member(object, hex_key));
    return hex.data ? from_hex(decoder, hex_key, hex) : text;
}

static const char *get_string(Decoder *decoder, const json_t *object, const char *key)
{
    return get_slice(decoder, object, key).data;
}

static Slice need_slice(Decoder *decoder, const json_t *object, const char *key)
{
    Slice text = get_slice(decoder, object, key);
    if (!text.data)
        refuse(decoder, key, "a string");
    return text.data ? text : SLICE("");
}

static const char *need_string(Decoder *decoder, const json_t *object, const char *key)
{
    return need_slice(decoder, object, key).data;
}

static uint64_t to_number(Decoder *decoder, const json_t *value, const char *key, uint64_t largest)
{
    json_int_t number = json_integer_value(value);
    if (!value || (json_is_integer(value) && number >= 0 && (uint64_t)number <= largest))
        return (uint64_t)number;
    refuse(decoder, key, "a whole number within its range");
    return 0;
}

static uint64_t get_number(Decoder *decoder, const json_t *object, const char *key)
{
    return to_number(decoder, member(object, key), key, INT64_MAX);
}

static uint32_t get_up_to(Decoder *decoder, const json_t *object, const char *key, uint32_t largest)
{
    return (uint32_t)to_number(decoder, member(object, key), key, largest);
}

static bool get_bool(Decoder *decoder, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    if (value && !json_is_boolean(value))
        refuse(decoder, key, "true or false");
    return json_is_true(value);
}

static unsigned need_name(Decoder *decoder, const json_t *object, const char *key,
                          const char *const *names)
{
    int index = names_find(names, slice_of_json(member(object, key)));
    if (index < 0)
        refuse(decoder, key, "one of the words in the schema");
    return index < 0 ? 0 : (unsigned)index;
}

/* Returns room for the array's items. */
static void *need_array(Decoder *decoder, const json_t *object, const char *key, size_t item_size,
                        size_t *count)
{
    const json_t *array = member(object, key);
    if (!json_is_array(array))
        refuse(decoder, key, "an array");
    *count = json_array_size(array);
    return arena_zeroed(&decoder->arena, *count + 1, item_size);
}

static const json_t *item(const json_t *object, const char *key, size_t index)
{
    return json_array_get(member(object, key), index);
}

static const char **need_strings(Decoder *decoder, const json_t *object, const char *key,
                                 size_t *count)
{
    const char **texts = need_array(decoder, object, key, sizeof(*texts), count);
    for (size_t i = 0; i < *count; i++) {
        texts[i] = json_string_value(item(object, key, i));
        if (!texts[i])
            refuse(decoder, key, "an array of strings");
    }
    return texts;
}

static int64_t get_duration(Decoder *decoder, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    double nanoseconds = json_number_value(value) * 1e9;
    if (json_is_number(value) && nanoseconds > -5e18 && nanoseconds < 5e18)
        return (int64_t)(nanoseconds + (nanoseconds < 0 ? -0.5 : 0.5));
    if (value)
        refuse(decoder, key, "a number of seconds");
    return TIME_UNKNOWN;
}

static int64_t get_time(Decoder *decoder, const json_t *object)
{
    Slice text = get_slice(decoder, object, "time");
    if (!text.data)
        return TIME_UNKNOWN;
    uint64_t seconds = 0;
    uint64_t fraction = 0;
    if (slice_to_u64(slice_cut(&text, '.'), &seconds) && seconds <= TIME_LIMIT / SECOND &&
        text.length == NANOSECOND_DIGITS && slice_to_u64(text, &fraction))
        return (int64_t)seconds * SECOND + (int64_t)fraction;
    refuse(decoder, "time", "seconds with nine decimals, as a string");
    return TIME_UNKNOWN;
}

static int get_index(Decoder *decoder, const json_t *object, const Result *result)
{
    if (!member(object, "message_index"))
        return NO_MESSAGE;
    uint32_t index = get_up_to(decoder, object, "message_index", INT_MAX);
    if (index >= result->message_count)
        refuse(decoder, "message_index", "that of a message of the result");
    return (int)index;
}

static Endpoint get_endpoint(Decoder *decoder, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    Endpoint endpoint = {.port = (uint16_t)get_up_to(decoder, value, "port", UINT16_MAX)};
    Slice address = get_slice(decoder, value, "address");
    if (address.data && !address_parse(address, &endpoint.address))
        refuse(decoder, "address", "an IP address");
    return endpoint;
}

static void get_log_lines(Decoder *decoder, const json_t *value, ResultMessage *message)
{
    static const char KEY[] = "log_lines";
    if (!member(value, KEY))
        return;
    size_t count = 0;
    LogLine *lines = need_array(decoder, value, KEY, sizeof(*lines), &count);
    for (size_t i = 0; i < count; i++) {
        const json_t *pair = item(value, KEY, i);
        lines[i].number = (uint32_t)to_number(decoder, json_array_get(pair, 0), KEY, UINT32_MAX);
        lines[i].flags = (uint32_t)to_number(decoder, json_array_get(pair, 1), KEY, UINT32_MAX);
    }
    message->log_lines = lines;
    message->log_line_count = (uint32_t)count;
}

static ResultMessage decode_message(Decoder *decoder, const json_t *value)
{
    ResultMessage message = {0};
    message.text = need_slice(decoder, value, "text");
    message.method = get_slice(decoder, value, "method");
    message.status = get_up_to(decoder, value, "status", UINT32_MAX);
    message.sender = need_name(decoder, value, "sender", SENDER_NAMES);
    message.input = need_string(decoder, value, "input");
    message.frame = get_number(decoder, value, "frame");
    message.time = get_time(decoder, value);
    message.undated = get_bool(decoder, value, "undated");
    message.cut = get_bool(decoder, value, "cut");
    message.source = get_endpoint(decoder, value, "source");
    message.destination = get_endpoint(decoder, value, "destination");
    message.transport = need_name(decoder, value, "transport", TRANSPORT_NAMES);
    message.repeats = get_up_to(decoder, value, "repeats", UINT32_MAX);
    get_log_lines(decoder, value, &message);
    return message;
}

static Check decode_check(Decoder *decoder, const json_t *value)
{
    Requirement *requirement = ARENA_NEW(&decoder->arena, Requirement, 1);
    requirement->field = need_string(decoder, value, "field");
    requirement->expected = need_string(decoder, value, "expected");
    requirement->source = need_string(decoder, value, "source");
    requirement->mark = need_name(decoder, value, "mark", MARK_NAMES);
    Check check = {.requirement = requirement};
    check.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    check.found = get_slice(decoder, value, "found");
    check.wanted = get_slice(decoder, value, "wanted");
    check.reason = get_string(decoder, value, "reason");
    check.line = get_up_to(decoder, value, "line", UINT32_MAX);
    return check;
}

static StepResult decode_step(Decoder *decoder, const json_t *value, const Result *result)
{
    StepResult step = {0};
    step.id = need_string(decoder, value, "step");
    step.sender = need_name(decoder, value, "sender", SENDER_NAMES);
    step.message = need_string(decoder, value, "message");
    step.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    step.reason = get_string(decoder, value, "reason");
    step.unexercised = get_bool(decoder, value, "unexercised");
    step.message_index = get_index(decoder, value, result);
    step.checks = need_array(decoder, value, "checks", sizeof(Check), &step.check_count);
    for (size_t i = 0; i < step.check_count && !decoder->failed; i++)
        step.checks[i] = decode_check(decoder, item(value, "checks", i));
    if (step.verdict == VERDICT_FAIL && result->verdict != VERDICT_FAIL)
        refuse(decoder, "verdict", "\"fail\" when a step fails");
    return step;
}

static Finding decode_finding(Decoder *decoder, const json_t *value, const Result *result)
{
    Finding finding = {0};
    finding.id = need_string(decoder, value, "id");
    finding.text = need_string(decoder, value, "text");
    finding.source = need_string(decoder, value, "source");
    finding.mark = need_name(decoder, value, "mark", MARK_NAMES);
    finding.party = need_name(decoder, value, "party", PARTY_NAMES);
    finding.frame = get_number(decoder, value, "frame");
    finding.message_index = get_index(decoder, value, result);
    finding.line = get_up_to(decoder, value, "line", UINT32_MAX);
    return finding;
}

static Outcome decode_outcome(Decoder *decoder, const json_t *value)
{
    Outcome outcome = {0};
    outcome.party = need_name(decoder, value, "party", PARTY_NAMES);
    outcome.state = get_string(decoder, value, "state");
    outcome.cause = get_string(decoder, value, "cause");
    outcome.text = need_string(decoder, value, "text");
    outcome.frame = get_number(decoder, value, "frame");
    outcome.to_ringing = get_duration(decoder, value, "to_ringing");
    outcome.to_answer = get_duration(decoder, value, "to_answer");
    outcome.duration = get_duration(decoder, value, "duration");
    return outcome;
}

static const ProcedureInfo *decode_procedure(Decoder *decoder, const json_t *result)
{
    const char *id = get_string(decoder, result, "procedure");
    if (!id)
        return NULL;
    const json_t *value = member(result, "procedure_info");
    ProcedureInfo *procedure = ARENA_NEW(&decoder->arena, ProcedureInfo, 1);
    procedure->id = id;
    procedure->spec = need_string(decoder, value, "spec");
    procedure->title = need_string(decoder, value, "title");
    procedure->coverage = need_name(decoder, value, "coverage", COVERAGE_NAMES);
    procedure->limits = get_string(decoder, value, "limits");
    procedure->readings = need_strings(decoder, value, "readings", &procedure->reading_count);
    return procedure;
}

static void decode_parts(Decoder *decoder, const json_t *value, Result *result)
{
    result->messages =
        need_array(decoder, value, "messages", sizeof(ResultMessage), &result->message_count);
    for (size_t i = 0; i < result->message_count && !decoder->failed; i++)
        result->messages[i] = decode_message(decoder, item(value, "messages", i));
    result->steps = need_array(decoder, value, "steps", sizeof(StepResult), &result->step_count);
    for (size_t i = 0; i < result->step_count && !decoder->failed; i++)
        result->steps[i] = decode_step(decoder, item(value, "steps", i), result);
    result->findings =
        need_array(decoder, value, "findings", sizeof(Finding), &result->finding_count);
    for (size_t i = 0; i < result->finding_count && !decoder->failed; i++)
        result->findings[i] = decode_finding(decoder, item(value, "findings", i), result);
}

Result decode_result(Decoder *decoder, const json_t *value)
{
    Result result = {0};
    result.call_id = need_slice(decoder, value, "call_id");
    result.input = need_string(decoder, value, "input");
    result.ue = get_string(decoder, value, "ue");
    result.device = get_slice(decoder, value, "device");
    result.from = get_slice(decoder, value, "from");
    result.to = get_slice(decoder, value, "to");
    result.kind = need_name(decoder, value, "kind", KIND_NAMES);
    result.direction = need_name(decoder, value, "direction", DIRECTION_NAMES);
    result.procedure = decode_procedure(decoder, value);
    result.remark = get_string(decoder, value, "remark");
    result.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    if (result.verdict > VERDICT_INCONCLUSIVE)
        refuse(decoder, "verdict", "pass, fail or inconclusive");
    result.summary = need_string(decoder, value, "summary");
    result.outcome = decode_outcome(decoder, member(value, "outcome"));
    decode_parts(decoder, value, &result);
    return result;
}

InputSummary decode_input(Decoder *decoder, const json_t *value)
{
    InputSummary input = {0};
    input.path = need_string(decoder, value, "path");
    input.format = get_string(decoder, value, "format");
    input.error = get_string(decoder, value, "error");
    input.passed_over = get_bool(decoder, value, "passed_over");
    input.is_log = get_bool(decoder, value, "is_log");
    const char *hash = get_string(decoder, value, "sha256");
    size_t digits = sizeof(input.sha256) - 1;
    if (hash && strlen(hash) == digits && strspn(hash, "0123456789abcdef") == digits)
        memcpy(input.sha256, hash, digits);
    else if (hash)
        refuse(decoder, "sha256", "64 hexadecimal digits");
    input.packets = get_number(decoder, value, "packets");
    input.sip_messages = get_number(decoder, value, "sip_messages");
    input.warnings = need_strings(decoder, value, "warnings", &input.warning_count);
    return input;
}

RunSettings decode_settings(Decoder *decoder, const json_t *value)
{
    static const char *const NETWORKS[] = {"live", "simulator", NULL};
    RunSettings settings = {0};
    settings.tool_version = need_string(decoder, value, "tool_version");
    settings.rules_version = need_string(decoder, value, "rules_version");
    settings.simulator = need_name(decoder, value, "network", NETWORKS) == 1;
    settings.profiles = need_strings(decoder, value, "profiles", &settings.profile_count);
    Capability *capabilities =
        need_array(decoder, value, "capabilities", sizeof(Capability), &settings.capability_count);
    for (size_t i = 0; i < settings.capability_count; i++) {
        capabilities[i].name = need_string(decoder, item(value, "capabilities", i), "name");
        capabilities[i].supported = get_bool(decoder, item(value, "capabilities", i), "supported");
    }
    settings.capabilities = capabilities;
    RuleFileInfo *files =
        need_array(decoder, value, "rule_files", sizeof(RuleFileInfo), &settings.rule_file_count);
    for (size_t i = 0; i < settings.rule_file_count; i++) {
        files[i].name = need_string(decoder, item(value, "rule_files", i), "name");
        files[i].sha256 = need_string(decoder, item(value, "rule_files", i), "sha256");
    }
    settings.rule_files = files;
    return settings;
}
