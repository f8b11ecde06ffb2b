/* TLS within a TCP stream: finds the records, and feeds their plain text to a framer of its own. */
#pragma once

#include "net/framer.h"

/* Joins the session of the opposite direction, if that has begun one. */
void tls_channel_open(Decoder *decoder, Framer *outer);
/* The length of the whole record, or of the bytes that are none, at the start; 0 until more come.
 */
size_t tls_channel_measure(Slice bytes);
/* Takes what was measured. False if no more of this direction can be read. */
bool tls_channel_take(Decoder *decoder, Framer *outer, Bytes bytes);
/* As framer_break(). */
bool tls_channel_break(Decoder *decoder, Framer *outer, FramerEnd end, size_t missed);
/* Whether the last gap may have taken data of the sought protocol, by the records since. */
bool tls_channel_misses_data(const Decoder *decoder, const Framer *outer);
bool tls_channel_decrypts(const Framer *outer);
/* The bytes of unfinished messages. */
size_t tls_channel_size(const Framer *outer);
void tls_channel_close(Framer *outer);
