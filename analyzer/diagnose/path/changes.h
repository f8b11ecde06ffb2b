/* What a node changed in a request and its SDP, besides what every proxy does. */
#pragma once

#include "diagnose/diagnosis.h"
#include "session/relay.h"

enum { CHANGE_LIMIT = 24 };

typedef struct {
    const char **items; /* "removed EVS and AMR-WB" */
    size_t count;
    /* Those that may make the next node refuse the request; each is NULL if there is none. */
    const char *of_codecs, *of_offer, *of_extensions;
} Changes;

/* Between the request that the sender of this hop got, and the one that it sent. */
Changes changes_of(const Diagnosis *diag, const Relay *relay);

/* Returns the text. */
const char *changes_add(const Diagnosis *diag, Changes *changes, const char *text);
/* "EVS, AMR-WB and AMR", from a list made by say_also(). */
const char *say_with_and(const Diagnosis *diag, const char *list);
