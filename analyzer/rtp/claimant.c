/* Claims the UDP payloads that look like RTP. */
#include "rtp/claimant.h"

enum { RTP_HEADER_SIZE = 12, FIRST_USER_PORT = 1024 };

/* RFC 5761 section 4: what would be payload types 64 to 95 is RTCP. */
static bool claims(const WireMessage *message)
{
    const uint8_t *at = (const uint8_t *)message->text.data;
    return message->transport == TRANSPORT_UDP && message->text.length >= 2 && at[0] >> 6 == 2 &&
           (at[1] & 0x60) != 0x40 && message->text.length + message->missing >= RTP_HEADER_SIZE &&
           message->source.port >= FIRST_USER_PORT && message->destination.port >= FIRST_USER_PORT;
}

static void take(const TraceSink *sink, const WireMessage *message)
{
    if (sink->rtp)
        sink->rtp(sink->context, &message->source, &message->destination, message->time);
}

const Claimant rtp_claimant = {.claims = claims, .take = take};
