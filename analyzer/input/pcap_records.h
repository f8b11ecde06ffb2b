/* Hands libpcap only the records of a pcap file that are whole and sound. It cannot go on after one
 * that is not, and would take the start of the next file for the end of a cut packet. */
#pragma once

#include "input/walk.h"

typedef struct {
    ByteStream *stream;
    bool swapped;
    size_t header_size; /* of a record */
    size_t sound;       /* bytes at the front of the stream that have been checked */
} PcapRecords;

/* The stream stands at the file header. */
PcapRecords pcap_records_start(ByteStream *stream);
/* Gives 0 at the end, and in front of anything that is no sound record. */
size_t pcap_records_read(PcapRecords *records, char *into, size_t size);
/* Deals with what stopped the reading; true if more records of this file may follow. */
bool pcap_records_recover(PcapRecords *records, const Member *member, uint32_t link_type);
