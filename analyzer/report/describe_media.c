/* The streams of a call in a few words. */
#include "report/describe_media.h"

#include <inttypes.h>

#include "report/format.h"

static const char *codec_of(const MediaStream *stream)
{
    return stream->codec ? stream->codec : "an unnamed codec";
}

const char *sender_name(const MediaStream *stream)
{
    return strcmp(stream->sender, "SS") == 0   ? "network"
           : strcmp(stream->sender, "UE") == 0 ? "phone"
                                               : stream->sender;
}

static void describe_direction(Buffer *out, const MediaStream *stream, bool with_codec)
{
    const char *sender = sender_name(stream);
    if (!stream->packets) {
        buffer_printf(out, "no packet seen from the %s", sender);
        return;
    }
    format_count(out, stream->packets, "packet");
    if (with_codec)
        buffer_printf(out, " of %s", codec_of(stream));
    buffer_printf(out, " from the %s, ", sender);
    if (stream->lost)
        buffer_printf(out, "%" PRIu64 " missing", stream->lost);
    else
        buffer_add_string(out, "none missing");
    if (stream->has_reported_lost && stream->reported_lost > stream->lost)
        buffer_printf(out, " (the receiver reports %" PRIu64 " lost)", stream->reported_lost);
}

static bool is_whole(const MediaStream *stream)
{
    return !stream->lost && !(stream->has_reported_lost && stream->reported_lost);
}

void describe_media(Buffer *out, const MediaStream *first, const MediaStream *second)
{
    bool alike =
        first->packets && second->packets && strcmp(codec_of(first), codec_of(second)) == 0;
    if (alike)
        buffer_printf(out, "%s both ways, ", codec_of(first));
    if (alike && is_whole(first) && is_whole(second)) {
        if (first->packets != second->packets)
            buffer_printf(out, "%" PRIu64 " and ", first->packets);
        format_count(out, second->packets, "packet");
        buffer_add_string(out, first->packets == second->packets ? " each" : "");
        buffer_add_string(out, ", none lost");
    } else {
        describe_direction(out, first, !alike);
        buffer_add_string(out, "; ");
        describe_direction(out, second, !alike);
    }
    buffer_add_string(out, first->encrypted || second->encrypted ? "; SRTP" : "");
}
