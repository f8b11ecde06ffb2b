/* The lists of codes, worded as in Wireshark 4.0. */
#include "core/cause.h"

#include "base/slice.h"

/* RFC 6733 7.1, RFC 8506 9.1 */
static const CauseMeaning results[] = {
    {"multi round auth", 1001, GRAVITY_ROUTINE},
    {"success", 2001, GRAVITY_SUCCESS},
    {"limited success", 2002, GRAVITY_SUCCESS},
    {"command unsupported", 3001, GRAVITY_FAULT},
    {"unable to deliver", 3002, GRAVITY_FAULT},
    {"realm not served", 3003, GRAVITY_FAULT},
    {"too busy", 3004, GRAVITY_FAULT},
    {"loop detected", 3005, GRAVITY_FAULT},
    {"redirect indication", 3006, GRAVITY_ROUTINE},
    {"application unsupported", 3007, GRAVITY_FAULT},
    {"invalid hdr bits", 3008, GRAVITY_FAULT},
    {"invalid AVP bits", 3009, GRAVITY_FAULT},
    {"unknown peer", 3010, GRAVITY_FAULT},
    {"realm redirect indication", 3011, GRAVITY_ROUTINE},
    {"authentication rejected", 4001, GRAVITY_FAULT},
    {"out of space", 4002, GRAVITY_FAULT},
    {"election lost", 4003, GRAVITY_FAULT},
    {"end user service denied", 4010, GRAVITY_FAULT},
    {"credit control not applicable", 4011, GRAVITY_FAULT},
    {"credit limit reached", 4012, GRAVITY_FAULT},
    {"AVP unsupported", 5001, GRAVITY_FAULT},
    {"unknown session ID", 5002, GRAVITY_FAULT},
    {"authorization rejected", 5003, GRAVITY_FAULT},
    {"invalid AVP value", 5004, GRAVITY_FAULT},
    {"missing AVP", 5005, GRAVITY_FAULT},
    {"resources exceeded", 5006, GRAVITY_FAULT},
    {"contradicting AVPs", 5007, GRAVITY_FAULT},
    {"AVP not allowed", 5008, GRAVITY_FAULT},
    {"AVP occurs too many times", 5009, GRAVITY_FAULT},
    {"no common application", 5010, GRAVITY_FAULT},
    {"unsupported version", 5011, GRAVITY_FAULT},
    {"unable to comply", 5012, GRAVITY_FAULT},
    {"invalid bit in header", 5013, GRAVITY_FAULT},
    {"invalid AVP length", 5014, GRAVITY_FAULT},
    {"invalid message length", 5015, GRAVITY_FAULT},
    {"invalid AVP bit combo", 5016, GRAVITY_FAULT},
    {"no common security", 5017, GRAVITY_FAULT},
    {"radius AVP untranslatable", 5018, GRAVITY_FAULT},
    {"user unknown", 5030, GRAVITY_FAULT},
    {"rating failed", 5031, GRAVITY_FAULT},
};

/* TS 29.229 6.2, TS 29.214 5.5, TS 29.212 5.5 */
static const CauseMeaning experimental_results[] = {
    {"first registration", 2001, GRAVITY_SUCCESS},
    {"subsequent registration", 2002, GRAVITY_SUCCESS},
    {"unregistered service", 2003, GRAVITY_SUCCESS},
    {"success server name not stored", 2004, GRAVITY_SUCCESS},
    {"PCC bearer event", 4141, GRAVITY_FAULT},
    {"bearer event", 4142, GRAVITY_FAULT},
    {"AN GW failed", 4143, GRAVITY_FAULT},
    {"pending transaction", 4144, GRAVITY_ROUTINE},
    {"authentication data unavailable", 4181, GRAVITY_FAULT},
    {"requested service temporarily not authorized", 4261, GRAVITY_FAULT},
    {"user unknown", 5001, GRAVITY_FAULT},
    {"identities don't match", 5002, GRAVITY_FAULT},
    {"identity not registered", 5003, GRAVITY_FAULT},
    {"roaming not allowed", 5004, GRAVITY_FAULT},
    {"identity already registered", 5005, GRAVITY_FAULT},
    {"auth scheme not supported", 5006, GRAVITY_FAULT},
    {"error in assignment type", 5007, GRAVITY_FAULT},
    {"too much data", 5008, GRAVITY_FAULT},
    {"not supported user data", 5009, GRAVITY_FAULT},
    {"feature unsupported", 5011, GRAVITY_FAULT},
    {"serving node feature unsupported", 5012, GRAVITY_FAULT},
    {"invalid service information", 5061, GRAVITY_FAULT},
    {"filter restrictions", 5062, GRAVITY_FAULT},
    {"requested service not authorized", 5063, GRAVITY_FAULT},
    {"duplicated AF session", 5064, GRAVITY_FAULT},
    {"IP-CAN session not available", 5065, GRAVITY_FAULT},
    {"unauthorized non emergency session", 5066, GRAVITY_FAULT},
    {"unauthorized sponsored data connectivity", 5067, GRAVITY_FAULT},
    {"temporary network failure", 5068, GRAVITY_FAULT},
    {"error in initial parameters", 5140, GRAVITY_FAULT},
    {"error in trigger event", 5141, GRAVITY_FAULT},
    {"PCC rule event", 5142, GRAVITY_FAULT},
    {"bearer not authorized", 5143, GRAVITY_FAULT},
    {"traffic mapping info rejected", 5144, GRAVITY_FAULT},
    {"conflicting request", 5147, GRAVITY_FAULT},
    {"late overlapping request", 5453, GRAVITY_FAULT},
    {"timed out request", 5454, GRAVITY_FAULT},
};

/* TS 29.214 5.3.1 */
static const CauseMeaning abort_causes[] = {
    {"bearer released", 0, GRAVITY_FAULT},
    {"insufficient server resources", 1, GRAVITY_FAULT},
    {"insufficient bearer resources", 2, GRAVITY_FAULT},
    {"PS to CS handover", 3, GRAVITY_TO_CS},
    {"sponsored data connectivity disallowed", 4, GRAVITY_FAULT},
};

/* TS 29.214 5.3.13 */
static const CauseMeaning specific_actions[] = {
    {"charging correlation exchange", 1, GRAVITY_ROUTINE},
    {"loss of bearer", 2, GRAVITY_FAULT},
    {"recovery of bearer", 3, GRAVITY_SUCCESS},
    {"release of bearer", 4, GRAVITY_FAULT},
    {"establishment of bearer", 5, GRAVITY_ROUTINE},
    {"IP-CAN change", 6, GRAVITY_ROUTINE},
    {"out of credit", 7, GRAVITY_FAULT},
    {"successful resources allocation", 8, GRAVITY_SUCCESS},
    {"failed resources allocation", 9, GRAVITY_FAULT},
    {"limited PCC deployment", 10, GRAVITY_ROUTINE},
    {"usage report", 11, GRAVITY_ROUTINE},
    {"access network info report", 12, GRAVITY_ROUTINE},
    {"recovery from limited PCC deployment", 13, GRAVITY_ROUTINE},
    {"access network info reporting failure", 14, GRAVITY_ROUTINE},
    {"transfer policy expired", 15, GRAVITY_ROUTINE},
    {"PLMN change", 16, GRAVITY_ROUTINE},
};

/* TS 29.212 5.3.38 */
static const CauseMeaning rule_failures[] = {
    {"unknown rule name", 1, GRAVITY_FAULT},
    {"rating group error", 2, GRAVITY_FAULT},
    {"service identifier error", 3, GRAVITY_FAULT},
    {"GW/PCEF malfunction", 4, GRAVITY_FAULT},
    {"resources limitation", 5, GRAVITY_FAULT},
    {"max nr bearers reached", 6, GRAVITY_FAULT},
    {"unknown bearer ID", 7, GRAVITY_FAULT},
    {"missing bearer ID", 8, GRAVITY_FAULT},
    {"missing flow description", 9, GRAVITY_FAULT},
    {"resource allocation failure", 10, GRAVITY_FAULT},
    {"unsuccessful QoS validation", 11, GRAVITY_FAULT},
    {"incorrect flow information", 12, GRAVITY_FAULT},
    {"PS to CS handover", 13, GRAVITY_TO_CS},
    {"TDF application identifier error", 14, GRAVITY_FAULT},
    {"no bearer bound", 15, GRAVITY_FAULT},
    {"filter restrictions", 16, GRAVITY_FAULT},
    {"AN GW failed", 17, GRAVITY_FAULT},
    {"missing redirect server address", 18, GRAVITY_FAULT},
    {"CM end user service denied", 19, GRAVITY_FAULT},
    {"CM credit control not applicable", 20, GRAVITY_FAULT},
    {"CM authorization rejected", 21, GRAVITY_FAULT},
    {"CM user unknown", 22, GRAVITY_FAULT},
    {"CM rating failed", 23, GRAVITY_FAULT},
    {"routing rule rejection", 24, GRAVITY_FAULT},
};

/* TS 29.229 6.3.17 */
static const CauseMeaning deregistration_reasons[] = {
    {"permanent termination", 0, GRAVITY_FAULT},
    {"new server assigned", 1, GRAVITY_ROUTINE},
    {"server change", 2, GRAVITY_FAULT},
    {"remove S-CSCF", 3, GRAVITY_FAULT},
};

/* RFC 6733 8.15 */
static const CauseMeaning termination_causes[] = {
    {"logout", 1, GRAVITY_ROUTINE},      {"service not provided", 2, GRAVITY_ROUTINE},
    {"bad answer", 3, GRAVITY_ROUTINE},  {"administrative", 4, GRAVITY_ROUTINE},
    {"link broken", 5, GRAVITY_ROUTINE}, {"auth expired", 6, GRAVITY_ROUTINE},
    {"user moved", 7, GRAVITY_ROUTINE},  {"session timeout", 8, GRAVITY_ROUTINE},
};

/* TS 29.212 5.3.44 */
static const CauseMeaning release_causes[] = {
    {"unspecified reason", 0, GRAVITY_FAULT},
    {"UE subscription reason", 1, GRAVITY_FAULT},
    {"insufficient server resources", 2, GRAVITY_FAULT},
};

/* TS 29.274 8.4 */
static const CauseMeaning gtp_causes[] = {
    {"local detach", 2, GRAVITY_ROUTINE},
    {"complete detach", 3, GRAVITY_ROUTINE},
    {"RAT changed from 3GPP to Non-3GPP", 4, GRAVITY_ROUTINE},
    {"ISR deactivation", 5, GRAVITY_ROUTINE},
    {"error indication received from RNC/eNodeB/S4-SGSN", 6, GRAVITY_FAULT},
    {"IMSI detach only", 7, GRAVITY_ROUTINE},
    {"reactivation requested", 8, GRAVITY_VAGUE},
    {"PDN reconnection to this APN disallowed", 9, GRAVITY_VAGUE},
    {"access changed from Non-3GPP to 3GPP", 10, GRAVITY_ROUTINE},
    {"PDN connection inactivity timer expires", 11, GRAVITY_ROUTINE},
    {"PGW not responding", 12, GRAVITY_FAULT},
    {"network failure", 13, GRAVITY_FAULT},
    {"QoS parameter mismatch", 14, GRAVITY_FAULT},
    {"EPS to 5GS mobility", 15, GRAVITY_ROUTINE},
    {"request accepted", 16, GRAVITY_SUCCESS},
    {"request accepted partially", 17, GRAVITY_SUCCESS},
    {"new PDN type due to network preference", 18, GRAVITY_SUCCESS},
    {"new PDN type due to single address bearer only", 19, GRAVITY_SUCCESS},
    {"context not found", 64, GRAVITY_FAULT},
    {"invalid message format", 65, GRAVITY_FAULT},
    {"version not supported by next peer", 66, GRAVITY_FAULT},
    {"invalid length", 67, GRAVITY_FAULT},
    {"service not supported", 68, GRAVITY_FAULT},
    {"mandatory IE incorrect", 69, GRAVITY_FAULT},
    {"mandatory IE missing", 70, GRAVITY_FAULT},
    {"system failure", 72, GRAVITY_FAULT},
    {"no resources available", 73, GRAVITY_FAULT},
    {"semantic error in the TFT operation", 74, GRAVITY_FAULT},
    {"syntactic error in the TFT operation", 75, GRAVITY_FAULT},
    {"semantic errors in packet filter(s)", 76, GRAVITY_FAULT},
    {"syntactic errors in packet filter(s)", 77, GRAVITY_FAULT},
    {"missing or unknown APN", 78, GRAVITY_FAULT},
    {"GRE key not found", 80, GRAVITY_FAULT},
    {"relocation failure", 81, GRAVITY_FAULT},
    {"denied in RAT", 82, GRAVITY_FAULT},
    {"preferred PDN type not supported", 83, GRAVITY_FAULT},
    {"all dynamic addresses are occupied", 84, GRAVITY_FAULT},
    {"UE context without TFT already activated", 85, GRAVITY_FAULT},
    {"protocol type not supported", 86, GRAVITY_FAULT},
    {"UE not responding", 87, GRAVITY_OUT_OF_REACH},
    {"UE refuses", 88, GRAVITY_UE_REFUSES},
    {"service denied", 89, GRAVITY_FAULT},
    {"unable to page UE", 90, GRAVITY_OUT_OF_REACH},
    {"no memory available", 91, GRAVITY_FAULT},
    {"user authentication failed", 92, GRAVITY_FAULT},
    {"APN access denied - no subscription", 93, GRAVITY_FAULT},
    {"request rejected (reason not specified)", 94, GRAVITY_FAULT},
    {"P-TMSI signature mismatch", 95, GRAVITY_FAULT},
    {"IMSI/IMEI not known", 96, GRAVITY_FAULT},
    {"semantic error in the TAD operation", 97, GRAVITY_FAULT},
    {"syntactic error in the TAD operation", 98, GRAVITY_FAULT},
    {"remote peer not responding", 100, GRAVITY_FAULT},
    {"collision with network initiated request", 101, GRAVITY_ROUTINE},
    {"unable to page UE due to suspension", 102, GRAVITY_OUT_OF_REACH},
    {"conditional IE missing", 103, GRAVITY_FAULT},
    {"APN restriction type incompatible with currently active PDN connection", 104, GRAVITY_FAULT},
    {"invalid overall length of the triggered response message and a piggybacked initial message",
     105, GRAVITY_FAULT},
    {"data forwarding not supported", 106, GRAVITY_FAULT},
    {"invalid reply from remote peer", 107, GRAVITY_FAULT},
    {"fallback to GTPv1", 108, GRAVITY_FAULT},
    {"invalid peer", 109, GRAVITY_FAULT},
    {"temporarily rejected due to handover/TAU/RAU procedure in progress", 110, GRAVITY_ROUTINE},
    {"modifications not limited to S1-U bearers", 111, GRAVITY_FAULT},
    {"request rejected for a PMIPv6 reason", 112, GRAVITY_FAULT},
    {"APN congestion", 113, GRAVITY_FAULT},
    {"bearer handling not supported", 114, GRAVITY_FAULT},
    {"UE already re-attached", 115, GRAVITY_FAULT},
    {"multiple PDN connections for a given APN not allowed", 116, GRAVITY_FAULT},
    {"target access restricted for the subscriber", 117, GRAVITY_FAULT},
    {"MME/SGSN refuses due to VPLMN policy", 119, GRAVITY_FAULT},
    {"GTP-C entity congestion", 120, GRAVITY_FAULT},
    {"late overlapping request", 121, GRAVITY_FAULT},
    {"timed out request", 122, GRAVITY_FAULT},
    {"UE is temporarily not reachable due to power saving", 123, GRAVITY_OUT_OF_REACH},
    {"relocation failure due to NAS message redirection", 124, GRAVITY_FAULT},
    {"UE not authorised by OCS or external AAA server", 125, GRAVITY_FAULT},
    {"multiple accesses to a PDN connection not allowed", 126, GRAVITY_FAULT},
    {"request rejected due to UE capability", 127, GRAVITY_FAULT},
    {"S1-U path failure", 128, GRAVITY_FAULT},
    {"5GC not allowed", 129, GRAVITY_FAULT},
    {"PGW mismatch with network slice subscribed by the UE", 130, GRAVITY_FAULT},
    {"rejection due to paging restriction", 131, GRAVITY_FAULT},
};

/* RFC 1035 4.1.1 */
static const CauseMeaning rcodes[] = {
    {"no error", 0, GRAVITY_SUCCESS},
    {"format error", 1, GRAVITY_FAULT},
    {"server failure", 2, GRAVITY_FAULT},
    {"no such name", 3, GRAVITY_FAULT},
    {"not implemented", 4, GRAVITY_FAULT},
    {"refused", 5, GRAVITY_FAULT},
    {"no record of that type", DNS_NO_RECORD, GRAVITY_FAULT},
};

/* TS 36.413 9.2.1.3 */
static const CauseMeaning s1ap_radio[] = {
    {"unspecified", 0, GRAVITY_VAGUE},
    {"TX2RELOCoverall expiry", 1, GRAVITY_HANDOVER_FAILED},
    {"successful handover", 2, GRAVITY_ROUTINE},
    {"release due to EUTRAN generated reason", 3, GRAVITY_VAGUE},
    {"handover cancelled", 4, GRAVITY_ROUTINE},
    {"partial handover", 5, GRAVITY_ROUTINE},
    {"handover failure in target EPC eNB or target system", 6, GRAVITY_HANDOVER_FAILED},
    {"handover target not allowed", 7, GRAVITY_FAULT},
    {"TS1RELOCoverall expiry", 8, GRAVITY_HANDOVER_FAILED},
    {"TS1RELOCprep expiry", 9, GRAVITY_HANDOVER_FAILED},
    {"cell not available", 10, GRAVITY_FAULT},
    {"unknown target ID", 11, GRAVITY_FAULT},
    {"no radio resources available in target cell", 12, GRAVITY_FAULT},
    {"unknown MME UE S1AP ID", 13, GRAVITY_FAULT},
    {"unknown eNB UE S1AP ID", 14, GRAVITY_FAULT},
    {"unknown pair UE S1AP ID", 15, GRAVITY_FAULT},
    {"handover desirable for radio reason", 16, GRAVITY_ROUTINE},
    {"time critical handover", 17, GRAVITY_ROUTINE},
    {"resource optimisation handover", 18, GRAVITY_ROUTINE},
    {"reduce load in serving cell", 19, GRAVITY_ROUTINE},
    {"user inactivity", 20, GRAVITY_ROUTINE},
    {"radio connection with UE lost", 21, GRAVITY_OUT_OF_REACH},
    {"load balancing TAU required", 22, GRAVITY_ROUTINE},
    {"CS fallback triggered", 23, GRAVITY_TO_CS},
    {"UE not available for PS service", 24, GRAVITY_TO_CS},
    {"radio resources not available", 25, GRAVITY_FAULT},
    {"failure in radio interface procedure", 26, GRAVITY_FAULT},
    {"invalid QoS combination", 27, GRAVITY_FAULT},
    {"inter-RAT redirection", 28, GRAVITY_ROUTINE},
    {"interaction with other procedure", 29, GRAVITY_ROUTINE},
    {"unknown E-RAB ID", 30, GRAVITY_FAULT},
    {"multiple E-RAB ID instances", 31, GRAVITY_FAULT},
    {"encryption and or integrity protection algorithms not supported", 32, GRAVITY_FAULT},
    {"S1 intra system handover triggered", 33, GRAVITY_ROUTINE},
    {"S1 inter system handover triggered", 34, GRAVITY_ROUTINE},
    {"X2 handover triggered", 35, GRAVITY_ROUTINE},
    {"redirection towards 1xRTT", 36, GRAVITY_ROUTINE},
    {"not supported QCI value", 37, GRAVITY_FAULT},
    {"invalid CSG ID", 38, GRAVITY_FAULT},
    {"release due to pre-emption", 39, GRAVITY_FAULT},
    {"N26 interface not available", 40, GRAVITY_FAULT},
    {"insufficient UE capabilities", 41, GRAVITY_FAULT},
    {"maximum bearer pre-emption rate exceeded", 42, GRAVITY_FAULT},
    {"UP integrity protection not possible", 43, GRAVITY_FAULT},
};

static const CauseMeaning s1ap_transport[] = {
    {"transport resource unavailable", 0, GRAVITY_FAULT},
    {"unspecified", 1, GRAVITY_VAGUE},
};

static const CauseMeaning s1ap_nas[] = {
    {"normal release", 0, GRAVITY_ROUTINE},
    {"authentication failure", 1, GRAVITY_FAULT},
    {"detach", 2, GRAVITY_ROUTINE},
    {"unspecified", 3, GRAVITY_VAGUE},
    {"CSG subscription expiry", 4, GRAVITY_FAULT},
    {"UE not in PLMN serving area", 5, GRAVITY_FAULT},
};

static const CauseMeaning s1ap_protocol[] = {
    {"transfer syntax error", 0, GRAVITY_FAULT},
    {"abstract syntax error reject", 1, GRAVITY_FAULT},
    {"abstract syntax error ignore and notify", 2, GRAVITY_FAULT},
    {"message not compatible with receiver state", 3, GRAVITY_FAULT},
    {"semantic error", 4, GRAVITY_FAULT},
    {"abstract syntax error falsely constructed message", 5, GRAVITY_FAULT},
    {"unspecified", 6, GRAVITY_VAGUE},
};

static const CauseMeaning s1ap_misc[] = {
    {"control processing overload", 0, GRAVITY_FAULT},
    {"not enough user plane processing resources", 1, GRAVITY_FAULT},
    {"hardware failure", 2, GRAVITY_FAULT},
    {"O&M intervention", 3, GRAVITY_FAULT},
    {"unspecified", 4, GRAVITY_VAGUE},
    {"unknown PLMN", 5, GRAVITY_FAULT},
};

/* TS 38.413 9.3.1.2 */
static const CauseMeaning ngap_radio[] = {
    {"unspecified", 0, GRAVITY_VAGUE},
    {"TXnRELOCoverall expiry", 1, GRAVITY_HANDOVER_FAILED},
    {"successful handover", 2, GRAVITY_ROUTINE},
    {"release due to NGRAN generated reason", 3, GRAVITY_VAGUE},
    {"release due to 5GC generated reason", 4, GRAVITY_VAGUE},
    {"handover cancelled", 5, GRAVITY_ROUTINE},
    {"partial handover", 6, GRAVITY_ROUTINE},
    {"handover failure in target 5GC NGRAN node or target system", 7, GRAVITY_HANDOVER_FAILED},
    {"handover target not allowed", 8, GRAVITY_FAULT},
    {"TNGRELOCoverall expiry", 9, GRAVITY_HANDOVER_FAILED},
    {"TNGRELOCprep expiry", 10, GRAVITY_HANDOVER_FAILED},
    {"cell not available", 11, GRAVITY_FAULT},
    {"unknown target ID", 12, GRAVITY_FAULT},
    {"no radio resources available in target cell", 13, GRAVITY_FAULT},
    {"unknown local UE NGAP ID", 14, GRAVITY_FAULT},
    {"inconsistent remote UE NGAP ID", 15, GRAVITY_FAULT},
    {"handover desirable for radio reason", 16, GRAVITY_ROUTINE},
    {"time critical handover", 17, GRAVITY_ROUTINE},
    {"resource optimisation handover", 18, GRAVITY_ROUTINE},
    {"reduce load in serving cell", 19, GRAVITY_ROUTINE},
    {"user inactivity", 20, GRAVITY_ROUTINE},
    {"radio connection with UE lost", 21, GRAVITY_OUT_OF_REACH},
    {"radio resources not available", 22, GRAVITY_FAULT},
    {"invalid QoS combination", 23, GRAVITY_FAULT},
    {"failure in radio interface procedure", 24, GRAVITY_FAULT},
    {"interaction with other procedure", 25, GRAVITY_ROUTINE},
    {"unknown PDU session ID", 26, GRAVITY_FAULT},
    {"unknown QoS flow ID", 27, GRAVITY_FAULT},
    {"multiple PDU session ID instances", 28, GRAVITY_FAULT},
    {"multiple QoS flow ID instances", 29, GRAVITY_FAULT},
    {"encryption and or integrity protection algorithms not supported", 30, GRAVITY_FAULT},
    {"NG intra system handover triggered", 31, GRAVITY_ROUTINE},
    {"NG inter system handover triggered", 32, GRAVITY_ROUTINE},
    {"Xn handover triggered", 33, GRAVITY_ROUTINE},
    {"not supported 5QI value", 34, GRAVITY_FAULT},
    {"UE context transfer", 35, GRAVITY_ROUTINE},
    {"IMS voice EPS fallback or RAT fallback triggered", 36, GRAVITY_FALLBACK},
    {"UP integrity protection not possible", 37, GRAVITY_FAULT},
    {"UP confidentiality protection not possible", 38, GRAVITY_FAULT},
    {"slice not supported", 39, GRAVITY_FAULT},
    {"UE in RRC inactive state not reachable", 40, GRAVITY_OUT_OF_REACH},
    {"redirection", 41, GRAVITY_ROUTINE},
    {"resources not available for the slice", 42, GRAVITY_FAULT},
    {"UE max integrity protected data rate reason", 43, GRAVITY_FAULT},
    {"release due to CN detected mobility", 44, GRAVITY_ROUTINE},
    {"N26 interface not available", 45, GRAVITY_FAULT},
    {"release due to pre-emption", 46, GRAVITY_FAULT},
    {"multiple location reporting reference ID instances", 47, GRAVITY_FAULT},
    {"RSN not available for the UP", 48, GRAVITY_FAULT},
    {"NPN access denied", 49, GRAVITY_FAULT},
    {"CAG only access denied", 50, GRAVITY_FAULT},
    {"insufficient UE capabilities", 51, GRAVITY_FAULT},
    {"redcap UE not supported", 52, GRAVITY_FAULT},
};

static const CauseMeaning ngap_transport[] = {
    {"transport resource unavailable", 0, GRAVITY_FAULT},
    {"unspecified", 1, GRAVITY_VAGUE},
};

static const CauseMeaning ngap_nas[] = {
    {"normal release", 0, GRAVITY_ROUTINE},
    {"authentication failure", 1, GRAVITY_FAULT},
    {"deregister", 2, GRAVITY_ROUTINE},
    {"unspecified", 3, GRAVITY_VAGUE},
    {"UE not in PLMN serving area", 4, GRAVITY_FAULT},
};

static const CauseMeaning ngap_protocol[] = {
    {"transfer syntax error", 0, GRAVITY_FAULT},
    {"abstract syntax error reject", 1, GRAVITY_FAULT},
    {"abstract syntax error ignore and notify", 2, GRAVITY_FAULT},
    {"message not compatible with receiver state", 3, GRAVITY_FAULT},
    {"semantic error", 4, GRAVITY_FAULT},
    {"abstract syntax error falsely constructed message", 5, GRAVITY_FAULT},
    {"unspecified", 6, GRAVITY_VAGUE},
};

static const CauseMeaning ngap_misc[] = {
    {"control processing overload", 0, GRAVITY_FAULT},
    {"not enough user plane processing resources", 1, GRAVITY_FAULT},
    {"hardware failure", 2, GRAVITY_FAULT},
    {"O&M intervention", 3, GRAVITY_FAULT},
    {"unknown PLMN or SNPN", 4, GRAVITY_FAULT},
    {"unspecified", 5, GRAVITY_VAGUE},
};

static const struct {
    const CauseMeaning *items;
    size_t count;
} lists[CODES_COUNT] = {
    [CODES_DIAMETER] = {results, COUNT_OF(results)},
    [CODES_DIAMETER_3GPP] = {experimental_results, COUNT_OF(experimental_results)},
    [CODES_ABORT] = {abort_causes, COUNT_OF(abort_causes)},
    [CODES_SPECIFIC_ACTION] = {specific_actions, COUNT_OF(specific_actions)},
    [CODES_RULE_FAILURE] = {rule_failures, COUNT_OF(rule_failures)},
    [CODES_DEREGISTRATION] = {deregistration_reasons, COUNT_OF(deregistration_reasons)},
    [CODES_TERMINATION] = {termination_causes, COUNT_OF(termination_causes)},
    [CODES_SESSION_RELEASE] = {release_causes, COUNT_OF(release_causes)},
    [CODES_GTP] = {gtp_causes, COUNT_OF(gtp_causes)},
    [CODES_DNS] = {rcodes, COUNT_OF(rcodes)},
    [CODES_S1AP_RADIO] = {s1ap_radio, COUNT_OF(s1ap_radio)},
    [CODES_S1AP_TRANSPORT] = {s1ap_transport, COUNT_OF(s1ap_transport)},
    [CODES_S1AP_NAS] = {s1ap_nas, COUNT_OF(s1ap_nas)},
    [CODES_S1AP_PROTOCOL] = {s1ap_protocol, COUNT_OF(s1ap_protocol)},
    [CODES_S1AP_MISC] = {s1ap_misc, COUNT_OF(s1ap_misc)},
    [CODES_NGAP_RADIO] = {ngap_radio, COUNT_OF(ngap_radio)},
    [CODES_NGAP_TRANSPORT] = {ngap_transport, COUNT_OF(ngap_transport)},
    [CODES_NGAP_NAS] = {ngap_nas, COUNT_OF(ngap_nas)},
    [CODES_NGAP_PROTOCOL] = {ngap_protocol, COUNT_OF(ngap_protocol)},
    [CODES_NGAP_MISC] = {ngap_misc, COUNT_OF(ngap_misc)},
};

CauseMeaning core_cause_meaning(CoreCause cause)
{
    for (size_t i = 0; i < lists[cause.list].count; i++)
        if (lists[cause.list].items[i].code == cause.code)
            return lists[cause.list].items[i];
    /* Results are grouped in ranges, so that later ones can be told apart. */
    bool is_result = cause.list == CODES_DIAMETER || cause.list == CODES_DIAMETER_3GPP;
    if ((is_result && cause.code / 1000 == 2) ||
        (cause.list == CODES_GTP && cause.code >= 16 && cause.code < 64))
        return (CauseMeaning){NULL, cause.code, GRAVITY_SUCCESS};
    bool refuses = is_result || cause.list == CODES_DNS || cause.list == CODES_RULE_FAILURE ||
                   (cause.list == CODES_GTP && cause.code >= 64);
    return (CauseMeaning){NULL, cause.code, refuses ? GRAVITY_FAULT : GRAVITY_VAGUE};
}
