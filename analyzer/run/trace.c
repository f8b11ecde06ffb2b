/* Feeds the records of each file, or of joined files, to a decoder. */
#include "run/trace.h"

#include "input/join.h"
#include "net/decoder.h"
#include "run/claimants.h"

static void read_member(Walk *walk, Member *member, const GivenKeys *keys, const TraceSink *sink)
{
    Decoder decoder;
    decoder_start(&decoder, &trace_claimants, keys, sink);
    RecordReader *reader = record_reader_open(member);
    if (reader) {
        for (Record record; reader->next(reader, &record);)
            decoder_add(&decoder, &record);
        reader->close(reader);
    }
    walk_end_member(walk, member);
    decoder_finish(&decoder, &member->input, 1);
    sink->end(sink->context, &member->input, 1);
}

static void read_joined(const TraceFile *files, size_t count, const ReadOptions *options,
                        const GivenKeys *keys, const TraceSink *sink)
{
    Join *join = join_new(options);
    for (size_t i = 0; i < count; i++)
        join_add(join, files[i].path, files[i].in_folder);
    Decoder decoder;
    decoder_start(&decoder, &trace_claimants, keys, sink);
    for (Record record; join_next(join, &record);)
        decoder_add(&decoder, &record);
    size_t input_count = 0;
    InputSummary *const *inputs = join_inputs(join, &input_count);
    decoder_finish(&decoder, inputs, input_count);
    sink->end(sink->context, inputs, input_count);
    join_free(join);
}

void trace_read(const TraceFile *files, size_t count, bool join, const TraceOptions *options,
                const TraceSink *sink)
{
    ReadOptions reading = {
        .hash = options->hash_inputs, .stop = options->stop, .bytes_read = options->bytes_read};
    if (join || count == 0) {
        read_joined(files, count, &reading, options->keys, sink);
        return;
    }
    reading.read_ahead = options->read_ahead;
    for (size_t i = 0; i < count; i++) {
        Walk *walk = walk_open(files[i].path, files[i].in_folder, &reading);
        for (Member member; walk_next(walk, &member);)
            read_member(walk, &member, options->keys, sink);
        walk_close(walk);
    }
}
