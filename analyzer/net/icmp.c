/* ICMP errors (RFC 792, RFC 4443). The packet that one quotes is never a message. */
#include "net/layers.h"

enum { ANY_CODE = -1 };

static const struct {
    uint16_t version;
    uint8_t type;
    int code;
    const char *detail;
} errors[] = {
    {4, 3, 0, "network unreachable"},
    {4, 3, 1, "host unreachable"},
    {4, 3, 2, "protocol unreachable"},
    {4, 3, 3, "port unreachable"},
    {4, 3, 4, "packet too big"},
    {4, 3, 9, "administratively prohibited"},
    {4, 3, 10, "administratively prohibited"},
    {4, 3, 13, "administratively prohibited"},
    {4, 3, ANY_CODE, "destination unreachable"},
    {4, 11, 1, "fragment reassembly time exceeded"},
    {4, 11, ANY_CODE, "time exceeded"},
    {4, 12, ANY_CODE, "parameter problem"},
    {6, 1, 0, "network unreachable"},
    {6, 1, 1, "administratively prohibited"},
    {6, 1, 3, "host unreachable"},
    {6, 1, 4, "port unreachable"},
    {6, 1, ANY_CODE, "destination unreachable"},
    {6, 2, ANY_CODE, "packet too big"},
    {6, 3, 1, "fragment reassembly time exceeded"},
    {6, 3, ANY_CODE, "time exceeded"},
    {6, 4, ANY_CODE, "parameter problem"},
};

static const char *error_detail(uint16_t version, uint8_t type, uint8_t code)
{
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (errors[i].version == version && errors[i].type == type &&
            (errors[i].code == code || errors[i].code == ANY_CODE))
            return errors[i].detail;
    return NULL;
}

/* Reads the ports. False if the quote shows other traffic, such as RTP after a call has ended. */
static bool may_quote(const SoughtProtocol *sought, Route *route, uint8_t protocol, Bytes quote)
{
    if (protocol == IPPROTO_ESP)
        return true;
    if (quote.length < 8)
        return false;
    route->source.port = be16(quote.data);
    route->destination.port = be16(quote.data + 2);
    if (protocol == IPPROTO_UDP)
        return be16(quote.data + 4) >= sought->shortest &&
               sought->claimant->framing->starts(bytes_text(bytes_skip(quote, 8)), AT_BOUNDARY) !=
                   START_NO;
    return protocol == IPPROTO_TCP || protocol == IPPROTO_SCTP;
}

void icmp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < 8)
        return;
    const char *detail = error_detail(route->source.address.version, bytes.data[0], bytes.data[1]);
    Bytes quote = bytes_skip(bytes, 8);
    IpHeader header;
    if (detail && ip_read(route, &quote, &header) && header.offset == 0 &&
        may_quote(decoder->claimants.sought, route, header.protocol, quote))
        outbox_event(&decoder->outbox, route, EVENT_ICMP_ERROR, detail);
}
