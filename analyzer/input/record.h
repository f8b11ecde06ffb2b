/* The records of one capture or log, in the order of the file. */
#pragma once

#include "input/packet.h"
#include "input/walk.h"

typedef enum {
    RECORD_PACKET,
    RECORD_MESSAGE,  /* from a text log */
    RECORD_ESP_KEYS, /* that a pcapng file carries, as the text of an esp_sa file */
    RECORD_TLS_KEYS, /* likewise, as the text of an SSLKEYLOGFILE */
} RecordKind;

/* Its bytes are valid until the next record is asked for. */
typedef struct {
    RecordKind kind;
    InputSummary *input;
    Packet packet;
    WireMessage message;
    Slice keys;
} Record;

typedef struct RecordReader RecordReader;
struct RecordReader {
    /* False at the end; damage is told in the member's summary. */
    bool (*next)(RecordReader *reader, Record *record);
    void (*close)(RecordReader *reader);
};

/* NULL if the member has no stream. */
RecordReader *record_reader_open(const Member *member);
