/* Writes WAV, and the storage formats of RFC 4867 5 and TS 26.445 A.2.6. */
#include "rtp/audio_file.h"

enum { SAMPLE_RATE = 8000, SAMPLE_SIZE = 2, WAV_HEADER_REST = 36 };

const char *audio_file_extension(Codec codec)
{
    if (codec == CODEC_PCMU || codec == CODEC_PCMA)
        return "wav";
    if (codec_is_evs(codec))
        return "evs";
    return codec == CODEC_AMR ? "amr" : codec == CODEC_AMR_WB ? "awb" : NULL;
}

bool audio_file_is_shared(Codec a, Codec b)
{
    const char *extension = audio_file_extension(a);
    return extension && slice_equal(slice_of(extension), slice_of(audio_file_extension(b)));
}

int64_t audio_file_unit(Codec codec)
{
    return codec_has_modes(codec) ? 20 * MILLISECOND : SECOND / SAMPLE_RATE;
}

static void put_little_endian(FILE *out, uint64_t number, int size)
{
    for (int i = 0; i < size; i++)
        putc((uint8_t)(number >> 8 * i), out);
}

static void begin_wav(FILE *out, uint64_t samples)
{
    fputs("RIFF", out);
    put_little_endian(out, WAV_HEADER_REST + samples * SAMPLE_SIZE, 4);
    fputs("WAVEfmt ", out);
    put_little_endian(out, 16, 4); /* the size of this chunk */
    put_little_endian(out, 1, 2);  /* linear PCM, which every player takes */
    put_little_endian(out, 1, 2);  /* channels */
    put_little_endian(out, SAMPLE_RATE, 4);
    put_little_endian(out, (uint64_t)SAMPLE_RATE * SAMPLE_SIZE, 4);
    put_little_endian(out, SAMPLE_SIZE, 2);
    put_little_endian(out, 16, 2); /* bits in a sample */
    fputs("data", out);
    put_little_endian(out, samples * SAMPLE_SIZE, 4);
}

void audio_file_begin(FILE *out, Codec codec, uint64_t units)
{
    static const char one_channel_of_evs[] = "#!EVS_MC1.0\n\0\0\0\1";
    if (codec_is_evs(codec))
        fwrite(one_channel_of_evs, 1, sizeof(one_channel_of_evs) - 1, out);
    else if (codec_has_modes(codec))
        fputs(codec == CODEC_AMR ? "#!AMR\n" : "#!AMR-WB\n", out);
    else
        begin_wav(out, units);
}

/* G.711 tables 1 and 2: a sign, a segment and a step, scaled to 16 bits. */
static int expand(Codec codec, uint8_t code)
{
    unsigned bits = code ^ (codec == CODEC_PCMA ? 0x55U : 0x7FU);
    unsigned segment = bits >> 4 & 7;
    unsigned step = 2 * (bits & 15) + 1;
    unsigned size = codec == CODEC_PCMU ? 4 * (((step + 32) << segment) - 33)
                    : segment           ? 4 * ((step + 32) << segment)
                                        : 8 * step;
    return bits >> 7 ? (int)size : -(int)size;
}

void audio_file_samples(FILE *out, Codec codec, Slice samples)
{
    for (size_t i = 0; i < samples.length; i++)
        put_little_endian(out, (uint16_t)expand(codec, (uint8_t)samples.data[i]), SAMPLE_SIZE);
}

static int header_of(Codec codec, unsigned type, bool damaged)
{
    if (!codec_is_evs(codec))
        return (int)(type << 3 | (damaged ? 0 : 4));
    return (int)(type < EVS_IO ? type : 0x20 | (damaged ? 0 : 0x10) | (type - EVS_IO));
}

static unsigned bit_of(Slice payload, const SpeechFrame *frame, size_t index)
{
    if (index >= frame->bits)
        return 0;
    size_t at = frame->offset;
    at += frame->first_bit_last ? (index + frame->bits - 1) % frame->bits : index;
    return (unsigned)((uint8_t)payload.data[at / 8] >> (7 - at % 8)) & 1;
}

void audio_file_frame(FILE *out, Codec codec, Slice payload, const SpeechFrame *frame)
{
    putc(header_of(codec, frame->type, frame->damaged), out);
    for (size_t start = 0; start < frame->bits; start += 8) {
        unsigned byte = 0;
        for (size_t i = start; i < start + 8; i++)
            byte = byte << 1 | bit_of(payload, frame, i);
        putc((int)byte, out);
    }
}

/* AMR has no type for a lost frame, so there it is a NO_DATA frame that is marked as damaged. */
void audio_file_fill(FILE *out, Codec codec, uint64_t units, bool lost)
{
    int header = header_of(codec, lost && codec != CODEC_AMR ? FRAME_LOST : FRAME_NO_DATA, lost);
    char block[4096];
    uint64_t left = codec_has_modes(codec) ? units : units * SAMPLE_SIZE;
    memset(block, codec_has_modes(codec) ? header : 0, left < sizeof(block) ? left : sizeof(block));
    for (size_t size; (size = left < sizeof(block) ? left : sizeof(block)); left -= size)
        fwrite(block, 1, size, out);
}
