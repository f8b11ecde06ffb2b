/* The bytes of an audio file, in units: samples of G.711, or frames of 20 ms. */
#pragma once

#include <stdio.h>

#include "rtp/speech.h"

/* NULL if the codec has no file format. */
const char *audio_file_extension(Codec codec);
/* Whether one file can hold both. */
bool audio_file_is_shared(Codec a, Codec b);
/* The nanoseconds of a unit. */
int64_t audio_file_unit(Codec codec);

void audio_file_begin(FILE *out, Codec codec, uint64_t units);
void audio_file_samples(FILE *out, Codec codec, Slice samples);
void audio_file_frame(FILE *out, Codec codec, Slice payload, const SpeechFrame *frame);
/* Units for which no packet came: lost ones, or ones that were never sent. */
void audio_file_fill(FILE *out, Codec codec, uint64_t units, bool lost);
