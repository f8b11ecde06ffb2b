/* Finds T1, and whether a message has timed out. */
#include "session/timers.h"

#define NETWORK_T1 (500 * MILLISECOND)
#define UE_T1 (2 * SECOND)

enum { T1_PER_T2 = 8, UNDATED_REPEATS = 6 };

int64_t timers_find_t1(const Leg *leg)
{
    int64_t t1 = 0;
    for (size_t i = 0; i < leg->count; i++) {
        int64_t shown = leg->messages[i].shortest_interval;
        if (shown && (!t1 || shown < t1))
            t1 = shown;
    }
    /* A longer interval means that the capture lost the first repeats. */
    if (!t1 || t1 > UE_T1)
        return t1 || leg->has_ue ? UE_T1 : NETWORK_T1;
    return t1 < NETWORK_T1 ? NETWORK_T1 : t1;
}

/* Only an INVITE and a reliable provisional response are repeated ever more slowly. */
static int64_t next_interval(const LegMessage *message, int64_t t1)
{
    if (message->reliable || leg_is_request(message, METHOD_INVITE))
        return message->last_time - leg_time(message) + t1;
    return message->last_interval < T1_PER_T2 * t1 ? message->last_interval : T1_PER_T2 * t1;
}

bool leg_timed_out(const LegMessage *message)
{
    if (leg_time(message) == TIME_UNKNOWN || message->last_time == TIME_UNKNOWN)
        return message->repeats >= UNDATED_REPEATS;
    if (message->repeats < 3)
        return false;
    int64_t t1 = message->shortest_interval < UE_T1 ? message->shortest_interval : UE_T1;
    if (t1 < NETWORK_T1)
        t1 = NETWORK_T1;
    /* Timers run late: half a T2 more keeps the last repeat but one from counting. */
    int64_t limit = (T1_PER_TRANSACTION + T1_PER_T2 / 2) * t1;
    int64_t elapsed = message->last_time - leg_time(message);
    return elapsed > limit || elapsed + next_interval(message, t1) > limit;
}
