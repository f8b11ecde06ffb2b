/* Follows the stage of a call and its dialogs, from one message to the next. */
#include "session/tracker/lifecycle.h"

#include "base/table.h"

enum {
    STAGE_NONE, /* also single requests, such as OPTIONS and MESSAGE */
    STAGE_SETTING_UP,
    STAGE_REFUSED,  /* another fork may still ring, or the request come again with credentials */
    STAGE_PRESUMED, /* answered, it seems, though the trace lacks the 200 */
    STAGE_ANSWERED,
    STAGE_FINISHED,
};

enum { LIVE = 1 };

/* FNV-1a. It has no seed, so that even a collision is the same in every run. */
static uint32_t tag_hash(Slice header)
{
    Slice tag = peek_tag(header);
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < tag.length; i++)
        hash = (hash ^ (uint8_t)ascii_lower(tag.data[i])) * 16777619U;
    return hash;
}

/* The same for both directions; never 0, and without the LIVE bit. */
static uint32_t dialog_of(const Peek *peek)
{
    return (tag_hash(peek->from) + tag_hash(peek->to)) << 2 | 2;
}

static uint32_t *find_dialog(Lifecycle *lifecycle, uint32_t dialog)
{
    for (size_t i = 0; i < COUNT_OF(lifecycle->dialogs); i++)
        if ((lifecycle->dialogs[i] & ~(uint32_t)LIVE) == dialog)
            return &lifecycle->dialogs[i];
    return NULL;
}

static void set_dialog(Lifecycle *lifecycle, uint32_t dialog, bool live)
{
    uint32_t *slot = find_dialog(lifecycle, dialog);
    if (!slot)
        slot = find_dialog(lifecycle, 0);
    for (size_t i = 0; !slot && i < COUNT_OF(lifecycle->dialogs); i++)
        if (!(lifecycle->dialogs[i] & LIVE))
            slot = &lifecycle->dialogs[i];
    if (slot)
        *slot = dialog | live;
    else
        lifecycle->more_dialogs |= live;
}

static bool has_live_dialog(const Lifecycle *lifecycle)
{
    for (size_t i = 0; i < COUNT_OF(lifecycle->dialogs); i++)
        if (lifecycle->dialogs[i] & LIVE)
            return true;
    return lifecycle->more_dialogs;
}

static void note_invite(Lifecycle *lifecycle, const Peek *peek)
{
    bool unsure = lifecycle->stage == STAGE_NONE || lifecycle->stage == STAGE_PRESUMED;
    if (peek->status == 0) {
        if (peek_tag(peek->to).length == 0)
            lifecycle->stage = STAGE_SETTING_UP;
        else if (unsure)
            lifecycle->stage = STAGE_ANSWERED;
    } else if (peek->status < 200) {
        if (lifecycle->stage == STAGE_NONE || lifecycle->stage == STAGE_REFUSED)
            lifecycle->stage = STAGE_SETTING_UP;
    } else if (peek->status < 300) {
        uint32_t dialog = dialog_of(peek);
        const uint32_t *known = find_dialog(lifecycle, dialog);
        if (!known)
            set_dialog(lifecycle, dialog, true);
        if (!known || lifecycle->stage == STAGE_SETTING_UP)
            lifecycle->stage = STAGE_ANSWERED;
    } else if (unsure || lifecycle->stage == STAGE_SETTING_UP) {
        lifecycle->stage = STAGE_REFUSED;
    }
}

static void note_bye(Lifecycle *lifecycle, const Peek *peek)
{
    bool challenged = peek->status == 401 || peek->status == 407;
    set_dialog(lifecycle, dialog_of(peek), challenged);
    /* A BYE may end one early dialog while others ring on. */
    if (lifecycle->stage != STAGE_SETTING_UP)
        lifecycle->stage = STAGE_FINISHED;
}

static uint32_t short_hash(Slice text)
{
    return (uint32_t)table_hash(text);
}

static uint32_t route_hash(const WireMessage *message, const Peek *peek)
{
    return short_hash(KEY_OF(message->source.address)) * 3 +
           short_hash(KEY_OF(message->destination.address)) + peek->several_vias;
}

static uint32_t transaction_hash(const Peek *peek)
{
    return short_hash(peek->via) + (uint32_t)peek->sequence;
}

static void note_first_invite(Lifecycle *lifecycle, const WireMessage *message, const Peek *peek)
{
    lifecycle->caller = tag_hash(peek->from);
    if ((message->flags & WIRE_CUT) || peek_tag(peek->to).length)
        return;
    lifecycle->route = route_hash(message, peek);
    lifecycle->transaction = transaction_hash(peek);
    lifecycle->text = short_hash(message->text);
}

/* A request may stand behind its response, if the clocks of the two directions differ. */
static void note_transaction(Lifecycle *lifecycle, const Peek *peek)
{
    uint16_t cseq = (uint16_t)(peek->sequence << 4 | (peek->method + 1));
    if (peek->status >= 200)
        lifecycle->last_answered = cseq;
    lifecycle->awaits_response = peek->method != PEEK_ACK && lifecycle->last_answered != cseq;
}

void lifecycle_note(Lifecycle *lifecycle, const WireMessage *message, const Peek *peek)
{
    note_transaction(lifecycle, peek);
    if (!lifecycle->caller && peek->method == PEEK_INVITE && !peek->status)
        note_first_invite(lifecycle, message, peek);
    switch (peek->method) {
    case PEEK_INVITE:
        note_invite(lifecycle, peek);
        break;
    case PEEK_BYE:
        note_bye(lifecycle, peek);
        break;
    case PEEK_ACK:
    case PEEK_IN_SESSION:
        if (lifecycle->stage == STAGE_NONE ||
            (lifecycle->stage == STAGE_SETTING_UP && peek->method == PEEK_ACK))
            lifecycle->stage = STAGE_PRESUMED;
        break;
    case PEEK_REGISTER:
        if (peek->status < 200)
            lifecycle->stage = STAGE_SETTING_UP;
        else
            lifecycle->stage = peek->status < 300 ? STAGE_FINISHED : STAGE_REFUSED;
        break;
    default:
        break;
    }
}

Wait lifecycle_wait(const Lifecycle *lifecycle)
{
    if (has_live_dialog(lifecycle))
        return WAIT_SESSION;
    switch (lifecycle->stage) {
    case STAGE_PRESUMED:
    case STAGE_ANSWERED:
        return WAIT_SESSION;
    case STAGE_SETTING_UP:
    case STAGE_REFUSED:
        return WAIT_SET_UP;
    default:
        return lifecycle->awaits_response ? WAIT_RESPONSE : WAIT_LINGER;
    }
}

bool lifecycle_is_setting_up(const Lifecycle *lifecycle)
{
    return lifecycle->stage == STAGE_SETTING_UP;
}

bool lifecycle_is_alive(const Lifecycle *lifecycle)
{
    return lifecycle_wait(lifecycle) >= WAIT_SET_UP;
}

bool lifecycle_is_over(const Lifecycle *lifecycle)
{
    if (lifecycle->awaits_response || has_live_dialog(lifecycle))
        return false;
    return lifecycle->stage == STAGE_NONE || lifecycle->stage == STAGE_REFUSED ||
           lifecycle->stage == STAGE_FINISHED;
}

bool lifecycle_is_superseded(const Lifecycle *lifecycle, const WireMessage *message,
                             const Peek *peek)
{
    bool released = lifecycle->stage == STAGE_FINISHED;
    if (peek->method != PEEK_INVITE || peek->status || !lifecycle->caller ||
        (!released && lifecycle->stage != STAGE_REFUSED) || has_live_dialog(lifecycle) ||
        peek_tag(peek->to).length)
        return false;
    if (released && lifecycle->caller != tag_hash(peek->from))
        return true;
    /* After a refusal, a new transaction is a retry. The old one with other bytes is no repeat. */
    return !(message->flags & WIRE_CUT) && lifecycle->route == route_hash(message, peek) &&
           lifecycle->text != short_hash(message->text) &&
           (released || lifecycle->transaction == transaction_hash(peek));
}
