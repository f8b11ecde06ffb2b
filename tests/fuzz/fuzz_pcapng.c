/* A whole file, as a user gives it: sniffing, containers, pcap and pcapng, alone and joined. What
 * the packets hold is for the target `packets`. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/table.h"
#include "input/cut_packet.h"
#include "input/join.h"

static void check(const Record *record)
{
    const Packet *packet = &record->packet;
    if (record->kind == RECORD_PACKET) {
        table_hash((Slice){(const char *)packet->data, packet->length});
        cut_packet_may_hold_sip(packet);
        if (packet->frame == 0 ||
            (packet->time != TIME_UNKNOWN && (packet->time < 0 || packet->time > TIME_LIMIT)))
            abort();
    } else if (record->kind != RECORD_MESSAGE) {
        table_hash(record->keys);
    }
}

/* Returns whether the file holds a log, which is left to the target `log`. */
static bool read_alone(const char *path, bool in_folder, const ReadOptions *options)
{
    bool has_log = false;
    Walk *walk = walk_open(path, in_folder, options);
    for (Member member; walk_next(walk, &member);) {
        has_log |= member.kind == CONTENT_TEXT;
        RecordReader *reader = member.kind == CONTENT_TEXT ? NULL : record_reader_open(&member);
        for (Record record; reader && reader->next(reader, &record);)
            check(&record);
        if (reader)
            reader->close(reader);
        walk_end_member(walk, &member);
        input_finish(member.input);
        input_free(member.input);
    }
    walk_close(walk);
    return has_log;
}

static void read_joined(const char *path, const ReadOptions *options)
{
    Join *join = join_new(options);
    join_add(join, path, false);
    join_add(join, path, true);
    for (Record record; join_next(join, &record);)
        check(&record);
    size_t count = 0;
    InputSummary *const *inputs = join_inputs(join, &count);
    for (size_t i = 0; i < count; i++)
        input_free(inputs[i]);
    join_free(join);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    char path[32];
    snprintf(path, sizeof(path), "/dev/fd/%d", file);
    ReadOptions options = {.hash = size % 16 == 2};
    if (!read_alone(path, size % 2, &options) && size % 32 == 1)
        read_joined(path, &options);
    close(file);
    return 0;
}
