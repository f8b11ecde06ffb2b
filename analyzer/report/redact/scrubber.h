/* Replaces the identifiers in a text. Those that only their place in a message gives away, such as
 * a user name, are first learnt from the call's messages, and then sought everywhere. */
#pragma once

#include "base/arena.h"
#include "base/table.h"
#include "report/redact/patterns.h"

/* Starts zeroed, with its pseudonyms opened. */
typedef struct {
    Pseudonyms pseudonyms;
    Table known; /* by first word */
    size_t known_count;
    bool overflow; /* something could not be learnt */
    Arena arena;
    Buffer decoded;
} Scrubber;

/* Appends the text with stand-ins; with a NULL `out`, learns from it. Line ends stay. */
void scrub_text(Scrubber *scrubber, Slice text, Buffer *out);
/* The same for a value that is an identifier as a whole. */
void scrub_value(Scrubber *scrubber, IdentifierKind kind, Slice value, Buffer *out);
/* The same for a SIP message. Each line of a body that is not SDP is withheld whole, and appended
 * to `withheld`, which may be NULL. */
void scrub_message(Scrubber *scrubber, Slice message, Buffer *out, Buffer *withheld);

/* These long numbers identify nobody, and explain verdicts. `name` is a header or a field. */
bool is_sequence_number(Slice name, Slice value);

void scrubber_forget(Scrubber *scrubber);
void scrubber_free(Scrubber *scrubber);

#define WITHHELD "[redacted]"
