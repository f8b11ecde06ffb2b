/* Tells the protocols apart, has each message read, and counts those that are passed over. */
#include "core/claimant.h"

#include "core/diameter.h"
#include "core/dns.h"
#include "core/gtpv2.h"
#include "core/ngap.h"
#include "core/s1ap.h"

enum { PORT_DNS = 53, PORT_GTP_CONTROL = 2123, PORT_S1AP = 36412, PORT_NGAP = 38412 };
enum { PPID_S1AP = 18, PPID_DIAMETER = 46, PPID_NGAP = 60 };
enum { NO_PROTOCOL = -1 };

static const struct {
    const char *name, *title;
    CoreReader read;
} protocols[] = {
    [CORE_DIAMETER] = {"diameter", "Diameter", diameter_read},
    [CORE_GTPV2] = {"gtpv2", "GTPv2-C", gtpv2_read},
    [CORE_S1AP] = {"s1ap", "S1AP", s1ap_read},
    [CORE_NGAP] = {"ngap", "NGAP", ngap_read},
    [CORE_DNS] = {"dns", "DNS", dns_read},
};

const char *core_protocol_name(CoreProtocol protocol)
{
    return protocols[protocol].name;
}

static bool has_port(const WireMessage *wire, uint16_t port)
{
    return wire->source.port == port || wire->destination.port == port;
}

static bool is_sctp_of(const WireMessage *wire, uint32_t ppid, uint16_t port)
{
    return wire->sctp_protocol ? wire->sctp_protocol == ppid : has_port(wire, port);
}

static int protocol_of(const WireMessage *wire)
{
    if (!wire->text.length)
        return NO_PROTOCOL;
    if (wire->transport == TRANSPORT_UDP && has_port(wire, PORT_DNS))
        return CORE_DNS;
    if (wire->transport == TRANSPORT_UDP)
        return has_port(wire, PORT_GTP_CONTROL) && gtpv2_length(wire->text) ? CORE_GTPV2
                                                                            : NO_PROTOCOL;
    if (wire->transport == TRANSPORT_SCTP && is_sctp_of(wire, PPID_S1AP, PORT_S1AP))
        return CORE_S1AP;
    if (wire->transport == TRANSPORT_SCTP && is_sctp_of(wire, PPID_NGAP, PORT_NGAP))
        return CORE_NGAP;
    return wire->sctp_protocol == PPID_DIAMETER || diameter_length(wire->text) ? CORE_DIAMETER
                                                                               : NO_PROTOCOL;
}

static bool claims(const WireMessage *wire)
{
    return protocol_of(wire) != NO_PROTOCOL;
}

static StartMatch starts(Slice bytes, StartPlace place)
{
    if (bytes.length && bytes.data[0] != 1)
        return START_NO;
    if (bytes.length < DIAMETER_HEADER_SIZE)
        return place == AT_BOUNDARY ? START_MAYBE : START_NO;
    return diameter_length(bytes) ? START_YES : START_NO;
}

static size_t find_end(FramingNotes *notes, Slice bytes)
{
    (void)notes;
    size_t length = diameter_length(bytes);
    return length <= bytes.length ? length : 0;
}

static void add_keys(void *keys, Slice ck, Slice ik)
{
    aka_keys_add(keys, (const uint8_t *)ck.data, (const uint8_t *)ik.data);
}

static void preview(const WireMessage *wire, AkaKeys *keys)
{
    diameter_find_keys(wire->text, add_keys, keys);
}

static void take_one(const TraceSink *sink, const WireMessage *wire, CoreProtocol protocol)
{
    CoreMessage message = {.event = {.input = wire->input,
                                     .frame = wire->frame,
                                     .time = wire->time,
                                     .source = wire->source,
                                     .destination = wire->destination,
                                     .in_tunnel = wire->flags & WIRE_IN_GTP}};
    CoreReading reading = protocols[protocol].read(wire->text, &message);
    wire->input->core_messages++;
    wire->input->core_passed_over += reading != READ_DONE;
    /* Port 53 carries all kinds of things. */
    if (reading == READ_MALFORMED && protocol != CORE_DNS)
        input_warn(wire->input, wire->frame, "a message of %s is %s, and is passed over",
                   protocols[protocol].title, wire->flags & WIRE_CUT ? "cut" : "malformed");
    if (sink->core && reading != READ_UNKNOWN)
        sink->core(sink->context, wire, reading == READ_DONE ? &message : NULL);
}

static void take(const TraceSink *sink, const WireMessage *wire)
{
    int protocol = protocol_of(wire);
    size_t first = protocol == CORE_GTPV2 && gtpv2_has_second(wire->text) ? gtpv2_length(wire->text)
                                                                          : wire->text.length;
    WireMessage part = *wire;
    part.text = slice_take(wire->text, first);
    if (protocol != NO_PROTOCOL)
        take_one(sink, &part, (CoreProtocol)protocol);
    part.text = slice_skip(wire->text, first);
    if (part.text.length)
        take_one(sink, &part, CORE_GTPV2);
}

static const Framing framing = {
    .starts = starts, .find_end = find_end, .is_urgent = diameter_has_keys};

const Claimant core_claimant = {claims, &framing, preview, take};
