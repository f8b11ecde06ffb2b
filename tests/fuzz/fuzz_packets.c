/* The packet decoders with reassembly. The input is laid out as a little-endian pcap file, but no
 * mutation makes it unreadable, and each packet has memory of exactly its own size. */
#include "base/memory.h"
#include "fuzz_sink.h"
#include "net/decoder.h"
#include "run/claimants.h"

enum { FILE_HEADER_SIZE = 24, RECORD_HEADER_SIZE = 16 };

static uint32_t field(Slice bytes, size_t at)
{
    uint32_t value = 0;
    memcpy(&value, bytes.data + at, sizeof(value));
    return value;
}

static void add_packet(Decoder *decoder, InputSummary *input, uint32_t link_type, Slice *rest)
{
    Slice bytes = slice_take(slice_skip(*rest, RECORD_HEADER_SIZE), field(*rest, 8) & 0xFFFF);
    uint8_t *copy = memcpy(memory_alloc(bytes.length), bytes.data, bytes.length);
    Packet packet = {.data = copy,
                     .length = (uint32_t)bytes.length,
                     .original_length = field(*rest, 12),
                     .link_type = link_type,
                     .frame = ++input->packets,
                     .time = field(*rest, 0) * SECOND + field(*rest, 4) * INT64_C(1000)};
    decoder_add(decoder, &(Record){.kind = RECORD_PACKET, .input = input, .packet = packet});
    free(copy);
    *rest = slice_skip(*rest, RECORD_HEADER_SIZE + bytes.length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < FILE_HEADER_SIZE)
        return 0;
    Slice file = {(const char *)data, size};
    EspKeys keys = {0};
    Error error;
    if (!esp_keys_parse(&keys, "keys",
                        SLICE("IPv4,*,*,1,AES-CBC,0x000102030405060708090a0b0c0d0e0f\n"
                              "IPv4,*,*,2,AES-GCM,0x000102030405060708090a0b0c0d0e0f10111213\n"),
                        &error))
        abort();
    InputSummary *input = input_new("input");
    TraceSink sink = fuzz_sink();
    Decoder decoder;
    decoder_start(&decoder, &trace_claimants, &(GivenKeys){.esp = &keys}, &sink);
    for (Slice rest = slice_skip(file, FILE_HEADER_SIZE); rest.length >= RECORD_HEADER_SIZE;)
        add_packet(&decoder, input, field(file, 20) & 0x1FF, &rest);
    decoder_finish(&decoder, &input, 1);
    fuzz_take_inputs(NULL, &input, 1);
    esp_keys_clear(&keys);
    return 0;
}
