/* The hops of a call and the phases of its set-up in words. The caller escapes them. */
#pragma once

#include "base/buffer.h"
#include "result/path.h"
#include "result/result.h"

/* "P-CSCF 192.0.2.5". */
void describe_node(Buffer *out, const PathNode *node);
/* "sent on after 4 ms, waited 272 ms, final response 503". */
void describe_hop_course(Buffer *out, const PathHop *hop);
/* "routing 80 ms, preconditions 160 ms, ringing 2.6 s"; nothing without a path. */
void describe_phases(Buffer *out, const CallPath *path);
