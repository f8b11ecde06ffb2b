/* Chooses the reader for a capture or a log. */
#include "input/record.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "input/log/log_reader.h"
#include "input/pcap_reader.h"
#include "input/pcapng_reader.h"

typedef struct {
    RecordReader reader;
    Member member;
    LogReader *log;
    bool found_sip;
} TextReader;

/* Files that were joined with cat are read one after the other. */
typedef struct {
    RecordReader reader;
    Member member;
    RecordReader *file;
} CaptureReader;

static size_t read_text(void *stream, char *into, size_t size)
{
    return byte_stream_read(stream, into, size);
}

static bool next_message(RecordReader *reader, Record *record)
{
    TextReader *text = CONTAINER_OF(reader, TextReader, reader);
    if (log_reader_next(text->log, record)) {
        const Packet *packet = &record->packet;
        text->found_sip =
            text->found_sip || record->kind == RECORD_MESSAGE ||
            slice_find((Slice){(const char *)packet->data, packet->length}, SLICE("SIP/2.0")).data;
        return true;
    }
    if (text->found_sip || record->input->sip_messages ||
        reading_stopped(text->member.stream->reading))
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

static RecordReader *open_file(const Member *member, ContentKind kind)
{
    return kind == CONTENT_PCAP     ? pcap_reader_open(member)
           : kind == CONTENT_PCAPNG ? pcapng_reader_open(member)
                                    : NULL;
}

static bool next_record(RecordReader *reader, Record *record)
{
    CaptureReader *capture = CONTAINER_OF(reader, CaptureReader, reader);
    const Member *member = &capture->member;
    while (capture->file && !capture->file->next(capture->file, record)) {
        capture->file->close(capture->file);
        capture->file = open_file(
            member, sniff_capture(byte_stream_peek(member->stream, CAPTURE_SIGNATURE_SIZE)));
        if (capture->file)
            input_warn(member->input, member->input->packets + 1,
                       "another capture file starts here, and was read as a part of this one");
    }
    return capture->file != NULL;
}

static void close_capture(RecordReader *reader)
{
    CaptureReader *capture = CONTAINER_OF(reader, CaptureReader, reader);
    if (capture->file)
        capture->file->close(capture->file);
    free(capture);
}

RecordReader *record_reader_open(const Member *member)
{
    if (!member->stream)
        return NULL;
    if (member->kind == CONTENT_TEXT)
        return text_reader_open(member);
    member->input->format = member->kind == CONTENT_PCAP ? "pcap" : "pcapng";
    CaptureReader *capture = memory_alloc(sizeof(*capture));
    *capture =
        (CaptureReader){{next_record, close_capture}, *member, open_file(member, member->kind)};
    return &capture->reader;
}
