/* What a trace shows, whether it is a capture or a text log: messages as bytes, and what
 * happened around them. */
#pragma once

#include "base/address.h"
#include "base/input_summary.h"

#define TIME_UNKNOWN INT64_MIN
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
/* Readers keep times within 0 to TIME_LIMIT, so that differences and time-outs cannot overflow. */
#define TIME_LIMIT (INT64_MAX / 2)

enum { MESSAGE_SIZE_LIMIT = 1024 * 1024 };

typedef enum {
    TRANSPORT_UNKNOWN,
    TRANSPORT_UDP,
    TRANSPORT_TCP,
    TRANSPORT_TLS,
    TRANSPORT_SCTP,
    TRANSPORT_WEBSOCKET,
} Transport;

enum {
    WIRE_CUT = 1 << 0,           /* the end is missing: snap length, lost fragment, TCP gap */
    WIRE_LINES_MISSING = 1 << 1, /* a log may have dropped lines, so absence proves nothing */
    WIRE_FROM_LOG = 1 << 2,      /* the exact length is unknown */
    WIRE_MASKED = 1 << 3,        /* at least one line is masked */
    WIRE_EXPORTED = 1 << 4,      /* a tool wrote the transport and ports: HEP, exported PDUs */
    WIRE_IN_ESP = 1 << 5,        /* transport-mode ESP, as on Gm */
    WIRE_IN_ESP_TUNNEL = 1 << 6, /* tunnel-mode ESP, as in Wi-Fi calling */
    WIRE_IN_GTP = 1 << 7,
    WIRE_UPLINK = 1 << 8,   /* the carriage or a phone's own log proves that a UE sent it */
    WIRE_DOWNLINK = 1 << 9, /* or that a UE received it */
    WIRE_SENT = 1 << 10,    /* the logging program, which may be a server, sent it */
    WIRE_RECEIVED = 1 << 11,
    WIRE_UNDATED = 1 << 12,    /* `time` counts from an arbitrary midnight */
    WIRE_FRAGMENTED = 1 << 13, /* its own IP packet came in fragments; a tunnel's does not count */
    WIRE_AFTER_GAP = 1 << 14,  /* TCP or ESP numbers leave room for loss since the message before */
    WIRE_ESP_ENCRYPTED = 1 << 15, /* its ESP has a cipher other than null */
};

enum { LOG_LINE_MASKED = 1 << 0, LOG_LINE_CUT = 1 << 1 };

typedef struct {
    uint32_t number; /* in the log */
    uint32_t flags;
} LogLine;

/* What TCP or ESP sequence numbers prove. A run is a stretch of one direction of a connection or
 * security association of which the capture lacks nothing. So between two messages of one run, none
 * was lost on that connection. Runs are numbered through the trace; 0 proves nothing. */
typedef struct {
    uint32_t run;
    uint32_t peer_run; /* TCP: the opposite run, if it holds all that the sender had received */
    uint32_t esp_spi;  /* 0 outside ESP */
} WireSequence;

typedef struct {
    Slice text;          /* from a log: prefixes removed, CRLF and the empty line restored */
    InputSummary *input; /* only the reading thread may change it; `path` never changes */
    uint64_t frame;      /* Wireshark's number of the completing packet, or the start line's line */
    int64_t time;        /* nanoseconds since 1970, or TIME_UNKNOWN */
    Endpoint source, destination; /* the innermost ones */
    Transport transport;
    uint32_t flags;
    const LogLine *log_lines; /* one for each line of `text`; NULL in a capture */
    uint32_t log_line_count;
    uint32_t missing;       /* bytes after `text` that were sent but not captured; 1 if unknown */
    uint32_t sctp_protocol; /* the PPID, or 0 */
    WireSequence sequence;
    uint32_t teid;      /* with WIRE_IN_GTP: of the innermost GTP-U header */
    Address tunnel_end; /* and the address that it was sent to */
} WireMessage;

typedef enum {
    EVENT_ICMP_ERROR, /* source and destination are those of the packet that it quotes */
    EVENT_TCP_RESET,  /* the source sent it */
    EVENT_LOSS,       /* the capture lacks bytes: TCP gap, lost fragment, snap length */
    EVENT_ENCRYPTED,  /* ESP, TLS or SigComp that could not be read */
} WireEventKind;

typedef struct {
    WireEventKind kind;
    const char *detail; /* static: "port unreachable", "connection refused", "TCP gap" */
    uint64_t frame;
    int64_t time;
    Endpoint source, destination;
} WireEvent;

struct CoreMessage;

/* Everything passed is borrowed for the call, except the InputSummary. */
typedef struct {
    void *context;
    void (*message)(void *context, const WireMessage *message);
    void (*event)(void *context, const WireEvent *event);
    /* One packet of RTP or RTCP. */
    void (*rtp)(void *context, const WireMessage *datagram);
    /* One trace is over: a file, a member of an archive, or all joined files. The sink takes the
     * inputs (not the array) and calls input_finish() once it has added its own warnings. */
    void (*end)(void *context, InputSummary *const *inputs, size_t count);
    /* A message of the core network, and what it says; NULL if that cannot be read. */
    void (*core)(void *context, const WireMessage *wire, const struct CoreMessage *message);
} TraceSink;
