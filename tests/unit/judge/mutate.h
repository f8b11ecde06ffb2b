/* Ways to break one line of a message. */
#pragma once

#include "rules/model.h"

/* Gets each broken message, and says whether to go on. */
typedef bool TryMutant(void *context, Slice text, bool fit_length);

/* Breaks line `number`, or every line if it is 0, and adds what the row forbids. */
void mutate(Slice text, uint32_t number, const Row *row, TryMutant *try, void *context);
