/* Lets the same call of the same capture count once. Calls are the same if their fingerprints are,
 * and captures if their paths or their hashes are. Of two judgements the worse one counts. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

typedef struct Ledger Ledger;

/* Calls past `limit` are taken, but not remembered. */
Ledger *ledger_new(size_t limit);
void ledger_free(Ledger *ledger);

/* Ends the call at hand. The next results come from this saved file, or with NULL from traces. */
void ledger_turn_to(Ledger *ledger, const char *saved);
/* Every result must pass through. False if its call counts already. */
bool ledger_take(Ledger *ledger, const Result *result);
/* Notes that the call at hand is reported, and tells that later. */
void ledger_mark_reported(Ledger *ledger);
bool ledger_was_reported(const Ledger *ledger, uint64_t fingerprint);

/* Whether a call was refused that is judged worse than the one that was taken. */
bool ledger_regrets(const Ledger *ledger);
/* For the same results once more, of which it now takes the worst judgements. */
void ledger_rewind(Ledger *ledger);

/* Whether a judgement that does not count has failures that the other may lack. */
bool ledger_doubts(const Ledger *ledger);
bool ledger_is_full(const Ledger *ledger);
/* Sentence number `index` of LEDGER_REMARKS on an input's repeated calls, if there is one. */
enum { LEDGER_REMARKS = 2 };
bool ledger_remark(const Ledger *ledger, const InputSummary *input, size_t index, Buffer *out);
