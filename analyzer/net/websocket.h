/* WebSocket frames (RFC 6455 section 5), which carry one message each (RFC 7118). */
#pragma once

#include "base/buffer.h"
#include "net/claim.h"

typedef struct {
    size_t header_size; /* 0 if the header is not whole yet */
    uint64_t length;
    const char *mask; /* NULL if the payload is not masked */
    bool is_last, is_control, is_compressed;
} WebSocketFrame;

WebSocketFrame websocket_read_header(Slice bytes);
/* Appends as much of the frame's payload as `bytes`, which starts with its header, holds. */
void websocket_add_payload(const WebSocketFrame *frame, Slice bytes, Buffer *message);
/* Whether the bytes start with a frame that holds a message. */
StartMatch websocket_starts(const Framing *framing, Slice bytes);
