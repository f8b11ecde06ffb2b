/* Writes and reads the evidence of a result. */
#include "report/saved/evidence.h"

#include "result/evidence.h"

static const char KEY[] = "evidence";

void put_evidence(Buffer *out, const Result *result)
{
    if (result->kind == KIND_HOLD || result->kind == KIND_RELEASE)
        return;
    put_open(out, KEY, '[');
    for (size_t i = 0; i < result->evidence_count; i++) {
        const Evidence *evidence = &result->evidence[i];
        put_open(out, NULL, '{');
        put_string(out, "protocol", evidence->protocol);
        put_place(out, "frame", evidence->frame);
        put_bool(out, "failed", evidence->failed);
        put_string(out, "text", evidence->text);
        put_string(out, "message", evidence->message);
        put_string(out, "summary", evidence->summary);
        put_string(out, "input", evidence->input);
        put_time(out, "time", evidence->time);
        put_endpoint(out, "source", &evidence->source);
        put_endpoint(out, "destination", &evidence->destination);
        put_string(out, "sender", evidence->sender);
        put_string(out, "receiver", evidence->receiver);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static Evidence decode_entry(JsonDecoder *decoder, const Json *value)
{
    Evidence evidence = {0};
    evidence.protocol = need_string(decoder, value, "protocol");
    evidence.frame = get_number(decoder, value, "frame");
    evidence.failed = get_bool(decoder, value, "failed");
    evidence.text = need_string(decoder, value, "text");
    evidence.message = need_string(decoder, value, "message");
    evidence.summary = get_string(decoder, value, "summary");
    evidence.input = need_string(decoder, value, "input");
    evidence.time = get_time(decoder, value, "time");
    evidence.source = get_endpoint(decoder, value, "source");
    evidence.destination = get_endpoint(decoder, value, "destination");
    evidence.sender = get_string(decoder, value, "sender");
    evidence.receiver = get_string(decoder, value, "receiver");
    return evidence;
}

void decode_evidence(JsonDecoder *decoder, const Json *object, Result *result)
{
    if (!json_member(object, KEY))
        return;
    result->evidence = need_array(decoder, object, KEY, sizeof(Evidence), &result->evidence_count);
    for (size_t i = 0; i < result->evidence_count && !decoder->failed; i++)
        result->evidence[i] = decode_entry(decoder, json_item(object, KEY, i));
}
