/* Whether the packet in which a file ends may have held SIP. */
#pragma once

#include "input/packet.h"

/* False only if the bytes that are there show other traffic. */
bool cut_packet_may_hold_sip(const Packet *packet);
