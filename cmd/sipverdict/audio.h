/* extract --audio: what each side of a call sent, as files to listen to. Which packets belong to
 * the call is known only when it is over, so the trace is read twice. */
#pragma once

#include "session/call.h"
#include "traces.h"

typedef struct Track Track;

/* Zeroed but for the traces, it is empty. */
typedef struct {
    const Traces *traces;
    Arena arena;
    const char *input; /* the file of the call */
    Track *tracks;
    size_t track_count;
} AudioFiles;

/* Notes the streams of that UE's leg, or with NULL of the first, unless an earlier call had some.
 */
void audio_note_call(AudioFiles *audio, const Call *call, const char *ue);
/* Writes NAME-SENDER.EXTENSION, or SENDER.EXTENSION if `name` is a folder, and lists the files. */
bool audio_write(AudioFiles *audio, const char *name, Error *error);
void audio_free(AudioFiles *audio);
