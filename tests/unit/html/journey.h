/* Gives the sample call a second hop, a refusal in the core and audio in one direction. */
#pragma once

#include "result/evidence.h"
#include "result/media.h"
#include "result/path.h"
#include "sample.h"

/* It points into itself, so it must not be copied. */
typedef struct {
    CallPath path;
    PathNode nodes[3];
    PathHop hops[2];
    PathMessage messages[4];
    PathPhase phase;
    Evidence evidence;
    MediaStream media[2];
    MediaSample samples[2];
} Journey;

void journey_init(Journey *journey, Sample *sample);
