/* Turns the values of a saved JSON report back into structs. */
#include "report/saved/decode.h"

#include <limits.h>

#include "report/describe.h"
#include "report/names.h"
#include "report/saved/evidence.h"
#include "report/saved/media.h"
#include "report/saved/path.h"
#include "report/saved/reduced.h"
#include "report/saved/test_case.h"

static int get_index(JsonDecoder *decoder, const Json *object, const Result *result)
{
    const char *key = result->reduced ? "outline_index" : "message_index";
    if (!json_member(object, key))
        return NO_MESSAGE;
    uint32_t index = get_up_to(decoder, object, key, INT_MAX);
    if (index >= result->message_count)
        decoder_refuse(decoder, key, "that of a message of the result");
    return (int)index;
}

static void get_log_lines(JsonDecoder *decoder, const Json *value, ResultMessage *message)
{
    static const char KEY[] = "log_lines";
    if (!json_member(value, KEY))
        return;
    size_t count = 0;
    LogLine *lines = need_array(decoder, value, KEY, sizeof(*lines), &count);
    for (size_t i = 0; i < count; i++) {
        const Json *pair = json_item(value, KEY, i);
        lines[i].number = (uint32_t)to_number(decoder, json_at(pair, 0), KEY, UINT32_MAX);
        lines[i].flags = (uint32_t)to_number(decoder, json_at(pair, 1), KEY, UINT32_MAX);
    }
    message->log_lines = lines;
    message->log_line_count = (uint32_t)count;
}

static ResultMessage decode_message(JsonDecoder *decoder, const Json *value)
{
    ResultMessage message = {0};
    message.text = need_slice(decoder, value, "text");
    message.method = get_slice(decoder, value, "method");
    message.status = get_up_to(decoder, value, "status", UINT32_MAX);
    message.sender = need_name(decoder, value, "sender", SENDER_NAMES);
    message.input = need_string(decoder, value, "input");
    message.frame = get_number(decoder, value, "frame");
    message.time = get_time(decoder, value, "time");
    message.undated = get_bool(decoder, value, "undated");
    message.cut = get_bool(decoder, value, "cut");
    message.source = get_endpoint(decoder, value, "source");
    message.destination = get_endpoint(decoder, value, "destination");
    message.transport = need_name(decoder, value, "transport", TRANSPORT_NAMES);
    message.repeats = get_up_to(decoder, value, "repeats", UINT32_MAX);
    get_log_lines(decoder, value, &message);
    return message;
}

static Check decode_check(JsonDecoder *decoder, const Json *value)
{
    Requirement *requirement = ARENA_NEW(&decoder->arena, Requirement, 1);
    requirement->field = need_string(decoder, value, "field");
    requirement->expected = need_string(decoder, value, "expected");
    requirement->source = need_string(decoder, value, "source");
    requirement->mark = need_name(decoder, value, "mark", MARK_NAMES);
    requirement->changed_by = get_string(decoder, value, "changed_by");
    Check check = {.requirement = requirement};
    check.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    check.found = get_slice(decoder, value, "found");
    check.wanted = get_slice(decoder, value, "wanted");
    check.reason = get_string(decoder, value, "reason");
    check.line = get_up_to(decoder, value, "line", UINT32_MAX);
    return check;
}

static StepResult decode_step(JsonDecoder *decoder, const Json *value, const Result *result)
{
    StepResult step = {0};
    step.id = need_string(decoder, value, "step");
    step.sender = need_name(decoder, value, "sender", SENDER_NAMES);
    step.message = need_string(decoder, value, "message");
    step.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    step.reason = get_string(decoder, value, "reason");
    step.purpose = get_string(decoder, value, "purpose");
    step.unexercised = get_bool(decoder, value, "unexercised");
    step.message_index = get_index(decoder, value, result);
    step.checks = need_array(decoder, value, "checks", sizeof(Check), &step.check_count);
    const Json *checks = json_member(value, "checks");
    for (size_t i = 0; i < step.check_count && !decoder->failed; i++)
        step.checks[i] = decode_check(decoder, json_at(checks, i));
    if (step.verdict == VERDICT_FAIL && result->verdict != VERDICT_FAIL)
        decoder_refuse(decoder, "verdict", "\"fail\" when a step fails");
    return step;
}

static Finding decode_finding(JsonDecoder *decoder, const Json *value, const Result *result)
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

static Outcome decode_outcome(JsonDecoder *decoder, const Json *value)
{
    Outcome outcome = {0};
    outcome.party = need_name(decoder, value, "party", PARTY_NAMES);
    if (json_member(value, "health"))
        outcome.health = need_name(decoder, value, "health", HEALTH_NAMES);
    outcome.node = get_string(decoder, value, "node");
    outcome.state = get_string(decoder, value, "state");
    outcome.cause = get_string(decoder, value, "cause");
    outcome.text = need_string(decoder, value, "text");
    outcome.frame = get_number(decoder, value, "frame");
    outcome.to_ringing = get_duration(decoder, value, "to_ringing");
    outcome.to_answer = get_duration(decoder, value, "to_answer");
    outcome.duration = get_duration(decoder, value, "duration");
    return outcome;
}

static const ProcedureInfo *decode_procedure(JsonDecoder *decoder, const Json *result)
{
    const char *id = get_string(decoder, result, "procedure");
    if (!id)
        return NULL;
    const Json *value = json_member(result, "procedure_info");
    ProcedureInfo *procedure = ARENA_NEW(&decoder->arena, ProcedureInfo, 1);
    procedure->id = id;
    procedure->spec = need_string(decoder, value, "spec");
    procedure->title = need_string(decoder, value, "title");
    procedure->coverage = need_name(decoder, value, "coverage", COVERAGE_NAMES);
    procedure->limits = get_string(decoder, value, "limits");
    procedure->readings = need_strings(decoder, value, "readings", &procedure->reading_count);
    get_procedure_details(decoder, value, procedure);
    return procedure;
}

static void decode_parts(JsonDecoder *decoder, const Json *value, Result *result)
{
    result->messages =
        need_array(decoder, value, "messages", sizeof(ResultMessage), &result->message_count);
    for (size_t i = 0; i < result->message_count && !decoder->failed; i++)
        result->messages[i] = decode_message(decoder, json_item(value, "messages", i));
    if (result->reduced)
        decode_outline(decoder, value, result);
    result->steps = need_array(decoder, value, "steps", sizeof(StepResult), &result->step_count);
    for (size_t i = 0; i < result->step_count && !decoder->failed; i++)
        result->steps[i] = decode_step(decoder, json_item(value, "steps", i), result);
    result->findings =
        need_array(decoder, value, "findings", sizeof(Finding), &result->finding_count);
    for (size_t i = 0; i < result->finding_count && !decoder->failed; i++)
        result->findings[i] = decode_finding(decoder, json_item(value, "findings", i), result);
}

Result decode_result(JsonDecoder *decoder, const Json *value)
{
    Result result = {0};
    result.call_id = need_slice(decoder, value, "call_id");
    result.input = need_string(decoder, value, "input");
    result.ue = get_string(decoder, value, "ue");
    result.device = get_slice(decoder, value, "device");
    result.from = get_slice(decoder, value, "from");
    result.to = get_slice(decoder, value, "to");
    result.number = get_slice(decoder, value, "number");
    result.imsi = get_slice(decoder, value, "imsi");
    result.access = get_slice(decoder, value, "access");
    result.cell = get_slice(decoder, value, "cell");
    result.predates_health = !json_member(json_member(value, "outcome"), "health") ||
                             get_bool(decoder, value, "predates_health");
    result.verdict_leads = get_bool(decoder, value, "verdict_leads") || result.predates_health;
    result.reduced = get_bool(decoder, value, "reduced");
    if (json_member(value, "fingerprint"))
        result.fingerprint =
            to_fingerprint(decoder, json_member(value, "fingerprint"), "fingerprint");
    result.kind_name = need_string(decoder, value, "kind");
    result.kind = result_kind_named(result.kind_name);
    result.direction = need_name(decoder, value, "direction", DIRECTION_NAMES);
    result.procedure = decode_procedure(decoder, value);
    result.remark = get_string(decoder, value, "remark");
    result.not_run = get_bool(decoder, value, "not_run");
    result.simulator = get_bool(decoder, value, "simulator");
    result.misfit = get_string(decoder, value, "misfit");
    result.verdict = need_name(decoder, value, "verdict", VERDICT_NAMES);
    if (result.verdict > VERDICT_INCONCLUSIVE)
        decoder_refuse(decoder, "verdict", "pass, fail or inconclusive");
    result.summary = need_string(decoder, value, "summary");
    result.outcome = decode_outcome(decoder, json_member(value, "outcome"));
    decode_media(decoder, value, &result);
    decode_path(decoder, value, &result);
    decode_evidence(decoder, value, &result);
    decode_parts(decoder, value, &result);
    return result;
}

/* Release 1.0.0 has no member "complete". These are its words for SIP that it could not read. */
static const char *first_loss(const InputSummary *input)
{
    static const char *const SIGNS[] = {
        "is damaged",    "cut short",    "was not read",   "were not read",
        "is not read",   "snap length",  "hides its SIP",  "could not be read",
        " missing",      "was given up", "start was read", "data follows",
        "is cut before", "lacks a part", "only a summary", "holds no packet"};
    for (size_t i = 0; i < input->warning_count && !input->passed_over; i++)
        for (size_t k = 0; k < COUNT_OF(SIGNS); k++)
            if (input->warnings[i] && strstr(input->warnings[i], SIGNS[k]))
                return input->warnings[i];
    return NULL;
}

InputSummary decode_input(JsonDecoder *decoder, const Json *value)
{
    InputSummary input = {0};
    input.path = need_string(decoder, value, "path");
    input.format = get_string(decoder, value, "format");
    input.error = get_string(decoder, value, "error");
    input.incomplete = get_string(decoder, value, "unread");
    if (json_member(value, "complete") && !get_bool(decoder, value, "complete") &&
        input_is_complete(&input))
        input.incomplete = "a part of it was not read";
    input.passed_over = get_bool(decoder, value, "passed_over");
    input.is_log = get_bool(decoder, value, "is_log");
    const char *hash = get_string(decoder, value, "sha256");
    size_t digits = sizeof(input.sha256) - 1;
    if (hash && strlen(hash) == digits && strspn(hash, "0123456789abcdef") == digits)
        memcpy(input.sha256, hash, digits);
    else if (hash)
        decoder_refuse(decoder, "sha256", "64 hexadecimal digits");
    input.packets = get_number(decoder, value, "packets");
    input.dropped_packets = get_number(decoder, value, "dropped_packets");
    input.sip_messages = get_number(decoder, value, "sip_messages");
    input.core_messages = get_number(decoder, value, "core_messages");
    input.core_passed_over = get_number(decoder, value, "core_passed_over");
    input.warnings = need_strings(decoder, value, "warnings", &input.warning_count);
    if (json_member(value, "notes"))
        input.notes = need_strings(decoder, value, "notes", &input.note_count);
    if (!json_member(value, "complete"))
        input.incomplete = first_loss(&input);
    return input;
}

RunSettings decode_settings(JsonDecoder *decoder, const Json *value)
{
    static const char *const NETWORKS[] = {"live", "simulator", NULL};
    RunSettings settings = {0};
    settings.tool_version = need_string(decoder, value, "tool_version");
    settings.rules_version = need_string(decoder, value, "rules_version");
    settings.simulator = need_name(decoder, value, "network", NETWORKS) == 1;
    settings.profiles = need_strings(decoder, value, "profiles", &settings.profile_count);
    if (json_member(value, "tests"))
        settings.tests = need_strings(decoder, value, "tests", &settings.test_count);
    if (json_member(value, "tolerances"))
        settings.tolerances = need_strings(decoder, value, "tolerances", &settings.tolerance_count);
    Capability *capabilities =
        need_array(decoder, value, "capabilities", sizeof(Capability), &settings.capability_count);
    for (size_t i = 0; i < settings.capability_count; i++) {
        capabilities[i].name = need_string(decoder, json_item(value, "capabilities", i), "name");
        capabilities[i].supported =
            get_bool(decoder, json_item(value, "capabilities", i), "supported");
    }
    settings.capabilities = capabilities;
    RuleFileInfo *files =
        need_array(decoder, value, "rule_files", sizeof(RuleFileInfo), &settings.rule_file_count);
    for (size_t i = 0; i < settings.rule_file_count; i++) {
        files[i].name = need_string(decoder, json_item(value, "rule_files", i), "name");
        files[i].sha256 = need_string(decoder, json_item(value, "rule_files", i), "sha256");
    }
    settings.rule_files = files;
    return settings;
}
