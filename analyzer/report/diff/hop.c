/* A call as it looks on one hop of its path. */
#include "report/diff/hop.h"

#include "result/path.h"

static Endpoint endpoint_of(const PathNode *node)
{
    Endpoint endpoint = {.port = node->port};
    address_parse(slice_of(node->address), &endpoint.address);
    return endpoint;
}

static ResultMessage message_of(const Result *result, const PathMessage *message, bool forward)
{
    const ResultMessage *own = result->message_count ? result->messages : NULL;
    return (ResultMessage){
        .text = message->text,
        .method = message->method,
        .status = message->status,
        .sender = forward ? PARTY_UE : PARTY_NETWORK,
        .input = result->input,
        .frame = message->frame,
        .time = message->time,
        .source = endpoint_of(&result->path->nodes[message->from]),
        .destination = endpoint_of(&result->path->nodes[message->to]),
        .log_lines = result_log_lines(own && own->log_lines, NULL),
    };
}

bool result_of_hop(const Result *result, size_t index, Arena *arena, Result *hop)
{
    const CallPath *path = result->path;
    if (!path || index >= path->hop_count)
        return false;
    *hop = *result;
    hop->step_count = hop->finding_count = 0;
    if (!path->message_count)
        return true;
    const PathHop *wanted = &path->hops[index];
    hop->messages = NULL;
    hop->message_count = 0;
    for (const PathMessage *message = path->messages;
         message < path->messages + path->message_count; message++) {
        bool forward = message->from == wanted->from && message->to == wanted->to;
        if (forward || (message->from == wanted->to && message->to == wanted->from))
            *ARENA_APPEND(arena, hop->messages, hop->message_count) =
                message_of(result, message, forward);
    }
    return true;
}
