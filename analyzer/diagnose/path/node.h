/* Names a node by what the trace shows of it: its address, its role and its Server header. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/relay.h"

typedef struct {
    Endpoint endpoint; /* without a port, unless nodes share its host */
    const char *role;  /* may be NULL */
    Slice server;      /* may be absent */
} Node;

Node node_sending(const Leg *leg, const Relays *relays, const Relay *relay);
Node node_receiving(const Leg *leg, const Relays *relays, const Relay *relay);
/* 192.0.2.6 (S-CSCF, "Kamailio 5.7") */
const char *say_node(const Diagnosis *diag, Node node);
