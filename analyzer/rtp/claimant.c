/* Claims the UDP payloads that look like RTP or RTCP. */
#include "rtp/claimant.h"

#include "rtp/packet.h"

enum { FIRST_USER_PORT = 1024 };

static bool claims(const WireMessage *message)
{
    Slice text = message->text;
    if (message->transport != TRANSPORT_UDP || text.length < 2 || (uint8_t)text.data[0] >> 6 != 2)
        return false;
    size_t least = rtp_is_rtcp(text) ? RTCP_HEADER_SIZE : RTP_HEADER_SIZE;
    return text.length + message->missing >= least && message->source.port >= FIRST_USER_PORT &&
           message->destination.port >= FIRST_USER_PORT;
}

static void take(const TraceSink *sink, const WireMessage *message)
{
    if (sink->rtp)
        sink->rtp(sink->context, message);
}

const Claimant rtp_claimant = {.claims = claims, .take = take};
