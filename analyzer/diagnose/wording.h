/* Pieces of sentences. All live in the diagnosis's arena. Those that a healthy call needs do
 * without printf, since they are made for every call of a trace. */
#pragma once

#include "diagnose/diagnosis.h"

/* Concatenates its strings. */
#define JOIN(diag, ...) say_joined(diag, (const char *const[]){__VA_ARGS__, NULL})
char *say_joined(const Diagnosis *diag, const char *const *parts);
/* `before`, then the words with a capital and a full stop, unless there are none. */
const char *add_sentence(const Diagnosis *diag, const char *before, const char *words);

/* `what`, or "it" where the sentence about the cause has named it already. */
const char *say_subject(const Diagnosis *diag, const char *what);
/* "the UE", "the network"; with no UE "the caller", "the registrar". */
const char *say_side(const Diagnosis *diag, bool ue_side);
/* The sender of the message, with its address if there is no UE. */
const char *say_sender(const Diagnosis *diag, const LegMessage *message);
const char *say_receiver(const Diagnosis *diag, const LegMessage *message);
const char *say_endpoint(const Diagnosis *diag, const Endpoint *endpoint);

const char *say_number(const Diagnosis *diag, uint64_t number);
/* "once", "twice", "6 times" */
const char *say_times(const Diagnosis *diag, uint64_t count);
/* "40 ms", "2.9 s", "12 s", "29 min 28 s" */
const char *say_span(const Diagnosis *diag, int64_t time);
/* " after 2.9 s", or "" for TIME_UNKNOWN. */
const char *say_after(const Diagnosis *diag, int64_t time);

/* "frame 3", or "line 3" in a log. */
const char *say_place(const Diagnosis *diag, const WireMessage *wire);
/* "INVITE", "re-INVITE"; for a response, of its request. */
const char *say_method(const Diagnosis *diag, const LegMessage *message);
/* "the PRACK (frame 4)", "the 183 (frame 3)", "the 200 to the UPDATE (frame 7)" */
const char *say_message(const Diagnosis *diag, const LegMessage *message);
/* "403 Forbidden (frame 2)", with the sender's own phrase. */
const char *say_status(const Diagnosis *diag, const LegMessage *response);
/* Text from the trace, shortened if it is long. */
const char *say_text(const Diagnosis *diag, Slice text);
/* Adds an item to a list with commas, unless it is there already or the list is long. */
const char *say_also(const Diagnosis *diag, const char *list, const char *item);
/* "EVS, AMR-WB, AMR"; "" if the stream has no codec. */
const char *say_codecs(const Diagnosis *diag, const SdpMedia *media);
