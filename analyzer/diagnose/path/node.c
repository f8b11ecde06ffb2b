/* Finds a node's role from its place, its host name and what it does to the request. */
#include "diagnose/path/node.h"

#include "diagnose/wording.h"
#include "sip/uri.h"

/* Operators name their nodes for their roles, as in scscf1.ims.example. */
static const char *role_in_name(Slice host)
{
    static const struct {
        const char *label, *role;
    } names[] = {
        {"pcscf", "P-CSCF"}, {"p-cscf", "P-CSCF"}, {"icscf", "I-CSCF"}, {"i-cscf", "I-CSCF"},
        {"scscf", "S-CSCF"}, {"s-cscf", "S-CSCF"}, {"ecscf", "E-CSCF"}, {"e-cscf", "E-CSCF"},
        {"bgcf", "BGCF"},    {"mgcf", "MGCF"},     {"ibcf", "IBCF"},    {"atcf", "ATCF"},
        {"mrfc", "MRFC"},    {"sbc", "SBC"},       {"tas", "TAS"},      {"mmtel", "TAS"},
    };
    Slice label = slice_cut(&host, '.');
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Slice name = slice_of(names[i].label);
        if (slice_starts_nocase(label, name) &&
            (label.length == name.length || !ascii_is_letter(label.data[name.length])))
            return names[i].role;
    }
    return NULL;
}

static const char *role_in_server(Slice server)
{
    const char *role = NULL;
    while (!role && server.length) {
        Slice word = slice_next_word(&server);
        role = role_in_name(slice_cut(&word, '/'));
    }
    return role;
}

static const char *role_in_uri(const SipUri *uri)
{
    const char *role = role_in_name(uri->host);
    return role ? role : role_in_name(uri->user);
}

static const Relay *first_branch(const Relays *relays, const Relay *relay)
{
    for (size_t i = 0; relay->child_count && i < relays->count; i++)
        if (relays->items[i]->parent == relay &&
            address_equal(&relays->items[i]->request->wire->source.address,
                          &relay->request->wire->destination.address))
            return relays->items[i];
    return NULL;
}

static bool shows_ims(const Leg *leg)
{
    for (size_t i = 0; i < leg->count; i++) {
        const SipMessage *sip = leg->messages[i].sip;
        if (leg->messages[i].from_ue &&
            (sip->first[HEADER_P_ACCESS_NETWORK_INFO] || sip->first[HEADER_SECURITY_VERIFY] ||
             sip->first[HEADER_SECURITY_CLIENT]))
            return true;
    }
    return false;
}

static const char *role_of_ue(const Leg *leg, const Relays *relays, const Relay *relay, bool sends)
{
    bool own = relay == relays->own && sends == leg->ue_calls;
    if (own)
        return "UE";
    if (sends != leg->ue_calls)
        return "far end";
    return "another UE";
}

/* What a node wrote of itself into the request that it sent. */
static const char *role_of_sender(const Leg *leg, const Relay *relay)
{
    SipMessage *request = relay->request;
    if (relay_to_ue(relay) && shows_ims(leg))
        return "P-CSCF";
    const SipUri *via = &sip_first(request, HEADER_VIA)->uri;
    const char *role = role_in_name(via->host);
    const SipUri *recorded = &sip_first(request, HEADER_RECORD_ROUTE)->uri;
    if (!role && recorded->host.length &&
        (sip_host_equal(recorded->host, via->host) ||
         (relay->parent && sip_values(request, HEADER_RECORD_ROUTE)->count >
                               sip_values(relay->parent->request, HEADER_RECORD_ROUTE)->count)))
        role = role_in_uri(recorded);
    return role;
}

static bool is_registrar(const Leg *leg, const Address *address)
{
    SipMessage *accept = leg->registration.accept;
    SipValues *routes = accept ? sip_values(accept, HEADER_SERVICE_ROUTE) : NULL;
    return routes && routes->count &&
           sip_host_is(sip_entry(accept, &routes->items[routes->count - 1])->uri.host, address);
}

static const char *role_of_receiver(const Leg *leg, const Relay *relay, const Relay *branch,
                                    Slice server)
{
    if (relay_from_ue(relay) && shows_ims(leg))
        return "P-CSCF";
    const char *role = branch ? role_of_sender(leg, branch) : NULL;
    if (!role)
        role = role_in_uri(&sip_first(relay->request, HEADER_ROUTE)->uri);
    if (!role && is_registrar(leg, &relay->request->wire->destination.address))
        role = "S-CSCF";
    if (!role)
        role = role_in_server(server);
    if (role || !branch)
        return role;
    if (relay_begins_anew(branch))
        return "B2BUA";
    return sip_values(branch->request, HEADER_VIA)->count > 1 ? "proxy" : NULL;
}

static Slice product_of(const SipMessage *message)
{
    if (!message)
        return NO_SLICE;
    return sip_header_text(message,
                           message->first[HEADER_SERVER] ? HEADER_SERVER : HEADER_USER_AGENT);
}

/* A 100 goes one hop only. Any other response may be one that the node passed on. */
static Slice server_of_receiver(const Relays *relays, const Relay *relay, const Relay *branch)
{
    Slice server = product_of(relay->trying);
    bool ends_here = !relay->child_count && (relay->parent || relay_to_ue(relay));
    bool own_final = relay->child_count && relay->final && relay->final->status >= 300 &&
                     relays_origin_of_final(relays, relay) == relay;
    if (!server.length && (ends_here || own_final))
        server = product_of(relay->final);
    if (!server.length && ends_here)
        server = product_of(relay->progress);
    if (!server.length && branch &&
        !slice_equal(product_of(branch->request), product_of(relay->request)))
        server = product_of(branch->request);
    return server.length ? server : NO_SLICE;
}

static Endpoint place_of(const Relays *relays, Endpoint endpoint)
{
    for (size_t i = 0; endpoint.address.version && i < relays->count; i++) {
        const WireMessage *wire = relays->items[i]->request->wire;
        if (address_equal(&wire->source.address, &endpoint.address) &&
            address_equal(&wire->destination.address, &endpoint.address))
            return endpoint;
    }
    return (Endpoint){.address = endpoint.address};
}

/* Where a log hides an address, the node's Via may still tell it. */
static void fill_from_via(Endpoint *endpoint, const Relay *sent)
{
    if (!endpoint->address.version && sent)
        address_parse(sip_first(sent->request, HEADER_VIA)->uri.host, &endpoint->address);
}

Node node_receiving(const Leg *leg, const Relays *relays, const Relay *relay)
{
    const Relay *branch = first_branch(relays, relay);
    Slice server = server_of_receiver(relays, relay, branch);
    Node node = {.endpoint = place_of(relays, relay->request->wire->destination),
                 .role = relay_to_ue(relay) ? role_of_ue(leg, relays, relay, false)
                                            : role_of_receiver(leg, relay, branch, server),
                 .server = server};
    fill_from_via(&node.endpoint, branch);
    if (!node.endpoint.address.version && relay == relays->own && relay_to_ue(relay))
        node.endpoint.address = leg->ue;
    return node;
}

Node node_sending(const Leg *leg, const Relays *relays, const Relay *relay)
{
    const WireMessage *wire = relay->request->wire;
    if (relay->parent &&
        address_equal(&relay->parent->request->wire->destination.address, &wire->source.address))
        return node_receiving(leg, relays, relay->parent);
    Node node = {.endpoint = place_of(relays, wire->source),
                 .role = relay_from_ue(relay) ? role_of_ue(leg, relays, relay, true)
                                              : role_of_sender(leg, relay)};
    if (!relay->parent && sip_values(relay->request, HEADER_VIA)->count == 1)
        node.server = product_of(relay->request);
    fill_from_via(&node.endpoint, relay);
    return node;
}

const char *say_node(const Diagnosis *diag, Node node)
{
    const char *place = node.endpoint.address.version ? say_endpoint(diag, &node.endpoint)
                                                      : "a node whose address is not given";
    if (!node.server.length)
        return node.role ? JOIN(diag, place, " (", node.role, ")") : place;
    return JOIN(diag, place, " (", node.role ? node.role : "", node.role ? ", \"" : "\"",
                say_text(diag, node.server), "\")");
}
