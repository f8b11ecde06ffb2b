/* A message as its reader leaves it: the event, and all that tells whose it is. */
#pragma once

#include "core/event.h"

typedef enum { READ_DONE, READ_UNKNOWN, READ_MALFORMED } CoreReading;

typedef struct {
    Address address;
    bool is_prefix; /* the UE has the whole /64, and may choose another interface identifier */
    bool is_new;    /* it is assigned by this message, so an earlier holder has lost it */
} UeAddress;

typedef enum { TUNNEL_UPLINK, TUNNEL_DOWNLINK, TUNNEL_CONTROL } TunnelUse;

typedef struct {
    Address receiver;
    uint32_t teid;
    TunnelUse use;
    bool is_new;
} CoreTunnel;

/* The parts that a filter leaves open are zero. */
typedef struct {
    Endpoint local, remote;
} PacketFilter;

#define NO_CONTEXT UINT64_MAX

/* Its slices point into the message, or into `text`. */
typedef struct CoreMessage {
    CoreEvent event;
    bool starts, ends; /* its session or context */

    Slice session_id;
    uint32_t teid; /* of a GTP header */
    /* The UE's context in S1AP and NGAP, or NO_CONTEXT. */
    uint64_t core_id, radio_id, source_core_id;
    bool from_core;

    Slice user; /* an IMSI or a private identity */
    Slice host; /* what DNS is asked for; for ENUM the number */
    Slice identities[CORE_IDENTITY_LIMIT];
    UeAddress addresses[CORE_ADDRESS_LIMIT];
    CoreTunnel tunnels[CORE_TUNNEL_LIMIT];
    PacketFilter filters[CORE_FILTER_LIMIT];
    size_t identity_count, address_count, tunnel_count, filter_count;
    char text[DNS_NAME_LIMIT];
} CoreMessage;

typedef CoreReading (*CoreReader)(Slice bytes, CoreMessage *message);

/* Each keeps to its limit. */
void core_add_bearer(CoreMessage *message, CoreBearer bearer);
void core_add_address(CoreMessage *message, UeAddress address);
void core_add_tunnel(CoreMessage *message, CoreTunnel tunnel);
void core_add_filter(CoreMessage *message, PacketFilter filter);
void core_add_port(CoreEvent *event, uint16_t port);

const CoreProcedure *core_find_procedure(const CoreProcedure *procedures, size_t count,
                                         uint32_t code);
/* Whether an APN, in text or in labels, is one for IMS or for emergency calls. */
bool core_is_ims_apn(Slice apn);

static inline uint32_t core_bit_rate(uint64_t rate)
{
    return rate < UINT32_MAX ? (uint32_t)rate : UINT32_MAX;
}
