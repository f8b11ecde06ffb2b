/* Fuzzes the reader of GTPv2-C, and the filing of its messages. */
#include "fuzz_core.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_core((Slice){(const char *)data, size}, TRANSPORT_UDP, 2123, 0);
}
