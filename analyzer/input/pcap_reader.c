/* Classic pcap, through libpcap. */
#include "input/pcap_reader.h"

#include <pcap/pcap.h>
#include <stdio_ext.h>
#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "input/pcap_records.h"
#include "input/read_ahead.h"

enum { FILE_BUFFER_SIZE = 16 * 1024 };
/* A smaller file is not worth a thread. */
enum { PACKETS_BEFORE_READING_AHEAD = 4096 };

typedef struct {
    RecordReader reader;
    Member member;
    PcapRecords records;
    pcap_t *pcap;
    uint64_t read_ahead_from; /* a frame */
    FILE *file;
    uint32_t link_type;
    int last_status;  /* of libpcap, once it has no more */
    ReadAhead *ahead; /* may be NULL */
    char file_buffer[FILE_BUFFER_SIZE];
} PcapReader;

static ssize_t read_stream(void *records, char *into, size_t size)
{
    return (ssize_t)pcap_records_read(records, into, size);
}

/* libpcap has stopped; true if it can go on. */
static bool recover(PcapReader *pcap)
{
    InputSummary *input = pcap->member.input;
    read_ahead_free(pcap->ahead);
    pcap->ahead = NULL;
    if (pcap->last_status != PCAP_ERROR_BREAK) {
        input_incomplete(input, input->packets + 1,
                         "the file is damaged here and the rest was not read: %s",
                         pcap_geterr(pcap->pcap));
        return false;
    }
    clearerr(pcap->file);
    pcap->read_ahead_from = input->packets + PACKETS_BEFORE_READING_AHEAD;
    return pcap_records_recover(&pcap->records, &pcap->member, pcap->link_type);
}

static bool read_packet(void *context, Packet *packet)
{
    PcapReader *pcap = context;
    struct pcap_pkthdr *header = NULL;
    const u_char *data = NULL;
    int status = pcap_next_ex(pcap->pcap, &header, &data);
    if (status != 1) {
        pcap->last_status = status;
        return false;
    }
    /* The fields are unsigned in the file, but libpcap 1.10 extends their sign. */
    int64_t time = (uint32_t)header->ts.tv_sec * SECOND + (uint32_t)header->ts.tv_usec;
    *packet = (Packet){.data = data,
                       .length = header->caplen,
                       .original_length = header->len,
                       .link_type = pcap->link_type,
                       .time = time};
    return true;
}

static bool next_packet(RecordReader *reader, Record *record)
{
    PcapReader *pcap = CONTAINER_OF(reader, PcapReader, reader);
    InputSummary *input = pcap->member.input;
    if (input->packets == pcap->read_ahead_from && pcap->member.stream->reading->options.read_ahead)
        pcap->ahead = read_ahead_start(read_packet, pcap);
    while (pcap->ahead ? !read_ahead_next(pcap->ahead, &record->packet)
                       : !read_packet(pcap, &record->packet))
        if (!recover(pcap))
            return false;
    record->kind = RECORD_PACKET;
    record->input = input;
    record->packet.frame = ++input->packets;
    return true;
}

static void close_pcap(RecordReader *reader)
{
    PcapReader *pcap = CONTAINER_OF(reader, PcapReader, reader);
    read_ahead_free(pcap->ahead);
    if (pcap->pcap)
        pcap_close(pcap->pcap); /* closes the file too */
    else
        fclose(pcap->file);
    free(pcap);
}

RecordReader *pcap_reader_open(const Member *member)
{
    PcapReader *pcap = memory_alloc(sizeof(*pcap));
    pcap->reader = (RecordReader){next_packet, close_pcap};
    pcap->member = *member;
    pcap->ahead = NULL;
    pcap->read_ahead_from = member->input->packets + PACKETS_BEFORE_READING_AHEAD;
    pcap->records = pcap_records_start(member->stream);
    pcap->file = fopencookie(&pcap->records, "r", (cookie_io_functions_t){.read = read_stream});
    if (!pcap->file)
        memory_exhausted();
    setvbuf(pcap->file, pcap->file_buffer, _IOFBF, sizeof(pcap->file_buffer));
    __fsetlocking(pcap->file, FSETLOCKING_BYCALLER);
    char cause[PCAP_ERRBUF_SIZE];
    pcap->pcap =
        pcap_fopen_offline_with_tstamp_precision(pcap->file, PCAP_TSTAMP_PRECISION_NANO, cause);
    if (!pcap->pcap) {
        input_fail(member->input, "the pcap header cannot be read: %s", cause);
        close_pcap(&pcap->reader);
        return NULL;
    }
    pcap->link_type = (uint32_t)pcap_datalink(pcap->pcap);
    return &pcap->reader;
}
