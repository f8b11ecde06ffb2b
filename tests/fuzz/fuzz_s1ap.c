/* Fuzzes the reader of S1AP with its NAS, and the filing of its messages. */
#include "fuzz_core.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_core((Slice){(const char *)data, size}, TRANSPORT_SCTP, 36412, 18);
}
