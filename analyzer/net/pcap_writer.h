/* Writes messages as a pcap of Wireshark's exported PDUs, which opens on any port and
 * needs no made-up address. The caller checks the stream for errors when closing it. */
#pragma once

#include <stdio.h>

#include "base/wire.h"

void pcap_writer_begin(FILE *file);
/* `dissector` is Wireshark's name of the protocol.
 * False if the message was cut to the 256 KiB that Wireshark allows a frame. */
bool pcap_writer_add(FILE *file, const char *dissector, const WireMessage *message);
