/* Lists the nodes and hops, and tells of changes and forks that bear on the outcome. */
#include "diagnose/path/path.h"

#include "diagnose/path/changes.h"
#include "diagnose/path/ladder.h"
#include "diagnose/path/origin.h"
#include "diagnose/path/services.h"
#include "diagnose/path/timing.h"
#include "diagnose/path/transfer.h"
#include "diagnose/wording.h"

static const Cause CAUSE_OFFER_CHANGED = {
    "offer changed on the way", HEALTH_FAILED,
    "compare the codec and media policy of the node that changed it with what the next one takes"};

enum { FORKS_TOLD = 4 };

static void fill_nodes(const Diagnosis *diag, const Arrows *arrows, CallPath *path)
{
    path->node_count = arrows->node_count;
    path->nodes = ARENA_NEW(diag->arena, PathNode, arrows->node_count);
    for (size_t i = 0; i < arrows->node_count; i++) {
        const Node *node = &arrows->nodes[i];
        const Address *address = &node->endpoint.address;
        bool is_ue = diag->result->ue && address->version && address_equal(address, &diag->leg->ue);
        path->nodes[i] = (PathNode){
            .address = is_ue ? diag->result->ue
                             : address_format(address, arena_alloc(diag->arena, ADDRESS_TEXT_SIZE)),
            .port = node->endpoint.port,
            .role = node->role,
            .server = node->server};
    }
}

static int64_t time_from(const SipMessage *from, const SipMessage *to)
{
    int64_t delay = from && to ? sip_delay(from, to) : TIME_UNKNOWN;
    return delay != TIME_UNKNOWN && delay < 0 ? 0 : delay;
}

static void fill_hops(const Diagnosis *diag, const Relays *relays, const Arrows *arrows,
                      CallPath *path)
{
    path->hop_count = relays->count;
    path->hops = ARENA_NEW(diag->arena, PathHop, relays->count);
    for (size_t i = 0; i < relays->count; i++) {
        const Relay *relay = relays->items[i];
        Changes changes = changes_of(diag, relay);
        for (size_t c = 0; relay->after_gap && c < changes.count; c++)
            changes.items[c] = JOIN(diag, changes.items[c], " (or a node before it did)");
        path->hops[i] = (PathHop){
            .from = arrows->hops[i].from,
            .to = arrows->hops[i].to,
            .frame = relay->request->wire->frame,
            .call_id = relay->parties->call->call_id,
            .changes = changes.items,
            .change_count = changes.count,
            .status = relay->final ? relay->final->status : 0,
            .held = time_from(relay->parent ? relay->parent->request : NULL, relay->request),
            .waited = time_from(relay->request, relay->progress)};
    }
}

static void fill_messages(const Diagnosis *diag, const Arrows *arrows, CallPath *path)
{
    path->message_count = arrows->count;
    path->messages = ARENA_NEW(diag->arena, PathMessage, arrows->count);
    for (size_t i = 0; i < arrows->count; i++) {
        const Arrow *arrow = &arrows->items[i];
        path->messages[i] = (PathMessage){.from = arrow->from,
                                          .to = arrow->to,
                                          .frame = arrow->sip->wire->frame,
                                          .time = arrow->sip->wire->time,
                                          .method = arrow->sip->method_name,
                                          .status = arrow->sip->status,
                                          .text = arrow->sip->wire->text};
    }
}

static const char *change_behind(const Changes *changes, unsigned status)
{
    switch (status) {
    case 415:
    case 488:
    case 606:
        return changes->of_codecs ? changes->of_codecs : changes->of_offer;
    case 420:
    case 421:
        return changes->of_extensions;
    default:
        return status < 300 ? changes->of_codecs : NULL;
    }
}

/* "192.0.2.6 removed EVS; 192.0.2.7 removed AMR-WB", of the hops up to this one; or "". */
static const char *say_changes(const Diagnosis *diag, const Relays *relays, const Relay *last,
                               bool *only_codecs)
{
    const char *said = "";
    *only_codecs = true;
    for (const Relay *relay = last; relay; relay = relay->parent) {
        Changes changes = changes_of(diag, relay);
        const char *change = change_behind(&changes, last->final->status);
        if (!change)
            continue;
        *only_codecs &= change == changes.of_codecs;
        said =
            JOIN(diag, say_node(diag, node_sending(diag->leg, relays, relay)),
                 relay->after_gap ? " or a node before it " : " ", change, *said ? "; " : "", said);
    }
    return said;
}

static void tell_changes(Diagnosis *diag, const Relays *relays)
{
    const Relay *last = relays_origin_of_final(relays, relays->own);
    bool only_codecs = false;
    const char *said = last->final ? say_changes(diag, relays, last, &only_codecs) : "";
    if (!*said || relays_lost_final_behind(relays, last))
        return;
    if (last->final->status < 300) {
        diagnosis_add(diag, JOIN(diag, "on the way, ", said));
        return;
    }
    said = JOIN(diag, said, "; ", say_node(diag, node_receiving(diag->leg, relays, last)),
                only_codecs ? " refused the rest" : " refused the request so changed");
    /* What a UE must take is a question for its table, and a deeper cause keeps its place. */
    bool of_offer = last->final->status != 420 && last->final->status != 421;
    if (of_offer && diag->refusal && !diag->refusal->from_ue &&
        diag->outcome->frame == frame_of(diag->refusal))
        diagnosis_blame(diag, CAUSE_OFFER_CHANGED, diagnosis_party(diag, false),
                        frame_of(diag->refusal), "%s", said);
    else
        diagnosis_add(diag, said);
}

static const char *say_branch(const Diagnosis *diag, const Relays *relays, const Relay *branch)
{
    const Relay *last = relays_last_hop(relays, branch);
    const char *end = "did not respond";
    if (last->final && last->final->status == 487)
        end = "was cancelled";
    else if (last->final)
        end = last->final->status < 300
                  ? "answered"
                  : JOIN(diag, "sent ", say_number(diag, last->final->status));
    else if (last->final_lost)
        end = "sent a response that the trace lacks";
    else if (last->trying || last->progress)
        end = "sent no final response";
    return JOIN(diag, say_node(diag, node_receiving(diag->leg, relays, last)), " ", end);
}

static void tell_forks(Diagnosis *diag, const Relays *relays)
{
    const Relay *fork = NULL;
    for (size_t i = 0; i < relays->count && !fork; i++)
        fork = relays->items[i]->child_count > 1 ? relays->items[i] : NULL;
    const char *said = "";
    size_t targets = 0;
    for (size_t i = 0; fork && i < relays->count; i++) {
        const Relay *branch = relays->items[i];
        unsigned status = branch->final ? branch->final->status : 0;
        bool retried = status == 401 || status == 407 || status == 422;
        if (branch->parent == fork && !retried && targets++ < FORKS_TOLD)
            said = JOIN(diag, said, *said ? "; " : "", say_branch(diag, relays, branch));
    }
    if (targets > 1)
        diagnosis_add(diag, JOIN(diag, say_node(diag, node_receiving(diag->leg, relays, fork)),
                                 " sent the INVITE on to ", say_number(diag, targets),
                                 " targets: ", said, targets > FORKS_TOLD ? "; and so on" : ""));
}

static void follow_request(Diagnosis *diag)
{
    Relays relays = relays_of(diag->leg, diag->request, diag->arena);
    Arrows arrows = arrows_of(diag, &relays, relays.count > 1);
    CallPath *path = diag->result->path = ARENA_NEW(diag->arena, CallPath, 1);
    path->partial = relays.over_limit || arrows.over_limit;
    fill_nodes(diag, &arrows, path);
    fill_hops(diag, &relays, &arrows, path);
    fill_messages(diag, &arrows, path);
    if (diag->kind != KIND_CALL)
        return;
    find_phases(diag, path);
    if (relays.count > 1) {
        tell_changes(diag, &relays);
        tell_forks(diag, &relays);
    }
    tell_longest_wait(diag, &relays, path);
    if (path->partial)
        diagnosis_add(diag, "the call is over the limit of 128 hops, 64 nodes or 1000 messages, so "
                            "its path is shown in part");
}

void diagnose_path(Diagnosis *diag)
{
    if (diag->request && diag->kind != KIND_SMS)
        follow_request(diag);
    if (diag->kind == KIND_CALL) {
        tell_transfers(diag);
        tell_services(diag);
    }
    diag->outcome->node = find_failing_node(diag);
}
