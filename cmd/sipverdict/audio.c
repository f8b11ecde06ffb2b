/* Finds the audio streams of a call, reads the trace again for their packets, and writes them. */
#include "audio.h"

#include <sys/stat.h>

#include "console.h"
#include "interrupt.h"
#include "report/output.h"
#include "rtp/recording.h"
#include "session/media/channel.h"

/* A flow of the call, and how its payload types are read. */
typedef struct {
    Endpoint source, destination;
    int64_t from, until;
    struct {
        Codec codec;
        bool octet_aligned;
        uint32_t packets;
    } types[RTP_TYPE_COUNT];
} Feed;

/* One file. A side that changes its codec gets one for each format. */
struct Track {
    const char *sender;
    Feed *feeds;
    size_t feed_count;
    Recording recording;
};

static void fill_feed(Feed *feed, const Channel *channel, bool from_ue, const MediaFlow *flow)
{
    *feed =
        (Feed){flow->source, flow->destination, flow->rtp.first.time, flow->rtp.last.time, {{0}}};
    for (size_t i = 0; i < flow->rtp.content.usage_count; i++) {
        const PayloadUsage *usage = &flow->rtp.content.usages[i];
        if (usage->packets <= feed->types[usage->kind.type].packets)
            continue;
        feed->types[usage->kind.type].packets = usage->packets;
        feed->types[usage->kind.type].codec = usage->kind.codec;
        feed->types[usage->kind.type].octet_aligned =
            channel_is_octet_aligned(channel, from_ue, flow, usage);
    }
}

static void add_track(AudioFiles *audio, Track track)
{
    for (size_t i = 0; i < audio->track_count; i++)
        if (audio->tracks[i].feeds == track.feeds &&
            audio_file_is_shared(audio->tracks[i].recording.codec, track.recording.codec))
            return;
    *ARENA_APPEND(&audio->arena, audio->tracks, audio->track_count) = track;
}

static void note_way(AudioFiles *audio, const Leg *leg, const Channel *channel, bool from_ue)
{
    const MediaWay *way = &channel->ways[from_ue];
    Track track = {media_sender(leg, from_ue),
                   ARENA_NEW(&audio->arena, Feed, way->count + 1),
                   way->count,
                   {0}};
    const char *left_out = NULL;
    for (size_t i = 0; i < way->count; i++) {
        const RtpStream *stream = &way->flows[i]->rtp;
        if (stream->is_encrypted) {
            left_out = "it is SRTP";
            continue;
        }
        fill_feed(&track.feeds[i], channel, from_ue, way->flows[i]);
        for (size_t k = 0; k < stream->content.usage_count; k++) {
            const PayloadKind *kind = &stream->content.usages[k].kind;
            track.recording.codec = kind->codec;
            if (audio_file_extension(kind->codec))
                add_track(audio, track);
            else if (codec_is_main(kind->codec) && !kind->is_empty)
                left_out = "its codec is not G.711, AMR, AMR-WB or EVS";
        }
    }
    if (left_out)
        complain("audio of the %s is left out: %s", track.sender, left_out);
}

void audio_note_call(AudioFiles *audio, const Call *call, const char *ue)
{
    if (audio->track_count && call->media.flow_count)
        complain("several calls are of those asked for; only the audio of the first is written");
    if (audio->track_count || !call->media.flow_count)
        return;
    Arena arena = {0};
    Legs legs = call_legs(call, &audio->traces->judging.ue, &arena);
    for (size_t i = 0; i < legs.count && !audio->track_count; i++) {
        char address[ADDRESS_TEXT_SIZE];
        if (ue && strcmp(ue, address_format(&legs.items[i].ue, address)) != 0)
            continue;
        Channels channels = leg_channels(&legs.items[i], NULL, &arena);
        const Channel *channel = channels_audio(&channels);
        for (int from_ue = 1; channel && from_ue >= 0; from_ue--)
            note_way(audio, &legs.items[i], channel, from_ue);
    }
    audio->input = arena_string(&audio->arena, slice_of(call->messages[0].input->path));
    arena_free(&arena);
}

static void on_rtp(void *context, const WireMessage *datagram)
{
    AudioFiles *audio = context;
    RtpPacket packet;
    if (rtp_is_rtcp(datagram->text) || !rtp_parse(datagram, &packet))
        return;
    for (Track *track = audio->tracks; track && track < audio->tracks + audio->track_count; track++)
        for (const Feed *feed = track->feeds; feed && feed < track->feeds + track->feed_count;
             feed++)
            if (packet.place.time >= feed->from && packet.place.time <= feed->until &&
                endpoint_equal(&datagram->source, &feed->source) &&
                endpoint_equal(&datagram->destination, &feed->destination) &&
                (audio->traces->options->join || strcmp(datagram->input->path, audio->input) == 0))
                recording_add(&track->recording, &packet, feed->types[packet.type].codec,
                              feed->types[packet.type].octet_aligned);
}

static void on_message(void *context, const WireMessage *message)
{
    (void)context, (void)message;
}

/* The first reading has told the warnings. */
static void on_end(void *context, InputSummary *const *inputs, size_t count)
{
    (void)context;
    for (size_t i = 0; i < count; i++)
        input_free(inputs[i]);
}

static void read_again(AudioFiles *audio)
{
    const FileList *files = &audio->traces->files;
    TraceOptions reading = traces_reading(audio->traces, false);
    reading.stop = interrupt_flag();
    TraceSink sink = {.context = audio, .message = on_message, .rtp = on_rtp, .end = on_end};
    bool join = audio->traces->options->join;
    for (size_t i = 0; i < (join ? 1 : files->count); i++)
        trace_read(files->files + i, join ? files->count : 1, join, &reading, &sink);
}

static bool write_track(AudioFiles *audio, Track *track, const char *name, Error *error)
{
    struct stat status;
    bool is_folder = stat(name, &status) == 0 && S_ISDIR(status.st_mode);
    const char *separator = !is_folder ? "-" : slice_ends(slice_of(name), SLICE("/")) ? "" : "/";
    const char *path = arena_printf(&audio->arena, "%s%s%s.%s", name, separator, track->sender,
                                    audio_file_extension(track->recording.codec));
    const Strings *inputs = &audio->traces->files.read_paths;
    Output *output = output_open(path, inputs->items, inputs->count, error);
    if (!output)
        return false;
    RecordingSummary summary = recording_write(&track->recording, output_stream(output));
    if (!summary.duration) {
        output_abandon(output);
        return error_set(error, "%s is not written: its packets are cut or malformed", path);
    }
    if (!output_commit(output, error))
        return false;
    printf("%s: %.2f s, of which %.2f s are lost%s\n", path, (double)summary.duration / SECOND,
           (double)summary.lost / SECOND, summary.shortened ? "; shortened by a limit" : "");
    return true;
}

bool audio_write(AudioFiles *audio, const char *name, Error *error)
{
    if (!audio->track_count)
        return error_set(error, "the trace has no audio of that call that can be written");
    read_again(audio);
    if (atomic_load(interrupt_flag()))
        return error_set(error, "interrupted, so no audio is written");
    bool done = true;
    for (size_t i = 0; i < audio->track_count; i++)
        done &= write_track(audio, &audio->tracks[i], name, error);
    return done;
}

void audio_free(AudioFiles *audio)
{
    for (size_t i = 0; i < audio->track_count; i++)
        recording_free(&audio->tracks[i].recording);
    arena_free(&audio->arena);
}
