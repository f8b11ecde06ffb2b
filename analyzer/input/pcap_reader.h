/* The reader of classic pcap files. */
#pragma once

#include "input/record.h"

/* It ends in front of another file header. NULL if the header is broken. */
RecordReader *pcap_reader_open(const Member *member);
