/* The phrases that head a call. */
#include "report/describe_call.h"

#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/select/party.h"

enum { NAME_WIDTH = 40 };

void describe_clock(Buffer *out, const Result *result)
{
    size_t start = out->length;
    if (result->message_count)
        format_time(out, result->messages[0].time, result->messages[0].undated);
    if (out->length == start)
        return;
    buffer_truncate(out, start + strcspn(out->data + start, "."));
    if (!result->messages[0].undated)
        out->data[start + strcspn(out->data + start, "T")] = ' ';
}

void describe_parties(Buffer *out, const Result *result, const char *arrow)
{
    Slice caller = result_caller(result);
    Slice callee = result_callee(result);
    if (!slice_equal(caller, callee) || result->kind == KIND_CALL) {
        add_shortened(out, caller.length ? caller : SLICE("?"), NAME_WIDTH);
        buffer_add_string(out, arrow);
    }
    add_shortened(out, callee.length ? callee : SLICE("?"), NAME_WIDTH);
}

void describe_service(Buffer *out, const Result *result)
{
    if (result->access.length) {
        add_shortened(out, result->access, NAME_WIDTH);
        buffer_add(out, SLICE(", "));
    }
    bool directed = (result->kind == KIND_CALL || result->kind == KIND_SMS) && result->ue &&
                    result->direction != DIRECTION_UNKNOWN;
    if (!directed) {
        describe_kind(out, result);
        return;
    }
    buffer_add_string(out, result->direction == DIRECTION_ORIGINATING ? "outgoing" : "incoming");
    buffer_add_string(out, result->kind == KIND_SMS ? " SMS" : "");
}
