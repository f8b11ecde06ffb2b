/* Wireshark's "follow stream", as ASCII or YAML: two peers, and chunks that each of them sent. */
#pragma once

#include "input/log/formats.h"

typedef enum { FOLLOW_OFF, FOLLOW_ASCII, FOLLOW_YAML } FollowMode;

/* A zeroed Follow is off. */
typedef struct {
    FollowMode mode;
    Endpoint peers[2];
    size_t peer;   /* the one being described, or the sender of the chunk */
    size_t indent; /* of the heading */
    Transport transport;
    uint64_t stream; /* counts the streams of the file */
    Stamp stamp;
    uint64_t left; /* of the chunk's bytes */
    bool in_chunk, chunk_has_lines;
} Follow;

typedef enum {
    FOLLOW_OTHER, /* the line is data, or of another format */
    FOLLOW_FRAMING,
    FOLLOW_CHUNK, /* a chunk begins, and `record` describes it */
} FollowLine;

FollowLine follow_line(Follow *follow, Slice text, LogRecord *record);
