/* A message of the core network that belongs to a call or registration. */
#pragma once

#include "result/result.h"

struct Evidence {
    const char *protocol; /* "diameter", "gtpv2", "s1ap", "ngap" or "dns" */
    const char *message;  /* its name, for a ladder: "Rx AA-Answer" */
    const char *text;     /* the name and what it says: "Rx AA-Answer: success" */
    /* Only on the message that brought the bearer for voice up: "5QI 1, 41 kbit/s, up in 29 ms". */
    const char *summary;
    bool failed; /* a refusal, an abort, a lost radio link, or a request that got no answer */
    const char *input;
    uint64_t frame;
    int64_t time;
    Endpoint source, destination;
    const char *sender, *receiver; /* their roles, such as "MME"; NULL if not known */
};

/* The one line on the bearer for voice, or NULL. */
static inline const char *evidence_summary(const Result *result)
{
    for (size_t i = 0; i < result->evidence_count; i++)
        if (result->evidence[i].summary)
            return result->evidence[i].summary;
    return NULL;
}
