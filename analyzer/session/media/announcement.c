/* Scans the media sections of a body for their ports and payload types. */
#include "session/media/announcement.h"

#include "sip/scan.h"

static uint16_t port_of(Slice text)
{
    uint64_t port = 0;
    return slice_to_u64(slice_cut(&text, '/'), &port) && port <= UINT16_MAX ? (uint16_t)port : 0;
}

Endpoint announced_endpoint(Slice connection, Slice port)
{
    Endpoint endpoint = {.port = port_of(port)};
    slice_next_word(&connection);
    slice_next_word(&connection);
    Slice host = slice_next_word(&connection);
    if (endpoint.port && !address_parse(slice_cut(&host, '/'), &endpoint.address))
        endpoint.address = (Address){0};
    return endpoint;
}

bool address_is_unspecified(const Address *address)
{
    return address->version && address_equal(address, &(Address){.version = address->version});
}

/* Takes the payload type off the value of an attribute. */
static RtpFormat *format_of(Announcement *announcement, Slice *value)
{
    uint64_t type = 0;
    bool valid = slice_to_u64(slice_next_word(value), &type) && type < RTP_TYPE_COUNT;
    return valid ? &announcement->formats[type] : NULL;
}

static void read_rtpmap(Announcement *announcement, Slice value)
{
    RtpFormat *format = format_of(announcement, &value);
    Slice name = slice_trim(slice_cut(&value, '/'));
    if (format && format->codec != CODEC_EVS_HEADER_FULL)
        *format = rtp_format_named(name, slice_trim(slice_cut(&value, '/')));
}

static void read_fmtp(Announcement *announcement, Slice value)
{
    /* Few of these lines have an f, and one byte is found much sooner than a text. */
    bool header_full = value.length && memchr(value.data, 'f', value.length) &&
                       slice_find(value, SLICE("hf-only=1")).data;
    RtpFormat *format = header_full ? format_of(announcement, &value) : NULL;
    if (format) {
        *format = rtp_format_named(SLICE("EVS"), SLICE("16000"));
        format->codec = CODEC_EVS_HEADER_FULL;
    }
}

static void read_attribute(Announcement *announcement, Slice line)
{
    if (slice_starts(line, SLICE("a=rtpmap:"))) {
        read_rtpmap(announcement, slice_skip(line, strlen("a=rtpmap:")));
    } else if (slice_starts(line, SLICE("a=fmtp:"))) {
        read_fmtp(announcement, slice_skip(line, strlen("a=fmtp:")));
    } else if (slice_starts(line, SLICE("a=rtcp:"))) {
        Slice value = slice_skip(line, strlen("a=rtcp:"));
        announcement->rtcp_port = port_of(slice_next_word(&value));
    } else if (slice_starts(line, SLICE("a=crypto:"))) {
        announcement->is_encrypted = true;
    }
}

bool announcement_next(AnnouncementReader *reader, Announcement *announcement)
{
    Slice media = NO_SLICE;
    Slice connection = NO_SLICE;
    *announcement = (Announcement){0};
    for (Slice rest = reader->rest; rest.length; reader->rest = rest) {
        Slice line = slice_next_line(&rest);
        char type = sdp_line_type(line);
        if (media.data && (type == 'm' || type == 'v'))
            break;
        if (type == 'a' && media.data)
            read_attribute(announcement, line);
        else if (type == 'c')
            *(media.data ? &connection : &reader->session_connection) = slice_skip(line, 2);
        else if (type == 'm')
            media = slice_skip(line, 2);
    }
    if (!media.data)
        return false;
    announcement->is_video = slice_equal_nocase(slice_next_word(&media), SLICE("video"));
    announcement->endpoint = announced_endpoint(
        connection.data ? connection : reader->session_connection, slice_next_word(&media));
    Slice proto = slice_next_word(&media);
    announcement->is_encrypted |=
        slice_ends(proto, SLICE("SAVP")) || slice_ends(proto, SLICE("SAVPF"));
    return true;
}
