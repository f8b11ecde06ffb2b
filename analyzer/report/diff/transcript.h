/* One call, or one hop of it, in the form in which `diff` compares it. */
#pragma once

#include "base/buffer.h"
#include "result/result.h"

typedef struct {
    Slice text;
    Slice key; /* the same without letter case, blanks and the order of parameters */
} TranscriptLine;

typedef struct {
    Slice label; /* "INVITE", "200 (PRACK)" */
    bool from_caller;
    const char *place; /* "frame 3" */
    int64_t delay;     /* after the message before; TIME_UNKNOWN too where a person decides it */
    TranscriptLine *lines;
    size_t line_count;
} TranscriptMessage;

/* It owns all that it points to. A zeroed Transcript is empty. */
typedef struct {
    const char *title;
    Health health;
    const char *cause, *outcome;
    TranscriptMessage *messages;
    size_t message_count;
    bool partial; /* a message is cut, or a limit was reached */
    Arena arena;
} Transcript;

/* Replaces what the transcript held. */
void transcript_fill(Transcript *transcript, const Result *result, Slice title);
void transcript_free(Transcript *transcript);
