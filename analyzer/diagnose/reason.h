/* The Reason header (RFC 3326): what the sender of a BYE, CANCEL or refusal claims. */
#pragma once

#include "diagnose/diagnosis.h"

/* A message with several values means the latest of these. */
typedef enum {
    CLAIM_NONE,      /* no header, or a protocol that is not known */
    CLAIM_NORMAL,    /* also what a gateway says when it knows no better */
    CLAIM_USER,      /* somebody hung up, was busy, declined or answered elsewhere */
    CLAIM_NO_ANSWER, /* nobody picked up */
    CLAIM_TIMER,
    CLAIM_FAILURE,
    CLAIM_MEDIA_TIMEOUT,
    CLAIM_BEARER,
} Claim;

Claim reason_claim(const LegMessage *message);
/* 'Q.850 cause 1 (unallocated number) "text"'; "" if it has no value with a cause or a text. */
const char *say_reason_values(const Diagnosis *diag, const LegMessage *message);
/* "; its Reason header claims ...", to end a sentence about the message; "" if it has none. */
const char *say_reason(const Diagnosis *diag, const LegMessage *message);
/* " (its Reason: user ends call)", where nothing hangs on it. */
const char *say_reason_briefly(const Diagnosis *diag, const LegMessage *message);

enum { ANY_CAUSE = 0, Q850_NORMAL = 16, Q850_BUSY = 17, Q850_REJECTED = 21 };
bool reason_is(const LegMessage *message, Slice protocol, unsigned cause);
