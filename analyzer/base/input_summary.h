/* What was read from one input, and what could not be used. It reaches every report. */
#pragma once

#include "base/arena.h"

typedef struct {
    const char *reason; /* the format string: warnings of one reason are counted, not repeated */
    const char *text;   /* the first occurrence, with its place */
    uint64_t count;
} PendingWarning;

/* The time tells the frames of joined files apart. */
typedef struct {
    uint64_t frame;
    int64_t time;
} TracePlace;

enum { INPUT_LOSS_LIMIT = 65536 };

typedef struct {
    const char *path;       /* "ticket.zip/call.pcap" for a member of an archive */
    const char *format;     /* "pcapng", "QCAT log", ...; NULL if not recognised */
    const char *error;      /* why it is unreadable, without the path; NULL if it was read */
    const char *incomplete; /* why bytes that may hold SIP went unread, with the place; or NULL */
    bool passed_over;       /* no trace, but found in a folder or archive: a note, not an error */
    bool is_log;            /* frames are line numbers */
    char sha256[65];        /* of the file as given; "" unless a report asked for it */
    uint64_t packets;
    uint64_t dropped_packets; /* by the capturing program, as far as the file has said so */
    uint64_t sip_messages;
    uint64_t core_messages;    /* of Diameter, GTPv2-C, S1AP, NGAP and DNS */
    uint64_t core_passed_over; /* those of them that are unknown or malformed */
    const char **warnings;     /* whole sentences without the path, complete after input_finish() */
    size_t warning_count;
    const char **notes; /* likewise, on requests that have no result and were not refused */
    size_t note_count;

    TracePlace
        *losses; /* of SIP in a capture; each leaves it incomplete unless a result shows it */
    size_t loss_count;
    PendingWarning *pending;
    size_t pending_count;
    Arena arena; /* owns every string above */
} InputSummary;

InputSummary *input_new(const char *path);
/* Counts a warning under its format string. `frame` is 0 when it has no place. */
__attribute__((format(printf, 3, 4))) void input_warn(InputSummary *input, uint64_t frame,
                                                      const char *format, ...);
/* Warns likewise that bytes which may hold SIP went unread; the first cause stays. */
__attribute__((format(printf, 3, 4))) void input_incomplete(InputSummary *input, uint64_t frame,
                                                            const char *format, ...);
/* Adds a finished sentence, for a stage that does its own counting. */
void input_add_warning(InputSummary *input, Slice sentence);
void input_add_note(InputSummary *input, Slice sentence);
/* Marks the input unreadable; the first cause stays. */
__attribute__((format(printf, 2, 3))) void input_fail(InputSummary *input, const char *format, ...);
/* Turns the counted warnings into sentences, with their place and number. */
void input_finish(InputSummary *input);
void input_free(InputSummary *input);
