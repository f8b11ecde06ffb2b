/* Reads files of any supported kind and hands their SIP messages to a sink. */
#pragma once

#include <stdatomic.h>

#include "base/wire.h"
#include "net/keys.h"

typedef struct {
    const GivenKeys *keys; /* may be NULL */
    bool hash_inputs;
    bool read_ahead;         /* a core is free to read a pcap file ahead, which must be no pipe */
    const atomic_bool *stop; /* may be NULL; once true, the trace ends early */
    atomic_uint_fast64_t *bytes_read; /* may be NULL; raised as the files are read */
} TraceOptions;

typedef struct {
    const char *path; /* "-" is standard input */
    bool in_folder;   /* if it is no trace, it is passed over and no error */
} TraceFile;

/* Reads one file, or with `join` several as one trace merged by time. Failures are told in the
 * summaries given to sink->end, which is called at least once. Threads may call it at once. */
void trace_read(const TraceFile *files, size_t count, bool join, const TraceOptions *options,
                const TraceSink *sink);
