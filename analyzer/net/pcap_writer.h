/* Writes messages as a pcap of Wireshark's exported PDUs, which opens as plain SIP on any port and
 * needs no made-up address. The caller checks the stream for errors when closing it. */
#pragma once

#include <stdio.h>

#include "base/wire.h"

void pcap_writer_begin(FILE *file);
/* False if the message was cut to the 256 KiB that Wireshark allows a frame. */
bool pcap_writer_add(FILE *file, const WireMessage *message);
