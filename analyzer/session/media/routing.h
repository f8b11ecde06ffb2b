/* Finds the calls that a packet belongs to, and adds it to their flows. */
#pragma once

#include "session/media/monitor.h"

/* RTP or RTCP, of at least two bytes. */
void media_add_packet(MediaMonitor *monitor, const WireMessage *datagram);
/* Has the next packet of each of its flows looked up afresh. */
void media_reroute(MediaMonitor *monitor, const MediaWatch *watch);
