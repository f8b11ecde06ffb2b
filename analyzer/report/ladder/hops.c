/* The hops of a call and the phases of its set-up in words. */
#include "report/ladder/hops.h"

#include "report/format.h"
#include "report/ladder/columns.h"

void describe_node(Buffer *out, const PathNode *node)
{
    buffer_add_string(out, node->role ? node->role : *node->address ? "" : "a node");
    buffer_add_string(out, node->role && *node->address ? " " : "");
    node_address(out, node);
}

static void add_delay(Buffer *out, const char *words, int64_t delay)
{
    if (delay == TIME_UNKNOWN)
        return;
    buffer_add_string(out, words);
    format_duration(out, delay);
    buffer_add(out, SLICE(", "));
}

void describe_hop_course(Buffer *out, const PathHop *hop)
{
    add_delay(out, "sent on after ", hop->held);
    add_delay(out, "waited ", hop->waited);
    if (hop->status)
        buffer_printf(out, "final response %u", hop->status);
    else
        buffer_add(out, SLICE("no final response in the trace"));
}

void describe_phases(Buffer *out, const CallPath *path)
{
    for (size_t i = 0; path && i < path->phase_count; i++) {
        buffer_printf(out, "%s%s ", i ? ", " : "", path->phases[i].name);
        format_duration(out, path->phases[i].duration);
    }
}
