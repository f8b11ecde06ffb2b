/* Reads the header of a WebSocket frame, and unmasks its payload. */
#include "net/websocket.h"

enum { FINAL = 0x80, COMPRESSED = 0x40, CONTROL = 0x08, MASKED = 0x80, TEXT = 1, BINARY = 2 };
enum { LENGTH_16 = 126, LENGTH_64 = 127, MASK_SIZE = 4, PROBE_SIZE = 32 };

WebSocketFrame websocket_read_header(Slice bytes)
{
    const uint8_t *at = (const uint8_t *)bytes.data;
    if (bytes.length < 2)
        return (WebSocketFrame){0};
    uint8_t short_length = at[1] & 0x7F;
    size_t extra = short_length == LENGTH_64 ? 8 : short_length == LENGTH_16 ? 2 : 0;
    size_t size = 2 + extra + (at[1] & MASKED ? MASK_SIZE : 0);
    if (bytes.length < size)
        return (WebSocketFrame){0};
    uint64_t length = extra ? 0 : short_length;
    for (size_t i = 0; i < extra; i++)
        length = length << 8 | at[2 + i];
    return (WebSocketFrame){.header_size = size,
                            .length = length,
                            .mask = at[1] & MASKED ? bytes.data + 2 + extra : NULL,
                            .is_last = at[0] & FINAL,
                            .is_control = at[0] & CONTROL,
                            .is_compressed = at[0] & COMPRESSED};
}

static Slice payload_of(const WebSocketFrame *frame, Slice bytes)
{
    Slice rest = slice_skip(bytes, frame->header_size);
    return frame->length < rest.length ? slice_take(rest, (size_t)frame->length) : rest;
}

static void unmask(const WebSocketFrame *frame, Slice payload, char *into)
{
    for (size_t i = 0; i < payload.length; i++)
        into[i] = (char)(payload.data[i] ^ (frame->mask ? frame->mask[i % MASK_SIZE] : 0));
}

void websocket_add_payload(const WebSocketFrame *frame, Slice bytes, Buffer *message)
{
    Slice payload = payload_of(frame, bytes);
    unmask(frame, payload, buffer_reserve(message, payload.length));
    buffer_commit(message, payload.length);
}

StartMatch websocket_starts(const Framing *framing, Slice bytes)
{
    int opcode = bytes.length ? (uint8_t)bytes.data[0] & ~FINAL : TEXT;
    if (opcode != TEXT && opcode != BINARY)
        return START_NO;
    WebSocketFrame frame = websocket_read_header(bytes);
    if (!frame.header_size)
        return START_MAYBE;
    char start[PROBE_SIZE];
    Slice payload = slice_take(payload_of(&frame, bytes), sizeof(start));
    unmask(&frame, payload, start);
    if (framing->starts((Slice){start, payload.length}, AT_PIECE) == START_YES)
        return START_YES;
    return payload.length < sizeof(start) && payload.length < frame.length ? START_MAYBE : START_NO;
}
