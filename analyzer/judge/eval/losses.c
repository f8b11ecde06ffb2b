/* Reads the signs of lost messages in a leg. */
#include "judge/eval/losses.h"

enum { LOOKAHEAD = 64 };

/* A request that its sender neither repeated nor saw answered was answered off the record. */
static bool hides_a_message(const LegMessage *message)
{
    const SipMessage *sip = message->sip;
    return (sip->wire->flags & WIRE_CUT) ||
           (!sip->status && sip->method != METHOD_ACK && !message->final &&
            !(message->initial && sip->method == METHOD_INVITE) && !leg_timed_out(message));
}

Losses find_losses(const Leg *leg, Arena *arena)
{
    Losses losses = {leg, arena_alloc(arena, leg->count * sizeof(size_t))};
    size_t last = 0;
    for (size_t i = 0; i < leg->count; i++) {
        if (leg->messages[i].shows_loss)
            last = i + 1;
        losses.latest[i] = last;
        if (hides_a_message(&leg->messages[i]))
            last = i + 1;
    }
    return losses;
}

bool proves_no_loss(const Losses *losses, size_t since, const LegMessage *after, bool from_ue)
{
    const Leg *leg = losses->leg;
    for (size_t i = after->index + 1; i < leg->count && i <= after->index + LOOKAHEAD; i++) {
        const LegMessage *later = &leg->messages[i];
        if (later->from_ue == from_ue && !later->sip->status && later->sip->method != METHOD_ACK &&
            later->previous_request && later->dialog && later->sip->has_cseq)
            return losses->latest[i] <= since;
    }
    return false;
}
