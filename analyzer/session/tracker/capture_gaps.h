/* What a capture lacks as a whole, which is said once and not at each step. Zeroed, it is ready. */
#pragma once

#include "session/tracker/peek.h"

enum { FLOWS_WATCHED = 16 };

/* Who sends to whom, until some host is seen to send back. */
typedef struct {
    struct {
        Endpoint source, destination;
    } flows[FLOWS_WATCHED];
    size_t count;
    bool settled; /* both directions were seen, or too many hosts to tell */
    uint64_t messages;
} Directions;

typedef struct {
    Directions all, udp;
    uint64_t replies; /* responses and acknowledgements, which prove a message the other way */

    /* While there is no UDP: the last request over TCP, and where CSeq numbers were skipped. */
    uint64_t call_hash, cseq, skipping_frame;
    uint32_t run;
    bool awaits_prack;
    bool udp_needs_reply; /* some message over UDP was no ACK */

    /* Times are compared within one call of one file: captures are often appended to each other. */
    const InputSummary *input;
    uint64_t last_call_hash;
    int64_t first_time, last_time, step_back;
    uint64_t step_back_frame;
    bool time_moves;
} CaptureGaps;

void capture_gaps_note(CaptureGaps *gaps, const WireMessage *message, const Peek *peek);
void capture_gaps_warn(const CaptureGaps *gaps, InputSummary *input);
