/* A quick look at SDP: just enough to know a call's packets as they come, and to read them. */
#pragma once

#include "rtp/format.h"
#include "rtp/packet.h"

/* One media section. */
typedef struct {
    Endpoint endpoint;  /* version 0 for a declined stream or a host name */
    uint16_t rtcp_port; /* from a=rtcp; else 0 */
    bool is_video, is_encrypted;
    RtpFormat formats[RTP_TYPE_COUNT];
} Announcement;

/* Start with {body}, which may be multipart. */
typedef struct {
    Slice rest;
    Slice session_connection;
} AnnouncementReader;

bool announcement_next(AnnouncementReader *reader, Announcement *announcement);
/* From the value of a c= line and the port of an m= line. */
Endpoint announced_endpoint(Slice connection, Slice port);
/* 0.0.0.0 or ::, to which nothing can be sent. */
bool address_is_unspecified(const Address *address);
