/* Remembers the hosts with RTP, and ESP that may hide speech. */
#include "session/media/surroundings.h"

#include <stdlib.h>

#include "base/memory.h"

/* Speech never pauses for longer, SID frames included; signalling soon does. */
#define LONGEST_STEP (400 * MILLISECOND)
#define STEADY_TIME (1500 * MILLISECOND)

enum { HOST_BITS = 12, RHYTHM_BITS = 8 };

/* Of one direction between two hosts. */
struct EspRhythm {
    uint64_t key;
    int64_t since, last;
};

static Address *host_slot(const Surroundings *surroundings, const Address *host)
{
    return &surroundings->hosts[address_mix(host, 0) >> (64 - HOST_BITS)];
}

void surroundings_add_host(Surroundings *surroundings, const Address *host)
{
    if (!surroundings->hosts)
        surroundings->hosts = memory_zeroed(1U << HOST_BITS, sizeof(Address));
    *host_slot(surroundings, host) = *host;
}

bool surroundings_have_host(const Surroundings *surroundings, const Address *host)
{
    return surroundings->hosts && address_equal(host_slot(surroundings, host), host);
}

void surroundings_add_event(Surroundings *surroundings, const WireEvent *event)
{
    if (event->kind != EVENT_ENCRYPTED || event->time == TIME_UNKNOWN ||
        strcmp(event->detail, "ESP") != 0)
        return;
    if (!surroundings->rhythms)
        surroundings->rhythms = memory_zeroed(1U << RHYTHM_BITS, sizeof(EspRhythm));
    uint64_t key = address_mix(&event->source.address, address_mix(&event->destination.address, 0));
    EspRhythm *rhythm = &surroundings->rhythms[key >> (64 - RHYTHM_BITS)];
    if (rhythm->key != key || llabs(event->time - rhythm->last) > LONGEST_STEP)
        *rhythm = (EspRhythm){.key = key, .since = event->time};
    rhythm->last = event->time;
    if (rhythm->last - rhythm->since >= STEADY_TIME) {
        surroundings->steady_count++;
        surroundings->steady_time = event->time;
    }
}

void surroundings_free(Surroundings *surroundings)
{
    free(surroundings->hosts);
    free(surroundings->rhythms);
}
