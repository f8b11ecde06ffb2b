/* Writes and reads the way of a call through the network. */
#include "report/saved/path.h"

#include "result/path.h"

enum { HIGHEST_STATUS = 999 };

static void put_address(Buffer *out, const char *key, const PathNode *node)
{
    put_string(out, key, *node->address ? node->address : NULL);
}

static void put_node(Buffer *out, const PathNode *node)
{
    put_open(out, NULL, '{');
    put_address(out, "address", node);
    put_place(out, "port", node->port);
    put_string(out, "role", node->role);
    put_slice(out, "server", node->server);
    buffer_add_char(out, '}');
}

static void put_hop(Buffer *out, const CallPath *path, const PathHop *hop)
{
    put_open(out, NULL, '{');
    put_address(out, "from", &path->nodes[hop->from]);
    put_address(out, "to", &path->nodes[hop->to]);
    put_number(out, "from_node", hop->from);
    put_number(out, "to_node", hop->to);
    put_place(out, "frame", hop->frame);
    put_slice(out, "call_id", hop->call_id);
    put_strings(out, "changes", hop->changes, hop->change_count);
    put_place(out, "status", hop->status);
    put_seconds(out, "held", hop->held);
    put_seconds(out, "waited", hop->waited);
    buffer_add_char(out, '}');
}

static void put_phase(Buffer *out, const PathPhase *phase)
{
    put_open(out, NULL, '{');
    put_string(out, "name", phase->name);
    put_seconds(out, "duration", phase->duration);
    buffer_add_char(out, '}');
}

static void put_arrow(Buffer *out, const PathMessage *message)
{
    put_open(out, NULL, '{');
    put_number(out, "from_node", message->from);
    put_number(out, "to_node", message->to);
    put_place(out, "frame", message->frame);
    put_time(out, "time", message->time);
    put_slice(out, "method", message->method);
    put_place(out, "status", message->status);
    buffer_add_char(out, '}');
}

void put_path(Buffer *out, const Result *result)
{
    const CallPath *path = result->path;
    if (!path)
        return;
    put_open(out, "path", '[');
    for (size_t i = 0; i < path->hop_count; i++)
        put_hop(out, path, &path->hops[i]);
    buffer_add(out, SLICE("],\"nodes\":["));
    for (size_t i = 0; i < path->node_count; i++)
        put_node(out, &path->nodes[i]);
    buffer_add(out, SLICE("],\"phases\":["));
    for (size_t i = 0; i < path->phase_count; i++)
        put_phase(out, &path->phases[i]);
    buffer_add(out, SLICE("],\"ladder\":["));
    for (size_t i = 0; i < path->message_count; i++)
        put_arrow(out, &path->messages[i]);
    buffer_add_char(out, ']');
    if (path->partial)
        put_bool(out, "path_partial", true);
}

static uint32_t need_node(JsonDecoder *decoder, const Json *value, const char *key,
                          const CallPath *path)
{
    uint32_t index = get_up_to(decoder, value, key, UINT32_MAX);
    if (index < path->node_count)
        return index;
    decoder_refuse(decoder, key, "the index of one of the nodes");
    return 0;
}

static PathNode decode_node(JsonDecoder *decoder, const Json *value)
{
    PathNode node = {.address = get_string(decoder, value, "address")};
    node.address = node.address ? node.address : "";
    node.port = (uint16_t)get_up_to(decoder, value, "port", UINT16_MAX);
    node.role = get_string(decoder, value, "role");
    node.server = get_slice(decoder, value, "server");
    return node;
}

static PathHop decode_hop(JsonDecoder *decoder, const Json *value, const CallPath *path)
{
    PathHop hop = {.from = need_node(decoder, value, "from_node", path)};
    hop.to = need_node(decoder, value, "to_node", path);
    hop.frame = get_number(decoder, value, "frame");
    hop.call_id = need_slice(decoder, value, "call_id");
    hop.changes = need_strings(decoder, value, "changes", &hop.change_count);
    hop.status = get_up_to(decoder, value, "status", HIGHEST_STATUS);
    hop.held = get_duration(decoder, value, "held");
    hop.waited = get_duration(decoder, value, "waited");
    return hop;
}

static PathPhase decode_phase(JsonDecoder *decoder, const Json *value)
{
    PathPhase phase = {.name = need_string(decoder, value, "name")};
    phase.duration = get_duration(decoder, value, "duration");
    if (phase.duration == TIME_UNKNOWN)
        decoder_refuse(decoder, "duration", "a number of seconds");
    return phase;
}

static PathMessage decode_arrow(JsonDecoder *decoder, const Json *value, const CallPath *path)
{
    PathMessage message = {.from = need_node(decoder, value, "from_node", path)};
    message.to = need_node(decoder, value, "to_node", path);
    message.frame = get_number(decoder, value, "frame");
    message.time = get_time(decoder, value, "time");
    message.method = get_slice(decoder, value, "method");
    message.status = get_up_to(decoder, value, "status", HIGHEST_STATUS);
    return message;
}

void decode_path(JsonDecoder *decoder, const Json *value, Result *result)
{
    if (!json_member(value, "path"))
        return;
    CallPath *path = result->path = ARENA_NEW(&decoder->arena, CallPath, 1);
    path->nodes = need_array(decoder, value, "nodes", sizeof(PathNode), &path->node_count);
    for (size_t i = 0; i < path->node_count && !decoder->failed; i++)
        path->nodes[i] = decode_node(decoder, json_item(value, "nodes", i));
    path->hops = need_array(decoder, value, "path", sizeof(PathHop), &path->hop_count);
    for (size_t i = 0; i < path->hop_count && !decoder->failed; i++)
        path->hops[i] = decode_hop(decoder, json_item(value, "path", i), path);
    path->phases = need_array(decoder, value, "phases", sizeof(PathPhase), &path->phase_count);
    for (size_t i = 0; i < path->phase_count && !decoder->failed; i++)
        path->phases[i] = decode_phase(decoder, json_item(value, "phases", i));
    path->messages =
        need_array(decoder, value, "ladder", sizeof(PathMessage), &path->message_count);
    for (size_t i = 0; i < path->message_count && !decoder->failed; i++)
        path->messages[i] = decode_arrow(decoder, json_item(value, "ladder", i), path);
    path->partial = get_bool(decoder, value, "path_partial");
}
