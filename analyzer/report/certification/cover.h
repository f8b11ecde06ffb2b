/* The first page of the certification report: all that an assessor must know before signing. */
#pragma once

#include "report/certification/dossier.h"

/* Starts the document. Returns the overall verdict. */
Verdict cover_write(Buffer *out, const Dossier *dossier, const Run *run);
/* A sentence, not escaped, if the date of issue is before the last message. */
void cover_describe_early_date(Buffer *out, const Dossier *dossier);
