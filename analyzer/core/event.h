/* What a message of the core network says, in the same terms for every protocol. */
#pragma once

#include "base/wire.h"
#include "core/cause.h"
#include "core/limits.h"

typedef enum { CORE_DIAMETER, CORE_GTPV2, CORE_S1AP, CORE_NGAP, CORE_DNS } CoreProtocol;

/* What a procedure is about. */
typedef enum {
    TOPIC_SUBSCRIBER,     /* Cx UAR, MAR, SAR */
    TOPIC_LOCATION,       /* Cx LIR */
    TOPIC_DEREGISTRATION, /* Cx RTR */
    TOPIC_POLICY,         /* Rx AAR */
    TOPIC_POLICY_END,     /* Rx STR */
    TOPIC_SESSION,        /* a PDN connection is set up */
    TOPIC_SESSION_END,
    TOPIC_BEARER,         /* bearers, QoS flows or rules are set up or changed */
    TOPIC_BEARER_RELEASE, /* the core orders their release */
    TOPIC_BEARER_REPORT,  /* a node reports what became of them */
    TOPIC_CONTEXT,        /* the base station gets the UE's context, so the UE is connected */
    TOPIC_CONTEXT_RELEASE,
    TOPIC_HANDOVER,
    TOPIC_ARRIVAL, /* the UE has reached the target of a handover */
    TOPIC_TUNNEL,  /* tunnels are moved; it only serves to tie other messages */
    TOPIC_NAME,
} CoreTopic;

typedef enum { ROLE_REQUEST, ROLE_ANSWER, ROLE_REFUSAL } CoreRole;

typedef struct {
    CoreProtocol protocol;
    uint32_t code;
    CoreTopic topic;
    const char *asker, *answerer; /* roles of nodes; NULL where several are possible */
    const char *names[3];         /* by CoreRole; without the second, no answer is due */
} CoreProcedure;

typedef enum {
    BEARER_WANTED,
    BEARER_CHANGED,
    BEARER_UP,
    BEARER_REFUSED,
    BEARER_RELEASED,
    BEARER_DEGRADED, /* its guaranteed bit rate is not met */
} BearerState;

/* Stands for every QoS flow of a PDU session. */
enum { ALL_FLOWS = 0xFF };
enum { QCI_VOICE = 1, QCI_VIDEO = 2, QCI_SIGNALLING = 5 }; /* TS 23.203 table 6.1.7 */

/* An EPS bearer, a QoS flow or a PCC rule. What is not known is 0. */
typedef struct {
    uint32_t id;                 /* EBI; PDU session << 8 | QFI; or a hash of the rule's name */
    uint32_t tunnel;             /* the gateway's TEID, by which GTP names a bearer without EBI */
    uint32_t rate_up, rate_down; /* guaranteed, in bit/s */
    CoreCause cause;
    uint8_t qci; /* or 5QI */
    uint8_t state;
} CoreBearer;

typedef enum { SERVICE_HOST, SERVICE_UDP, SERVICE_TCP, SERVICE_TLS, SERVICE_ENUM } DnsService;
enum { DNS_A = 1, DNS_AAAA = 28, DNS_SRV = 33, DNS_NAPTR = 35 };

typedef struct {
    const CoreProcedure *procedure;
    InputSummary *input;
    uint64_t frame;
    int64_t time;
    Endpoint source, destination;
    uint32_t transaction; /* the same in a request and its answer; 0 in S1AP and NGAP */
    CoreCause cause;
    CoreBearer bearers[CORE_BEARER_LIMIT];
    uint16_t ports[CORE_PORT_LIMIT]; /* of the UE's media, rounded down to even; 0 if unused */
    uint8_t bearer_count;
    uint8_t role;
    uint8_t dns_type, dns_service;
    bool to_eps, to_cs; /* a handover that leaves its system */
    bool other_apn;     /* about a PDN connection that is not for IMS */
    bool in_tunnel;     /* it travelled in GTP-U, so it is a phone's own */
} CoreEvent;

static inline const char *core_event_name(const CoreEvent *event)
{
    return event->procedure->names[event->role];
}

static inline Gravity core_gravity(CoreCause cause)
{
    return core_cause_meaning(cause).gravity;
}

static inline bool core_is_radio(const CoreEvent *event)
{
    return event->procedure->protocol == CORE_S1AP || event->procedure->protocol == CORE_NGAP;
}
