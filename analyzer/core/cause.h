/* The result codes and causes of the core's protocols: their words, and how grave each is. */
#pragma once

#include <stdint.h>

typedef enum {
    CODES_NONE,
    CODES_DIAMETER,      /* Result-Code */
    CODES_DIAMETER_3GPP, /* Experimental-Result-Code */
    CODES_ABORT,
    CODES_SPECIFIC_ACTION,
    CODES_RULE_FAILURE,
    CODES_DEREGISTRATION,
    CODES_TERMINATION,
    CODES_SESSION_RELEASE,
    CODES_GTP,
    CODES_DNS,
    /* Each five in the order of the CHOICE Cause. */
    CODES_S1AP_RADIO,
    CODES_S1AP_TRANSPORT,
    CODES_S1AP_NAS,
    CODES_S1AP_PROTOCOL,
    CODES_S1AP_MISC,
    CODES_NGAP_RADIO,
    CODES_NGAP_TRANSPORT,
    CODES_NGAP_NAS,
    CODES_NGAP_PROTOCOL,
    CODES_NGAP_MISC,
    CODES_COUNT,
} CodeList;

typedef struct {
    uint16_t list; /* a CodeList */
    uint16_t code;
} CoreCause;

/* NOERROR without a record (RFC 2308 2.2) has no RCODE of its own. */
enum { DNS_NO_RECORD = 0x100 };

typedef enum {
    GRAVITY_FAULT,
    GRAVITY_SUCCESS,
    GRAVITY_ROUTINE,  /* going idle, a handover, a normal release, "try again" */
    GRAVITY_VAGUE,    /* no cause, or one that does not tell whether anything went wrong */
    GRAVITY_FALLBACK, /* from 5GS to EPS, for voice */
    GRAVITY_TO_CS,    /* SRVCC or CS fallback */
    GRAVITY_OUT_OF_REACH,
    GRAVITY_HANDOVER_FAILED,
    GRAVITY_UE_REFUSES,
} Gravity;

typedef struct {
    const char *words; /* NULL for a code that is not in the list */
    uint16_t code;
    Gravity gravity;
} CauseMeaning;

CauseMeaning core_cause_meaning(CoreCause cause);

static inline CoreCause core_cause(CodeList list, uint64_t code)
{
    return (CoreCause){(uint16_t)list, code < UINT16_MAX ? (uint16_t)code : UINT16_MAX};
}
