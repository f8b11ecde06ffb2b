/* Finds the next record after damage, and says what went unread. */
#include "input/damage.h"

#include <inttypes.h>

#include "input/cut_packet.h"

enum { WINDOW_SIZE = 64 * 1024 };

size_t damage_find_record(ByteStream *stream, size_t end, RecordTest *test, const void *reader)
{
    for (size_t at = 1; at < end; at++) {
        Slice rest = slice_skip(byte_stream_peek(stream, at + CAPTURE_SIGNATURE_SIZE), at);
        if (!rest.length)
            break;
        if (sniff_capture(rest) || test(reader, stream, at))
            return at;
    }
    return 0;
}

void damage_skip(const Member *member, const char *cause, RecordTest *test, const void *reader)
{
    uint64_t skipped = 0;
    size_t found = 0;
    for (size_t step = 1; step && !found; skipped += step) {
        found = damage_find_record(member->stream, WINDOW_SIZE + 1, test, reader);
        step = found
                   ? found
                   : slice_take(byte_stream_peek(member->stream, WINDOW_SIZE), WINDOW_SIZE).length;
        byte_stream_skip(member->stream, step);
    }
    InputSummary *input = member->input;
    if (found)
        input_incomplete(input, ++input->packets,
                         "the file is damaged here: %s; %" PRIu64 " bytes were not read, and the "
                         "frames after them are counted on from here",
                         cause, skipped);
    else
        input_incomplete(input, input->packets + 1,
                         "the file is damaged here and the rest, %" PRIu64
                         " bytes, was not read: %s",
                         skipped, cause);
}

void damage_end_in_record(const Member *member, const Packet *packet)
{
    const Reading *reading = member->stream->reading;
    InputSummary *input = member->input;
    bool may_hold_sip = packet && cut_packet_may_hold_sip(packet);
    byte_stream_next(member->stream);
    if (reading->fault != FAULT_NONE || reading_stopped(reading))
        return;
    if (may_hold_sip)
        input_incomplete(input, 0,
                         "the file is cut short after frame %" PRIu64
                         ", inside a packet that may hold SIP; the frames up to there were read",
                         input->packets);
    else
        input_warn(input, 0,
                   "the file is cut short after frame %" PRIu64
                   "; the frames up to there were read",
                   input->packets);
}
