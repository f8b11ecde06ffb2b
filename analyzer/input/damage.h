/* What both capture readers do where a file is damaged or ends inside a record. */
#pragma once

#include "input/packet.h"
#include "input/walk.h"

/* Whether a record surely starts `at` bytes into the stream. It may peek further. */
typedef bool RecordTest(const void *reader, ByteStream *stream, size_t at);

/* The first offset from 1 to before `end` at which a record or a file header starts; else 0. */
size_t damage_find_record(ByteStream *stream, size_t end, RecordTest *test, const void *reader);
/* Passes over the damage at the front of the stream, up to the next record or file header. The
 * damage counts as a frame, and makes the input incomplete. */
void damage_skip(const Member *member, const char *cause, RecordTest *test, const void *reader);
/* The file ends inside a record, which is taken off the stream. `packet` is what there is of it,
 * and may be empty; NULL for a record that holds no packet. */
void damage_end_in_record(const Member *member, const Packet *packet);
