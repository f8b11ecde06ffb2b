/* The columns of a ladder: a node each. */
#include "report/ladder/columns.h"

/* More than any trace gives. Only an edited result has such a path, and it is not drawn. */
enum { MOST_NODES = 128, MOST_HOPS = 256, MOST_ARROWS = 2000 };

static const CallPath *path_of(const Result *result)
{
    const CallPath *path = result->path;
    bool drawable = path && path->node_count <= MOST_NODES && path->hop_count <= MOST_HOPS &&
                    path->message_count <= MOST_ARROWS;
    return drawable ? path : NULL;
}

const char *ladder_party(const Result *result, Party party)
{
    if (result->ue)
        return party == PARTY_UE ? "UE" : "Network";
    return party == PARTY_UE ? "Caller" : "Callee";
}

void node_address(Buffer *out, const PathNode *node)
{
    if (node->port && *node->address)
        buffer_printf(out, strchr(node->address, ':') ? "[%s]:%u" : "%s:%u", node->address,
                      node->port);
    else
        buffer_add_string(out, node->address);
}

static Column column_of_node(const PathNode *node, Arena *arena)
{
    Buffer address = {0};
    node_address(&address, node);
    Column column = {node->role ? node->role : "", arena_string(arena, buffer_slice(&address))};
    buffer_free(&address);
    return column;
}

/* Finds the hop that one of the result's own requests took. */
static bool find_own_hop(const Result *result, Columns *columns)
{
    const CallPath *path = path_of(result);
    for (size_t m = 0; path && m < result->message_count; m++) {
        const ResultMessage *message = &result->messages[m];
        for (size_t i = 0; !message->status && i < path->hop_count; i++) {
            const PathHop *hop = &path->hops[i];
            if (hop->frame != message->frame || hop->from == hop->to)
                continue;
            columns->ue = message->sender == PARTY_UE ? hop->from : hop->to;
            columns->peer = message->sender == PARTY_UE ? hop->to : hop->from;
            return true;
        }
    }
    return false;
}

static Column column_of_party(const Result *result, Party party, Arena *arena)
{
    Column column = {"", ""};
    const ResultMessage *first = result->messages;
    if (result->message_count)
        column.address = address_format(first->sender == party ? &first->source.address
                                                               : &first->destination.address,
                                        arena_alloc(arena, ADDRESS_TEXT_SIZE));
    return column;
}

static Columns all_nodes(const CallPath *path, Columns columns, Arena *arena)
{
    columns.count = path->node_count;
    columns.items = ARENA_NEW(arena, Column, columns.count);
    for (size_t i = 0; i < columns.count; i++)
        columns.items[i] = column_of_node(&path->nodes[i], arena);
    return columns;
}

Columns columns_of(const Result *result, Arena *arena)
{
    Columns own = {.ue = 0, .peer = 1};
    bool on_path = find_own_hop(result, &own);
    const CallPath *path = path_of(result);
    if (path && path->message_count && path->node_count > 2)
        return all_nodes(path, own, arena);
    Columns two = {ARENA_NEW(arena, Column, 2), 2, 0, 1};
    const Party parties[] = {PARTY_UE, PARTY_NETWORK};
    for (size_t i = 0; i < 2; i++) {
        Column *column = &two.items[i];
        *column = on_path ? column_of_node(&path->nodes[i ? own.peer : own.ue], arena)
                          : column_of_party(result, parties[i], arena);
        if (!*column->role)
            column->role = ladder_party(result, parties[i]);
    }
    return two;
}
