/* The reader of pcapng files. */
#pragma once

#include "input/record.h"

/* It ends in front of the header of a classic pcap file. */
RecordReader *pcapng_reader_open(const Member *member);
