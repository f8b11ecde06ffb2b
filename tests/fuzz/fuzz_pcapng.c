/* A whole file, as a user gives it: sniffing, containers, pcap and pcapng, alone and joined. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz_sink.h"
#include "run/trace.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    char path[32];
    snprintf(path, sizeof(path), "/dev/fd/%d", file);
    const TraceFile files[] = {{.path = path}, {.path = path, .in_folder = true}};
    bool join = size % 4 == 1;
    TraceOptions options = {.hash_inputs = size % 8 == 2};
    TraceSink sink = fuzz_sink();
    trace_read(files, join ? 2 : 1, join, &options, &sink);
    close(file);
    return 0;
}
