#include "judge/variants.h"

#include <stddef.h>

#define SRVCC_TAGS                                                                                 \
    "*: ;audio => ;audio;+g.3gpp.srvcc-alerting;+g.3gpp.ps2cs-srvcc-orig-pre-alerting\n"
#define GRUU "sip:+12025550125@ims.example.com;gr=urn:uuid:1"
#define ECALL(kind)                                                                                \
    "*: urn:service:sos => urn:service:sos.ecall." kind "\n"                                       \
    "INVITE: 3gpp-ims+xml => 3gpp-ims+xml, application/EmergencyCallData.Control+xml\n"            \
    "INVITE: +Recv-Info: EmergencyCallData.eCall.MSD\n"                                            \
    "INVITE: +Call-Info: <cid:msd@example.com>;purpose=emergencyCallData.eCall.MSD\n"              \
    "INVITE: --part-boundary-- => --part-boundary~Content-Type: "                                  \
    "application/EmergencyCallData.eCall.MSD~"                                                     \
    "Content-ID: <msd@example.com>~Content-Disposition: "                                          \
    "by-reference;handling=optional~~data~--part-boundary--"
#define SUBSCRIBES                                                                                 \
    "BYE: +Event: conference\nBYE: +Accept: application/conference-info+xml\n"                     \
    "BYE: +Contact: <sip:ue@192.0.2.1>\n*: BYE => SUBSCRIBE"

const Variant variants[] = {
    {"C.44-pass",
     "set audio-tag=yes early-media=yes session-timer=yes srvcc-alerting=yes "
     "srvcc-pre-alerting=yes rsrvcc-mid-call=yes rsrvcc-alerting=yes\n" SRVCC_TAGS
     "INVITE: +Supported: norefersub\n"
     "INVITE: +Recv-Info: g.3gpp.state-and-event\n"
     "INVITE: +Accept: application/vnd.3gpp.mid-call+xml, "
     "application/vnd.3gpp.state-and-event-info+xml",
     false},
    {"A.5.1a-pass", "set audio-tag=yes srvcc-alerting=yes\n" SRVCC_TAGS, false},
    {"A.15.1-pass", "set video-tag=yes", false},
    {"A.16.2a-pass", "set video-tag=yes", false},
    {"C.44-e2ae", "set e2ae=yes", false},
    {"A.15.1-e2ae", "set e2ae=yes", false},
    {"C.44-no-ipsec", "set ipsec=no", false},
    {"C.44-no-ipsec",
     "set ipsec=no\nINVITE: +Proxy-Authorization: Digest nonce=\"1\", qop=auth, algorithm=MD5",
     false},
    {"C.44-registered",
     "INVITE: sip:+12025550199@ims.example.com;user=phone SIP => "
     "sip:5550199;phone-context=ims.example.com@ims.example.com;user=phone SIP",
     false},
    {"C.44-registered",
     "set gruu=yes\n200/REGISTER: ;expires=600000 => ;expires=600000;pub-gruu=\"" GRUU "\"\n"
     "INVITE: <sip:b8186cd2768d@[2001:db8:a::25]:41001> => <" GRUU ">\n"
     "UPDATE: <sip:b8186cd2768d@[2001:db8:a::25]:41001> => <" GRUU ">\n"
     "SUBSCRIBE: <sip:b8186cd2768d@[2001:db8:a::25]:41001> => <" GRUU ">\nprocedure C.44",
     false},
    {"A.6-location", ECALL("manual"), false},
    {"A.6-location", ECALL("automatic"), false},
    {"A.5.1a-pass", "UPDATE: local sendrecv => local none", true},
    {"A.5.1a-pass",
     "180: drop\nPRACK#2: drop\n200/PRACK#2: drop\n*: 4715 => 4714\nUPDATE: local sendrecv => "
     "local none",
     true},
    {"A.15.1-pass", "INVITE: ;user=phone>~Call => ;user=phone>;tag=5dbc11b4~Call", true},
    {"C.44-registered", "*: 92729c87db48fc7bc39ebce8 => b43973aea82d7257862efc4b", true},
    {"A.2-pass",
     "set sms-over-ip=yes audio-tag=yes video-tag=yes gruu=yes\n"
     "REGISTER: ;audio => ;audio;video\nREGISTER#2: ;audio => ;audio;video\n"
     "*: Supported: path => Supported: path, gruu",
     false},
    {"A.2-pass", "*: ealg=aes-cbc => ealg=rc4\n*: ealg=null => ealg=rc5", true},
    {"A.4.1-pass", "procedure A.4.2", false},
    {"A.18-pass", "*: a=sendonly => a=inactive\n*: a=recvonly => a=inactive", false},
    {"C.8-pass", "INVITE#2: a=sendonly => a=inactive", true},
    {"C.8-pass", "INVITE#3: a=sendrecv => a=recvonly", false},
    {"C.8-pass",
     "UPDATE: a=sendrecv => a=recvonly\nINVITE#2: a=sendonly => a=inactive\nprocedure C.8", false},
    {"C.8-pass", "UPDATE: a=sendrecv => a=recvonly\nprocedure C.8", true},
    {"C.8-pass",
     "INVITE: sip:+12025550199@ims.example.com;user=phone SIP => urn:service:sos SIP\nprocedure "
     "C.8",
     true},
    {"C.33-pass", "BYE: esp\n200/BYE: esp", false},
    {"A.5.1a-pass", "INVITE: esp", true},
    {"A.5.2-pass", "simulator\n183: no body", true},
    {"A.25-pass", SUBSCRIBES, false},
    {"C.10-pass", SUBSCRIBES, false},
    {"A.15.1-registered",
     "*: +12025550199@ims.example.com;user=phone => mmtel@conf-factory.ims.example.com", false},
    {NULL, NULL, false},
};
