/* The streams of a call in a few words. The caller escapes them. */
#pragma once

#include "base/buffer.h"
#include "result/media.h"

/* "phone", "network", "caller" or "callee". */
const char *sender_name(const MediaStream *stream);
/* "AMR-WB both ways, 620 packets each, none lost", for the two directions of one m= line. */
void describe_media(Buffer *out, const MediaStream *first, const MediaStream *second);
