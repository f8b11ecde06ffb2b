/* Counts by procedure and device, and knows each call, which several files may leave out. */
#include "report/select/left_out.h"

#include "report/escape.h"
#include "report/limits.h"

typedef struct {
    uint64_t fingerprint;
    uint32_t row, side; /* an index into LeftOut.calls */
} CallKey;

void omissions_add_option(Omissions *omissions, const char *option)
{
    counters_get(&omissions->options, slice_of(option), LEFT_OUT_LIMIT);
}

static Counter *row_of(Omissions *omissions, const char *procedure, Slice device, bool others)
{
    Counters *rows = &omissions->rows;
    Slice key = counters_key(&omissions->key, procedure ? procedure : "",
                             utf8_take(device, GROUP_NAME_LIMIT), NULL);
    Counter *row = others ? NULL : counters_get(rows, key, LEFT_OUT_LIMIT);
    return row ? row : counters_get(rows, SLICE(""), SIZE_MAX);
}

static void add_call(Omissions *omissions, Counter *row, uint32_t side, uint64_t fingerprint)
{
    CallKey key = {fingerprint, (uint32_t)row->index, side};
    if (!counters_get(&omissions->calls, KEY_OF(key), LEFT_OUT_CALL_LIMIT))
        row->counts[side]++;
}

void omissions_add_result(Omissions *omissions, const Result *result, uint64_t fingerprint)
{
    if (result->verdict == VERDICT_PASS)
        return;
    const char *procedure = result->procedure ? result->procedure->id : NULL;
    add_call(omissions, row_of(omissions, procedure, result->device, false),
             result->verdict != VERDICT_FAIL, fingerprint);
}

void omissions_add_row(Omissions *omissions, const LeftOut *saved)
{
    Counter *row = row_of(omissions, saved->procedure, slice_of(saved->device), saved->others);
    for (uint32_t side = 0; side < COUNT_OF(saved->calls); side++) {
        row->counts[side] +=
            (side ? saved->inconclusive : saved->failed) - saved->call_counts[side];
        for (size_t i = 0; i < saved->call_counts[side]; i++)
            add_call(omissions, row, side, saved->calls[side][i]);
    }
}

static LeftOut start_row(const Counter *row)
{
    const char *procedure = row->key.data;
    const char *device = row->key.length ? procedure + strlen(procedure) + 1 : "";
    return (LeftOut){.procedure = *procedure ? procedure : NULL,
                     .device = *device ? device : NULL,
                     .others = !row->key.length,
                     .failed = row->counts[0],
                     .inconclusive = row->counts[1]};
}

static void list_call(Arena *arena, LeftOut *row, const CallKey *key)
{
    uint64_t *calls = (uint64_t *)row->calls[key->side];
    *ARENA_APPEND(arena, calls, row->call_counts[key->side]) = key->fingerprint;
    row->calls[key->side] = calls;
    ++*(key->side ? &row->inconclusive : &row->failed);
}

void omissions_fill(Omissions *omissions, const Ledger *ledger, Run *run)
{
    Arena *arena = &omissions->rows.arena;
    omissions->narrowing = ARENA_NEW(arena, const char *, omissions->options.count + 1);
    for (size_t i = 0; i < omissions->options.count; i++)
        omissions->narrowing[i] = omissions->options.rows[i]->key.data;
    LeftOut *rows = omissions->left_out = ARENA_NEW(arena, LeftOut, omissions->rows.count + 1);
    for (size_t i = 0; i < omissions->rows.count; i++)
        rows[i] = start_row(omissions->rows.rows[i]);
    for (size_t i = 0; i < omissions->calls.count; i++) {
        CallKey key;
        memcpy(&key, omissions->calls.rows[i]->key.data, sizeof(key));
        if (!ledger_was_reported(ledger, key.fingerprint))
            list_call(arena, &rows[key.row], &key);
    }
    run->narrowing = omissions->narrowing;
    run->narrowing_count = omissions->options.count;
    run->left_out = rows;
    for (size_t i = 0; i < omissions->rows.count; i++)
        if (rows[i].failed || rows[i].inconclusive)
            rows[run->left_out_count++] = rows[i];
}

void omissions_free(Omissions *omissions)
{
    counters_free(&omissions->options);
    counters_free(&omissions->rows);
    counters_free(&omissions->calls);
    buffer_free(&omissions->key);
    *omissions = (Omissions){0};
}
