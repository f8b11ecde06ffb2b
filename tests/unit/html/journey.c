/* Gives the sample call a second hop, a refusal in the core and audio in one direction. */
#include "journey.h"

static int64_t at(int64_t milliseconds)
{
    return 10 * SECOND + milliseconds * MILLISECOND;
}

void journey_init(Journey *journey, Sample *sample)
{
    static const char *changes[] = {"removed EVS"};
    const Slice invite = SLICE("INVITE");
    *journey = (Journey){
        .path = {journey->nodes, 3, journey->hops, 2, journey->messages, 4, &journey->phase, 1,
                 false},
        .nodes = {{.address = "192.0.2.1", .role = "UE"},
                  {.address = "192.0.2.5", .role = "P-CSCF"},
                  {.address = "192.0.2.5", .port = 6060}},
        .hops = {{0, 1, 3, .held = TIME_UNKNOWN, .waited = 250 * MILLISECOND},
                 {1, 2, 5, .changes = changes, .change_count = 1, .status = 488,
                  .held = 4 * MILLISECOND, .waited = TIME_UNKNOWN}},
        .messages = {{0, 1, 3, at(0), .method = invite},
                     {1, 2, 5, at(4), .method = invite, .text = SLICE("INVITE sip:onward SIP/2.0")},
                     {1, 0, 4, at(250), .method = invite, .status = 183},
                     {0, 1, 11, at(32000), .method = SLICE("CANCEL")}},
        .phase = {"routing", 250 * MILLISECOND},
        .evidence = {.text = "Rx AA-Answer: refused",
                     .failed = true,
                     .frame = 6,
                     .time = at(300),
                     .sender = "PCRF",
                     .receiver = "P-CSCF"},
        .media = {{.kind = "audio",
                   .sender = "UE",
                   .packets = 90,
                   .lost = 10,
                   .first = {7, at(1000)},
                   .last = {10, at(3000)},
                   .samples = journey->samples,
                   .sample_count = 2,
                   .sample_time = SECOND},
                  {.kind = "audio", .sender = "SS"}},
        .samples = {{50, 0}, {40, 10}},
    };
    Result *result = &sample->result;
    result->path = &journey->path;
    result->evidence = &journey->evidence;
    result->evidence_count = 1;
    result->media = journey->media;
    result->media_count = 2;
}
