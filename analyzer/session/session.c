/* Builds the legs of a session's calls. */
#include "session/session.h"

Legs session_legs(const Session *session, const Address *declared_ue, Arena *arena)
{
    Legs own = {.items = ARENA_NEW(arena, Leg, session->call_count)};
    for (size_t i = 0; i < session->call_count; i++) {
        Legs all = call_legs(session->calls[i], declared_ue, arena);
        if (session->places[i] < all.count)
            own.items[own.count++] = all.items[session->places[i]];
    }
    return own;
}
