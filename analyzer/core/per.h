/* The part of aligned PER (X.691) that S1AP and NGAP use, and the frame that the two share. */
#pragma once

#include "core/cursor.h"
#include "core/message.h"

/* The start of an extensible SEQUENCE whose last optional member is iE-Extensions. */
typedef struct {
    uint32_t present; /* its optional members, the next one in the highest bit */
    bool extended;
} Sequence;

Sequence per_sequence(Cursor *cursor, unsigned optional_count);
/* Whether the next optional member is there. */
bool per_present(Sequence *sequence);
/* Passes over iE-Extensions and the additions of later releases. */
void per_end(Cursor *cursor, Sequence *sequence);

/* An open type or an OCTET STRING without bounds. One of 16 KiB or more is refused. */
Cursor per_open(Cursor *cursor);
/* An INTEGER of more than 16 bits, whose number of bytes takes `length_bits`. */
uint64_t per_large(Cursor *cursor, unsigned length_bits);
/* An extensible INTEGER whose root takes `bits`, counted from its lower bound. */
uint32_t per_integer(Cursor *cursor, unsigned bits);
/* An extensible ENUMERATED with `root_count` values before the marker. */
uint32_t per_enumerated(Cursor *cursor, uint32_t root_count);
/* A TransportLayerAddress and a GTP-TEID. */
void per_tunnel(Cursor *cursor, TunnelUse use, bool is_new, CoreMessage *message);

/* One ProtocolIE-Field: returns its value. */
Cursor per_field(Cursor *cursor, uint16_t *id);

typedef void (*FieldReader)(CoreMessage *message, uint16_t id, Cursor value);
/* A whole PDU of one of these procedures. */
CoreReading per_read_pdu(Slice bytes, const CoreProcedure *procedures, size_t count,
                         FieldReader read, CoreMessage *message);

/* The roles by which a procedure is known to start at the core. */
extern const char NODE_MME[], NODE_AMF[];
