/* Replaces what identifies a subscriber, a device or a place. Verdicts and line numbers stay. */
#pragma once

#include "result/result.h"

typedef struct Redactor Redactor;

Redactor *redactor_new(void);
void redactor_free(Redactor *redactor);

/* A copy that is valid until the next call. The first result seeds the pseudonyms. */
const Result *redact_result(Redactor *redactor, const Result *result);
/* After the last result. The new strings belong to `arena`; NULL stays NULL. */
const char *redact_string(Redactor *redactor, const char *text, Arena *arena);
void redact_input(Redactor *redactor, InputSummary *input, Arena *arena);
