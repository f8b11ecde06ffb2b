/* Keeps the REGISTER, the challenge and the 200 on which a registration rests. */
#include "session/tracker/binding.h"

#include "session/tracker/limits.h"

static bool peek_slot(const Binding *binding, BindingSlot slot, Peek *peek)
{
    if (binding->slots[slot])
        peek_message(binding->slots[slot], peek);
    return binding->slots[slot];
}

bool binding_is_on_first_hop(const Peek *peek)
{
    if (peek->several_vias)
        return false;
    /* One Via is also what a border gateway leaves, and what an S-CSCF sends in its own name to an
     * application server (TS 24.229 5.4.1.7). */
    bool third_party = !slice_equal_nocase(peek_uri(peek->from), peek_uri(peek->to));
    if (peek->status)
        return !third_party;
    return !third_party && !peek_header(peek, SLICE("Path"), 0).data &&
           !peek_header(peek, SLICE("P-Visited-Network-ID"), 0).data;
}

bool binding_is_emergency(const Peek *request)
{
    Slice parameters = peek_uri(peek_header(request, SLICE("Contact"), 'm'));
    for (slice_cut(&parameters, ';'); parameters.data;)
        if (slice_equal_nocase(slice_cut(&parameters, ';'), SLICE("sos")))
            return true;
    return false;
}

bool binding_last_request(const Binding *binding, Peek *request)
{
    return peek_slot(binding, SLOT_NEW_REQUEST, request) ||
           peek_slot(binding, SLOT_REQUEST, request);
}

static bool is_zero(Slice number)
{
    uint64_t value = 1;
    return slice_to_u64(number, &value) && value == 0;
}

/* Whether every contact expires at once. */
static bool is_deregistration(const Peek *request)
{
    bool by_header = is_zero(peek_header(request, SLICE("Expires"), 0));
    Slice rest = request->headers;
    for (Slice contact; (contact = sip_scan_value(&rest, SLICE("Contact"), 'm')).data;) {
        Slice expiry = peek_find_parameter(contact, SLICE("expires"));
        if (!expiry.data && !by_header)
            return false;
        for (; expiry.data; expiry = peek_find_parameter(expiry, SLICE("expires")))
            if (!slice_starts(expiry, SLICE("0")))
                return false;
    }
    return true;
}

/* Whether the message repeats the one in the slot, or is a late copy of an earlier one. */
static bool is_old_news(const Binding *binding, BindingSlot slot, const WireMessage *message,
                        const Peek *peek)
{
    Peek known;
    if (!peek_slot(binding, slot, &known) || !slice_equal(known.call_id, peek->call_id) ||
        peek->sequence > known.sequence)
        return false;
    if (peek->sequence == known.sequence)
        return slice_equal(known.via, peek->via) &&
               ((message->flags & WIRE_CUT) || !(binding->slots[slot]->flags & WIRE_CUT));
    int64_t known_time = binding->slots[slot]->time;
    return known_time != TIME_UNKNOWN && message->time != TIME_UNKNOWN &&
           message->time - known_time < LINGER_TIME;
}

/* What came early is kept: it may belong to the next registration. */
static void give_up(Binding *binding)
{
    for (int slot = 0; slot < SLOT_EARLY_CHALLENGE; slot++)
        binding->slots[slot] = NULL;
}

bool binding_note_request(Binding *binding, const WireMessage *message, const Peek *peek)
{
    bool is_query = !peek_header(peek, SLICE("Contact"), 'm').data && !(message->flags & WIRE_CUT);
    if (is_query || is_old_news(binding, SLOT_REQUEST, message, peek) ||
        is_old_news(binding, SLOT_NEW_REQUEST, message, peek))
        return false;
    /* A UE that starts afresh has given up what it had, whether or not the trace shows the 200. */
    Peek last;
    if (binding_last_request(binding, &last) &&
        (!slice_equal(last.call_id, peek->call_id) || peek->sequence < last.sequence))
        give_up(binding);
    binding->slots[SLOT_NEW_REQUEST] = message;
    return true;
}

/* Whether nothing can have come between the challenge and the request that is now accepted.
 * `previous` is the last message known to rest on that challenge. */
static bool still_stands(const Binding *binding, BindingSlot challenge, BindingSlot previous,
                         const Peek *request)
{
    Peek asked;
    Peek before;
    if (!peek_slot(binding, challenge, &asked) || !peek_slot(binding, previous, &before))
        return false;
    Slice nonce = peek_parameter(asked.headers, SLICE("nonce"));
    return request->sequence == before.sequence + 1 ||
           (nonce.length && slice_equal(nonce, peek_parameter(request->headers, SLICE("nonce"))));
}

static void note_accept(Binding *binding, const WireMessage *message, const Peek *request)
{
    Binding accepted = {0};
    if (!is_deregistration(request)) {
        accepted.slots[SLOT_REQUEST] = binding->slots[SLOT_NEW_REQUEST];
        accepted.slots[SLOT_ACCEPT] = message;
        if (still_stands(binding, SLOT_NEW_CHALLENGE, SLOT_NEW_CHALLENGE, request))
            accepted.slots[SLOT_CHALLENGE] = binding->slots[SLOT_NEW_CHALLENGE];
        else if (still_stands(binding, SLOT_CHALLENGE, SLOT_REQUEST, request))
            accepted.slots[SLOT_CHALLENGE] = binding->slots[SLOT_CHALLENGE];
    }
    memcpy(binding->slots, accepted.slots, SLOT_EARLY_CHALLENGE * sizeof(const WireMessage *));
}

/* The 401 that the last request answers, if the two were swapped. */
static void note_late_challenge(Binding *binding, const WireMessage *message)
{
    BindingSlot slot = binding->slots[SLOT_NEW_REQUEST] ? SLOT_NEW_CHALLENGE : SLOT_CHALLENGE;
    if (slot == SLOT_NEW_CHALLENGE || !binding->slots[slot])
        binding->slots[slot] = message;
}

bool binding_note_response(Binding *binding, const WireMessage *message, const Peek *peek)
{
    Peek request;
    if (!binding_last_request(binding, &request) || !slice_equal(request.call_id, peek->call_id))
        return false;
    bool answers_attempt = binding->slots[SLOT_NEW_REQUEST] && peek->sequence == request.sequence;
    bool request_unseen = peek->sequence > request.sequence;
    if (peek->status == 401 && (answers_attempt || request_unseen)) {
        binding->slots[SLOT_NEW_CHALLENGE] = message;
        binding->slots[SLOT_CHALLENGE] = NULL;
    } else if (peek->status == 401 && peek->sequence + 1 == request.sequence) {
        note_late_challenge(binding, message);
    } else if (peek->status / 100 == 2 && answers_attempt) {
        note_accept(binding, message, &request);
    } else if (peek->status / 100 == 2 && request_unseen) {
        binding->slots[SLOT_ACCEPT] = NULL;
    }
    return !request_unseen;
}

bool binding_may_be_early(const Peek *response)
{
    return response->status == 401 || response->status / 100 == 2;
}

void binding_keep_early(Binding *binding, const WireMessage *message, const Peek *peek)
{
    if (binding_may_be_early(peek))
        binding->slots[peek->status == 401 ? SLOT_EARLY_CHALLENGE : SLOT_EARLY_ACCEPT] = message;
}

/* One from long ago answered a request that the capture lost. */
static bool is_stale(const WireMessage *response, const WireMessage *request)
{
    return response->time != TIME_UNKNOWN && request->time != TIME_UNKNOWN &&
           request->time - response->time > LINGER_TIME;
}

void binding_catch_up(Binding *binding, Binding *keeper, const Peek *request)
{
    const WireMessage *asked = binding->slots[SLOT_NEW_REQUEST];
    for (BindingSlot slot = SLOT_EARLY_CHALLENGE; slot < SLOT_COUNT; slot++) {
        const WireMessage *early = keeper->slots[slot];
        Peek response;
        if (!peek_slot(keeper, slot, &response))
            continue;
        bool usable = slice_equal(response.call_id, request->call_id) && !is_stale(early, asked);
        if (usable && response.sequence > request->sequence)
            continue;
        keeper->slots[slot] = NULL;
        if (usable)
            binding_note_response(binding, early, &response);
    }
}
