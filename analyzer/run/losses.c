/* A result that does not pass accounts for the losses between its hosts while it lasted. One that
 * passes accounts only for its own cut datagrams: a gap in a stream may hide other calls. */
#include "run/losses.h"

#include <inttypes.h>

typedef struct {
    TableEntry entry;
    TracePlace place;
} Entry;

static void account_for(AccountedLosses *accounted, TracePlace place)
{
    if (accounted->places.count == INPUT_LOSS_LIMIT ||
        table_find(&accounted->places, KEY_OF(place)))
        return;
    Entry *entry = ARENA_NEW(&accounted->arena, Entry, 1);
    entry->place = place;
    table_insert(&accounted->places, &entry->entry, KEY_OF(entry->place));
}

void losses_note_call(AccountedLosses *accounted, const Call *call, const Results *results)
{
    if (results && !results->count)
        return;
    bool passes = results != NULL;
    for (size_t i = 0; results && i < results->count; i++)
        passes &= results->items[i].verdict == VERDICT_PASS;
    for (size_t i = 0; i < call->message_count; i++) {
        const WireMessage *message = &call->messages[i];
        bool in_stream =
            message->transport != TRANSPORT_UDP && message->transport != TRANSPORT_SCTP;
        if (message->flags & WIRE_CUT && !(passes && in_stream))
            account_for(accounted, (TracePlace){message->frame, message->time});
    }
    for (size_t i = 0; !passes && i < call->event_count; i++)
        if (call->events[i].kind == EVENT_LOSS)
            account_for(accounted, (TracePlace){call->events[i].frame, call->events[i].time});
}

void losses_settle(AccountedLosses *accounted, InputSummary *const *inputs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        InputSummary *input = inputs[i];
        for (size_t k = 0; k < input->loss_count && !input->incomplete; k++)
            if (!table_find(&accounted->places, KEY_OF(input->losses[k])))
                input->incomplete = arena_printf(
                    &input->arena,
                    "%s %" PRIu64
                    ": bytes of SIP are missing or unreadable, and no result accounts for them",
                    input->is_log ? "line" : "frame", input->losses[k].frame);
    }
    table_free(&accounted->places);
    arena_free(&accounted->arena);
    *accounted = (AccountedLosses){0};
}
