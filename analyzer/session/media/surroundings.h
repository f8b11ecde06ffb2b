/* What the rest of a trace shows of whether a call's RTP would be in it. Zeroed, it saw nothing. */
#pragma once

#include "base/wire.h"

typedef struct EspRhythm EspRhythm;

/* Both tables are of fixed size, and an entry gives way to another that falls on its place. */
typedef struct {
    Address *hosts; /* that sent or got RTP */
    EspRhythm *rhythms;
    uint64_t steady_count; /* of the times that unreadable ESP came as steadily as speech */
    int64_t steady_time;   /* the last of them */
} Surroundings;

void surroundings_add_host(Surroundings *surroundings, const Address *host);
bool surroundings_have_host(const Surroundings *surroundings, const Address *host);
void surroundings_add_event(Surroundings *surroundings, const WireEvent *event);
void surroundings_free(Surroundings *surroundings);

/* Quick and the same in every run, so only for tables in which a collision does no harm. */
static inline uint64_t address_mix(const Address *address, uint64_t seed)
{
    uint64_t halves[2];
    memcpy(halves, address->bytes, sizeof(halves));
    return (halves[0] + __builtin_bswap64(halves[1]) + seed) * 0x9E3779B97F4A7C15U;
}
