/* Which parameters have a value that may be shown. */
#pragma once

#include "report/redact/pseudonym.h"

/* Whether its value is a term or a figure of the protocol, or a URI, which is read in turn. */
bool is_public_parameter(Slice name);
/* What the value of any other is replaced as; IDENTIFIER_UNKNOWN if the name tells nothing. */
IdentifierKind parameter_kind(Slice name);
