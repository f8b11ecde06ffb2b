/* Merges the records of many files by time. */
#include "input/join.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/heap.h"
#include "base/list.h"
#include "base/memory.h"
#include "base/temporary_file.h"
#include "input/file_stream.h"
#include "input/limits.h"

/* One capture or log. A file is opened a second time when it is due; what can be read only once
 * (a pipe, a member of an archive) waits in the spool. */
typedef struct {
    HeapItem due; /* the time of its next record */
    size_t index; /* of its summary */
    Member member;
    bool spooled;
    uint64_t offset, length;
    Walk *walk;
    RecordReader *reader;
    Record record;
} Part;

struct Join {
    ReadOptions options;
    InputSummary **inputs;
    size_t input_count, input_capacity;
    Heap parts;
    Part *current;
    size_t open_count;
    int spool;
    uint64_t spool_size;
    Reading spool_reading;
};

Join *join_new(const ReadOptions *options)
{
    Join *join = memory_alloc(sizeof(*join));
    *join = (Join){.options = *options, .spool = -1, .spool_reading.options.stop = options->stop};
    return join;
}

static int64_t time_of(const Record *record, int64_t otherwise)
{
    if (record->kind != RECORD_PACKET && record->kind != RECORD_MESSAGE)
        return otherwise;
    int64_t time = record->kind == RECORD_PACKET ? record->packet.time : record->message.time;
    return time == TIME_UNKNOWN ? otherwise : time;
}

/* Reads on a summary of its own, since the member is read again from its start. */
static int64_t first_time(Member member)
{
    member.input = input_new("");
    RecordReader *reader = record_reader_open(&member);
    Record record;
    int64_t time = reader && reader->next(reader, &record) ? time_of(&record, 0) : 0;
    if (reader)
        reader->close(reader);
    input_free(member.input);
    return time;
}

static bool copy_to_spool(Join *join, ByteStream *stream)
{
    if (join->spool < 0)
        join->spool = temporary_file_open();
    if (join->spool < 0)
        return false;
    for (Slice rest = byte_stream_next(stream); rest.length;) {
        ssize_t written = pwrite(join->spool, rest.data, rest.length, (off_t)join->spool_size);
        if (written <= 0)
            return false;
        join->spool_size += (size_t)written;
        rest = slice_skip(rest, (size_t)written);
        if (rest.length == 0)
            rest = byte_stream_next(stream);
    }
    return true;
}

static ByteStream *spooled_stream(Join *join, const Part *part)
{
    return file_stream_range(&join->spool_reading, join->spool, part->offset, part->length);
}

static Part *new_part(const Join *join, const Member *member)
{
    Part *part = memory_zeroed(1, sizeof(*part));
    part->index = join->input_count - 1;
    part->member = *member;
    return part;
}

static void add_spooled(Join *join, const Member *member)
{
    uint64_t offset = join->spool_size;
    if (!copy_to_spool(join, member->stream)) {
        input_fail(member->input, "joining needs a temporary copy, which failed: %s",
                   strerror(errno));
        return;
    }
    Part *part = new_part(join, member);
    part->spooled = true;
    part->offset = offset;
    part->length = join->spool_size - offset;
    part->member.stream = spooled_stream(join, part);
    heap_set(&join->parts, &part->due, first_time(part->member));
    byte_stream_free(part->member.stream);
}

static bool can_open_again(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

void join_add(Join *join, const char *path, bool in_folder)
{
    /* The bytes of a file that is opened again are counted then. */
    atomic_uint_fast64_t bytes_read = 0;
    ReadOptions options = join->options;
    options.bytes_read = &bytes_read;
    Walk *walk = walk_open(path, in_folder, &options);
    for (Member member; walk_next(walk, &member);) {
        join->inputs = memory_grow(join->inputs, join->input_count, &join->input_capacity,
                                   sizeof(InputSummary *));
        join->inputs[join->input_count++] = member.input;
        if (member.stream && !member.in_archive && can_open_again(path)) {
            heap_set(&join->parts, &new_part(join, &member)->due, first_time(member));
            bytes_read = 0;
            break;
        }
        if (member.stream)
            add_spooled(join, &member);
        walk_end_member(walk, &member);
    }
    walk_close(walk);
    if (join->options.bytes_read)
        atomic_fetch_add(join->options.bytes_read, bytes_read);
}

static void open_part(Join *join, Part *part)
{
    if (part->spooled) {
        part->member.stream = spooled_stream(join, part);
    } else {
        InputSummary *first = part->member.input;
        part->walk = walk_open(first->path, part->member.optional, &join->options);
        walk_next(part->walk, &part->member);
        join->inputs[part->index] = part->member.input;
        input_free(first);
    }
    if (++join->open_count <= JOIN_OPEN_LIMIT)
        part->reader = record_reader_open(&part->member);
    else
        input_fail(part->member.input,
                   "not read: more joined files overlap in time than the limit of %d",
                   JOIN_OPEN_LIMIT);
}

static void close_part(Join *join, Part *part)
{
    if (part->reader)
        part->reader->close(part->reader);
    if (part->spooled) {
        byte_stream_free(part->member.stream);
        if (join->spool_reading.fault != FAULT_NONE)
            input_fail(part->member.input, "%s", join->spool_reading.cause.text);
    } else {
        walk_end_member(part->walk, &part->member);
        walk_close(part->walk);
    }
    join->open_count--;
    heap_remove(&join->parts, &part->due);
    free(part);
}

static void read_ahead(Join *join, Part *part)
{
    if (part->reader && part->reader->next(part->reader, &part->record))
        heap_set(&join->parts, &part->due, time_of(&part->record, part->due.key));
    else
        close_part(join, part);
}

bool join_next(Join *join, Record *record)
{
    if (join->current)
        read_ahead(join, join->current);
    join->current = NULL;
    while (heap_first(&join->parts)) {
        Part *part = CONTAINER_OF(heap_first(&join->parts), Part, due);
        if (part->reader) {
            join->current = part;
            *record = part->record;
            return true;
        }
        open_part(join, part);
        read_ahead(join, part);
    }
    return false;
}

InputSummary *const *join_inputs(const Join *join, size_t *count)
{
    *count = join->input_count;
    return join->inputs;
}

void join_free(Join *join)
{
    if (join->spool >= 0)
        close(join->spool);
    heap_free(&join->parts);
    free(join->inputs);
    free(join);
}
