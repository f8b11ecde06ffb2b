/* Keeps the first exchange of each method and end, and the number of those like it. */
#include "other_requests.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

/* There are only so many methods and statuses, which bounds the list. */
struct OtherRequest {
    const InputSummary *input;
    SipMethod method;
    unsigned refusal;
    char *text;
    uint64_t frame, exchanges, requests, unanswered;
};

static OtherRequest *find_alike(OtherRequests *others, const Standalone *exchange)
{
    /* Any response shows that the peer is alive. */
    unsigned refusal = exchange->method == METHOD_OPTIONS ? 0 : exchange->refusal;
    for (size_t i = others->count; i--;) {
        OtherRequest *known = &others->items[i];
        if (known->input == exchange->first->input && known->method == exchange->method &&
            known->refusal == refusal)
            return known;
    }
    others->items =
        memory_grow(others->items, others->count, &others->capacity, sizeof(OtherRequest));
    others->items[others->count] = (OtherRequest){.input = exchange->first->input,
                                                  .method = exchange->method,
                                                  .refusal = refusal,
                                                  .text = memory_copy_string(exchange->text),
                                                  .frame = exchange->first->frame};
    return &others->items[others->count++];
}

void other_requests_add(OtherRequests *others, const Standalone *exchange)
{
    OtherRequest *alike = find_alike(others, exchange);
    alike->exchanges++;
    alike->requests += exchange->count;
    alike->unanswered += exchange->unanswered;
}

static void describe(Buffer *sentence, const OtherRequest *other)
{
    if (other->method == METHOD_OPTIONS && other->requests) {
        buffer_printf(sentence, "%" PRIu64 " OPTIONS keep-alive%s", other->requests,
                      other->requests > 1 ? "s" : "");
        if (other->unanswered)
            buffer_printf(sentence, ", %" PRIu64 " without a response", other->unanswered);
        return;
    }
    buffer_printf(sentence, "%s %" PRIu64 ": outside any call, %s",
                  other->input->is_log ? "line" : "frame", other->frame, other->text);
    if (other->exchanges > 1)
        buffer_printf(sentence, " (and %" PRIu64 " more %s)", other->exchanges - 1,
                      other->refusal ? "like it" : "of that method, not refused");
}

static void tell(InputSummary *input, const OtherRequest *other)
{
    Buffer sentence = {0};
    describe(&sentence, other);
    (other->refusal ? input_add_warning : input_add_note)(input, buffer_slice(&sentence));
    buffer_free(&sentence);
    free(other->text);
}

void other_requests_tell(OtherRequests *others, InputSummary *input)
{
    size_t kept = 0;
    for (size_t i = 0; i < others->count; i++) {
        if (others->items[i].input == input)
            tell(input, &others->items[i]);
        else
            others->items[kept++] = others->items[i];
    }
    others->count = kept;
}

void other_requests_free(OtherRequests *others)
{
    for (size_t i = 0; i < others->count; i++)
        free(others->items[i].text);
    free(others->items);
}
