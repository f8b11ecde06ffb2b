/* The conditions that are built in. */
#pragma once

#include "judge/eval/evaluator.h"

Truth evaluate_fact(const Place *place, Fact fact);
/* Writes them all into the memo of the message. */
void memorize_facts(const Place *place);
