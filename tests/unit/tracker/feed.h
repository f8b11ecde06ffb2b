/* Feeds a tracker with short messages and keeps the calls that it hands over. */
#pragma once

#include "session/tracker/limits.h"
#include "session/tracker/tracker.h"

#define UE "192.0.2.1"
#define OTHER_UE "192.0.2.2"
#define PROXY "198.51.100.5"
#define CORE "198.51.100.6"

typedef struct {
    Tracker *tracker;
    TraceSink sink;
    InputSummary *input;
    int64_t time;
    uint64_t frame;
    ClosedCall **calls;
    size_t count, capacity;
} Feed;

/* What is left out is that of a request from UE to PROXY, or of a response the other way.
 * A host of "" is unknown. */
typedef struct {
    const char *call_id, *method;
    unsigned status, sequence;
    const char *from, *to;
    const char *to_tag, *uri;
    const char *user; /* of From and To */
    const char *headers, *body;
} Sip;

#define SEND(feed, ...) feed_sip(feed, (Sip){__VA_ARGS__})

void feed_start(Feed *feed, size_t memory_budget);
void feed_sip(Feed *feed, Sip sip);
void feed_text(Feed *feed, const char *from, const char *to, const char *text, uint32_t flags);
/* INVITE, 200 and ACK; then BYE and 200. */
void feed_answered(Feed *feed, const char *call_id);
void feed_released(Feed *feed, const char *call_id, const char *to_tag);
/* Lets time pass, with a packet that belongs to no call. */
void feed_wait(Feed *feed, int64_t time);
void feed_end(Feed *feed);
void feed_free(Feed *feed);

Endpoint endpoint(const char *host, uint16_t port);
const Call *call_at(const Feed *feed, size_t index);
bool holds(Slice text, const char *part);
bool warns(const Feed *feed, const char *part);
