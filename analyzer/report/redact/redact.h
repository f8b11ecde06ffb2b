/* Replaces whatever in a result is not known to be safe. Verdicts and line numbers stay. */
#pragma once

#include "result/result.h"

typedef struct Redactor Redactor;

Redactor *redactor_new(void);
void redactor_free(Redactor *redactor);

/* A copy that is valid until the next call. The first result seeds the pseudonyms. */
const Result *redact_result(Redactor *redactor, const Result *result);
/* The same for reports that only list or count it, and far cheaper: its messages, quoted values and
 * sentences are withheld. */
const Result *redact_without_texts(Redactor *redactor, const Result *result);

/* After the last result. The new strings belong to `arena`; NULL stays NULL. */
const char *redact_path(Redactor *redactor, const char *path, Arena *arena);
const char *redact_device(Redactor *redactor, const char *device, Arena *arena);
void redact_input(Redactor *redactor, InputSummary *input, Arena *arena);
