/* Keeps a few bytes for each call of a run, in a table that is open-addressed to stay small. */
#include "report/merge/ledger.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "report/merge/capture_hash.h"
#include "report/merge/fingerprint.h"
#include "report/names.h"
#include "report/select/selector.h"

typedef struct {
    uint64_t key;    /* 0 in a free slot */
    uint32_t origin; /* into Ledger.origins */
    uint32_t turn;   /* of the occurrence that counts, among all calls */
    Judgement judgement;
    bool reported;
} Entry;

/* The counts of a path in Ledger.repeats. `label` is the first input that it is a copy of. */
enum { TWO_WAYS, FRAME, BETTER, WORSE };

struct Ledger {
    Entry *slots;
    size_t capacity, count, limit;
    Counters origins; /* keyed by saved file and input */
    Counters repeats;
    CaptureHashes hashes;
    const char *saved;
    Buffer last_call, key;
    uint32_t turn;
    bool rewound, regrets, doubts, full;

    /* The call at hand. */
    Entry *entry; /* NULL if there is none, or no room for it */
    const Counter *origin;
    uint64_t frame;
    Judgement judgement;
};

Ledger *ledger_new(size_t limit)
{
    Ledger *ledger = memory_zeroed(1, sizeof(*ledger));
    ledger->limit = limit;
    return ledger;
}

void ledger_free(Ledger *ledger)
{
    free(ledger->slots);
    counters_free(&ledger->origins);
    counters_free(&ledger->repeats);
    capture_hashes_free(&ledger->hashes);
    buffer_free(&ledger->last_call);
    buffer_free(&ledger->key);
    free(ledger);
}

static Entry *slot_of(const Ledger *ledger, uint64_t key)
{
    size_t at = table_hash(KEY_OF(key)) % ledger->capacity;
    while (ledger->slots[at].key && ledger->slots[at].key != key)
        at = at + 1 == ledger->capacity ? 0 : at + 1;
    return &ledger->slots[at];
}

static void make_room(Ledger *ledger)
{
    if (ledger->count * 5 < ledger->capacity * 4)
        return;
    Entry *old = ledger->slots;
    size_t old_capacity = ledger->capacity;
    ledger->capacity += ledger->capacity / 2 + 64;
    ledger->slots = memory_zeroed(ledger->capacity, sizeof(Entry));
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].key)
            *slot_of(ledger, old[i].key) = old[i];
    free(old);
}

static const char *path_of(const Counter *origin)
{
    return origin->key.data + strlen(origin->key.data) + 1;
}

/* What stands for the capture: its hash, or where that is unknown its path. */
static Slice capture_of(Ledger *ledger, const Counter *origin)
{
    const char *saved = origin->key.data[0] ? origin->key.data : NULL;
    const char *hash = capture_hash(&ledger->hashes, saved, path_of(origin));
    return slice_of(hash ? hash : path_of(origin));
}

static bool is_of_capture_at_hand(Ledger *ledger, const Entry *entry)
{
    const Counter *origin = ledger->origins.rows[entry->origin];
    return strcmp(path_of(origin), path_of(ledger->origin)) == 0 ||
           slice_equal(capture_of(ledger, origin), capture_of(ledger, ledger->origin));
}

static Entry *enter(Ledger *ledger, uint64_t key)
{
    make_room(ledger);
    Entry *entry = slot_of(ledger, key);
    if (entry->key && !is_of_capture_at_hand(ledger, entry)) {
        key = fingerprint_with(key, capture_of(ledger, ledger->origin));
        entry = slot_of(ledger, key);
    }
    if (entry->key)
        return entry;
    ledger->full |= ledger->count == ledger->limit;
    if (ledger->full)
        return NULL;
    ledger->count++;
    *entry = (Entry){.key = key, .origin = (uint32_t)ledger->origin->index, .turn = ledger->turn};
    return entry;
}

static void weigh_two_ways(Ledger *ledger, Counter *row, Entry *entry)
{
    Judgement better = ledger->judgement;
    if (judgement_is_worse(better, entry->judgement)) {
        better = entry->judgement;
        entry->judgement = ledger->judgement;
        entry->turn = ledger->turn;
        ledger->regrets = true;
    }
    ledger->doubts |=
        judgement_verdict(better) == VERDICT_FAIL && better.failures != entry->judgement.failures;
    if (row->counts[TWO_WAYS]++)
        return;
    row->counts[FRAME] = ledger->frame;
    row->counts[BETTER] = judgement_verdict(better);
    row->counts[WORSE] = judgement_verdict(entry->judgement);
}

static void close_call(Ledger *ledger)
{
    Entry *entry = ledger->entry;
    ledger->entry = NULL;
    if (!entry || ledger->rewound)
        return;
    if (entry->turn == ledger->turn) {
        entry->judgement = ledger->judgement;
        return;
    }
    const char *path = path_of(ledger->origin);
    const char *first = path_of(ledger->origins.rows[entry->origin]);
    Counter *row = counters_get(&ledger->repeats, slice_of(path), SIZE_MAX);
    if (!row->label && strcmp(first, path) != 0)
        row->label = first;
    if (!judgement_same(entry->judgement, ledger->judgement))
        weigh_two_ways(ledger, row, entry);
}

void ledger_turn_to(Ledger *ledger, const char *saved)
{
    close_call(ledger);
    buffer_truncate(&ledger->last_call, 0);
    ledger->saved = saved;
}

static void open_call(Ledger *ledger, const Result *result)
{
    Slice key = counters_key(&ledger->key, ledger->saved ? ledger->saved : "",
                             slice_of(result->input), NULL);
    ledger->origin = counters_get(&ledger->origins, key, SIZE_MAX);
    ledger->turn++;
    ledger->frame = result->message_count ? result->messages[0].frame : 0;
    ledger->judgement = (Judgement){0};
    ledger->entry = enter(ledger, call_fingerprint(result));
}

bool ledger_take(Ledger *ledger, const Result *result)
{
    if (!continues_call(&ledger->last_call, result)) {
        close_call(ledger);
        open_call(ledger, result);
    }
    judgement_add(&ledger->judgement, result);
    return !ledger->entry || ledger->entry->turn == ledger->turn;
}

void ledger_mark_reported(Ledger *ledger)
{
    if (ledger->entry)
        ledger->entry->reported = true;
}

bool ledger_was_reported(const Ledger *ledger, uint64_t fingerprint)
{
    return ledger->capacity && slot_of(ledger, fingerprint)->reported;
}

bool ledger_regrets(const Ledger *ledger)
{
    return ledger->regrets;
}

void ledger_rewind(Ledger *ledger)
{
    ledger_turn_to(ledger, NULL);
    ledger->turn = 0;
    ledger->rewound = true;
    ledger->regrets = false;
    for (size_t i = 0; i < ledger->capacity; i++)
        ledger->slots[i].reported = false;
}

bool ledger_doubts(const Ledger *ledger)
{
    return ledger->doubts;
}

bool ledger_is_full(const Ledger *ledger)
{
    return ledger->full;
}

static void describe_two_ways(Buffer *out, const Counter *row, bool is_log)
{
    buffer_printf(out, "%s %" PRIu64 ": the call was judged in two ways, ",
                  is_log ? "line" : "frame", row->counts[FRAME]);
    if (row->counts[BETTER] == row->counts[WORSE])
        buffer_printf(out, "both as %s but not alike", VERDICT_NAMES[row->counts[WORSE]]);
    else
        buffer_printf(out, "as %s and as %s", VERDICT_NAMES[row->counts[BETTER]],
                      VERDICT_NAMES[row->counts[WORSE]]);
    buffer_add_string(out, "; it counts once, by the worse");
    if (row->counts[TWO_WAYS] > 1)
        buffer_printf(out, " (and %" PRIu64 " more like it)", row->counts[TWO_WAYS] - 1);
}

bool ledger_remark(const Ledger *ledger, const InputSummary *input, size_t index, Buffer *out)
{
    const Counter *row = counters_find(&ledger->repeats, slice_of(input->path));
    buffer_truncate(out, 0);
    if (row && index == 0 && row->label)
        buffer_printf(out, "it is a copy of %s, so its calls count once", row->label);
    if (row && index == 1 && row->counts[TWO_WAYS])
        describe_two_ways(out, row, input->is_log);
    return out->length;
}
