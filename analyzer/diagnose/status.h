/* What a final response says of a call (RFC 3261 21, TS 24.229 5.1.3.1). */
#pragma once

typedef enum {
    BLAME_SENDER,  /* whoever refused */
    BLAME_SERVER,  /* likewise, and only a server sends it */
    BLAME_NOBODY,  /* a user's choice */
    BLAME_UNCLEAR, /* the request may be at fault as well */
} StatusBlame;

typedef struct {
    unsigned status;
    StatusBlame blame;
    const char *phrase;
    const char *meaning; /* follows "the 403"; NULL if only its phrase can tell */
    const char *advice;  /* may be NULL */
} StatusInfo;

/* Never NULL: an unknown code gets the meaning of its class and an empty phrase. */
const StatusInfo *status_info(unsigned status);
