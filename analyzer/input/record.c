/* Chooses the reader for a capture or a log. */
#include "input/record.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "input/log/log_reader.h"

typedef struct {
    RecordReader reader;
    Member member;
    LogReader *log;
    bool found_sip;
} TextReader;

static size_t read_text(void *stream, char *into, size_t size)
{
    return byte_stream_read(stream, into, size);
}

static bool next_message(RecordReader *reader, Record *record)
{
    TextReader *text = CONTAINER_OF(reader, TextReader, reader);
    record->kind = RECORD_MESSAGE;
    record->input = text->member.input;
    if (log_reader_next(text->log, &record->message)) {
        text->found_sip = true;
        return true;
    }
    if (text->found_sip || reading_stopped(text->member.stream->reading))
        return false;
    /* A log of a known kind without whole messages is the wrong log, not a stray file. */
    if (text->member.optional && !record->input->format)
        member_refuse(&text->member, "it is text without a SIP message");
    else
        input_warn(record->input, 0, "no SIP message was found in this text");
    return false;
}

static void close_text(RecordReader *reader)
{
    TextReader *text = CONTAINER_OF(reader, TextReader, reader);
    log_reader_free(text->log);
    free(text);
}

static RecordReader *text_reader_open(const Member *member)
{
    TextReader *text = memory_alloc(sizeof(*text));
    member->input->is_log = true;
    *text = (TextReader){.reader = {next_message, close_text},
                         .member = *member,
                         .log = log_reader_new(read_text, member->stream, member->input)};
    return &text->reader;
}

RecordReader *record_reader_open(const Member *member)
{
    if (!member->stream)
        return NULL;
    if (member->kind == CONTENT_TEXT)
        return text_reader_open(member);
    return member->kind == CONTENT_PCAP ? pcap_reader_open(member) : pcapng_reader_open(member);
}

void record_warn_cut(const Member *member)
{
    const Reading *reading = member->stream->reading;
    if (reading->fault == FAULT_NONE && !reading_stopped(reading))
        input_warn(member->input, 0,
                   "the file is cut short after frame %" PRIu64
                   "; the frames up to there were read",
                   member->input->packets);
}
