/* What the HTML report says of a result in words, above and beside its ladder. */
#pragma once

#include "report/html/entry.h"

/* How it went, and who broke it. */
void account_outcome(Buffer *out, const Entry *entry);
/* Media, hops, the verdict with its purposes and failed checks, findings and identities. */
void account_details(Buffer *out, const Entry *entry);
