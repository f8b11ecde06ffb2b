/* Reads compound RTCP packets. */
#include "rtp/rtcp.h"

enum {
    TYPE_SENDER_REPORT = 200,
    TYPE_RECEIVER_REPORT = 201,
    TYPE_EXTENDED_REPORT = 207,
    SENDER_INFO_SIZE = 20,
    BLOCK_SIZE = 24,
    XR_VOIP_METRICS = 7,
    XR_VOIP_METRICS_SIZE = 36,
};

static const uint8_t *bytes_of(Slice text)
{
    return (const uint8_t *)text.data;
}

/* RTCP packets and XR blocks give their length alike. Absent at the end, or if it is too long. */
static Slice next_part(Slice *rest)
{
    size_t size = rest->length < 4 ? SIZE_MAX : 4 + 4 * (size_t)rtp_u16(bytes_of(*rest) + 2);
    if (size > rest->length)
        return NO_SLICE;
    Slice part = slice_take(*rest, size);
    *rest = slice_skip(*rest, size);
    return part;
}

static RtcpReception *reception_of(RtcpReports *reports, uint32_t ssrc)
{
    RtcpReception *all = reports->receptions;
    size_t i = 0;
    while (i < reports->reception_count && all[i].ssrc != ssrc)
        i++;
    RtcpReception found = i < reports->reception_count ? all[i] : (RtcpReception){.ssrc = ssrc};
    if (i == SOURCE_LIMIT)
        i--;
    else if (i == reports->reception_count)
        reports->reception_count++;
    memmove(all + 1, all, i * sizeof(*all));
    all[0] = found;
    return all;
}

static void add_blocks(RtcpReports *reports, Slice blocks, unsigned count)
{
    for (; count && blocks.length >= BLOCK_SIZE; count--, blocks = slice_skip(blocks, BLOCK_SIZE)) {
        const uint8_t *block = bytes_of(blocks);
        RtcpReception *reception = reception_of(reports, rtp_u32(block));
        if (reception->place.frame && rtp_u32(block + 8) > reception->highest) {
            reception->before_growth = reception->place;
            reception->growth = reports->last;
        }
        reception->place = reports->last;
        reception->lost = block[5] >> 7 ? 0 : rtp_u32(block + 4) & 0xFFFFFF;
        reception->highest = rtp_u32(block + 8);
        reception->jitter = rtp_u32(block + 12);
    }
}

static void add_extended(RtcpReports *reports, Slice blocks)
{
    for (Slice part; (part = next_part(&blocks)).data;) {
        const uint8_t *block = bytes_of(part);
        if (block[0] != XR_VOIP_METRICS || part.length < XR_VOIP_METRICS_SIZE)
            continue;
        RtcpReception *reception = reception_of(reports, rtp_u32(block + 4));
        reception->metrics_place = reports->last;
        reception->loss_rate = block[8];
        reception->discard_rate = block[9];
        reception->burst_density = block[10];
        reception->round_trip_ms = rtp_u16(block + 16);
        reception->end_system_delay_ms = rtp_u16(block + 18);
    }
}

static void add_packet(RtcpReports *reports, Slice packet)
{
    const uint8_t *header = bytes_of(packet);
    Slice body = slice_skip(packet, RTCP_HEADER_SIZE);
    if (header[1] == TYPE_SENDER_REPORT && body.length >= SENDER_INFO_SIZE) {
        reports->sender_report = reports->last;
        reports->sent = rtp_u32(bytes_of(body) + 12);
        add_blocks(reports, slice_skip(body, SENDER_INFO_SIZE), header[0] & 0x1F);
    } else if (header[1] == TYPE_RECEIVER_REPORT) {
        add_blocks(reports, body, header[0] & 0x1F);
    } else if (header[1] == TYPE_EXTENDED_REPORT) {
        add_extended(reports, body);
    }
}

void rtcp_add(RtcpReports *reports, const WireMessage *datagram, bool is_encrypted)
{
    reports->packets++;
    reports->last = rtp_place(datagram);
    Slice rest = is_encrypted ? NO_SLICE : datagram->text;
    for (Slice packet; (packet = next_part(&rest)).data && bytes_of(packet)[0] >> 6 == 2;)
        add_packet(reports, packet);
}
