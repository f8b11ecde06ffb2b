/* Key logs and TLS connections. The input is a series of parts, each with a byte of flags and two
 * of length: a key log, or bytes of the client or the server, perhaps after a gap. */
#include "base/memory.h"
#include "fuzz_sink.h"
#include "net/decoder.h"
#include "net/framer.h"
#include "run/claimants.h"

enum { FROM_SERVER = 1, AFTER_GAP = 2, KEY_LOG = 4, PART_HEADER_SIZE = 3 };

static void add_part(Decoder *decoder, Framer ends[2], const Route *route, uint8_t flags,
                     Slice part)
{
    Framer *framer = &ends[flags & FROM_SERVER];
    if (flags & KEY_LOG) {
        decoder_add(decoder,
                    &(Record){.kind = RECORD_TLS_KEYS, .input = route->stamp.input, .keys = part});
        return;
    }
    if (flags & AFTER_GAP)
        framer_break(decoder, framer, END_LOST, flags);
    if (part.length)
        framer_feed(decoder, framer, route, part);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    InputSummary *input = input_new("input");
    TraceSink sink = fuzz_sink();
    Decoder decoder;
    decoder_start(&decoder, &trace_claimants, NULL, &sink);
    Route route = {.stamp = {input, 1, 0, 0}, .destination.port = 5061};
    Framer ends[2] = {{.route = route, .mode = MODE_OPENING, .peer = &ends[1]},
                      {.route = route, .mode = MODE_OPENING, .peer = &ends[0]}};
    for (Bytes rest = bytes_at(data, size, 0); rest.length >= PART_HEADER_SIZE;) {
        size_t length = smaller(be16(rest.data + 1), rest.length - PART_HEADER_SIZE);
        char *copy = memcpy(memory_alloc(length), rest.data + PART_HEADER_SIZE, length);
        add_part(&decoder, ends, &route, rest.data[0], (Slice){copy, length});
        free(copy);
        rest = bytes_skip(rest, PART_HEADER_SIZE + length);
    }
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        framer_break(&decoder, &ends[i], END_UNKNOWN, 0);
        if (framer_size(&ends[i])) /* its flow would wait for ever */
            abort();
        framer_free(&ends[i]);
    }
    decoder_finish(&decoder, &input, 1);
    fuzz_take_inputs(NULL, &input, 1);
    return 0;
}
