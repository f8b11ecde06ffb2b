/* One SIP message: its headers, their grammar, its body and its SDP. */
#include <stdlib.h>

#include "sip/syntax.h"
#include "sip/uri.h"

static void read_headers(SipMessage *message)
{
    for (HeaderId id = 0; id < HEADER_OTHER; id++) {
        SipValues *values = sip_values(message, id);
        for (size_t i = 0; i < values->count; i++) {
            const SipEntry *entry = sip_entry(message, &values->items[i]);
            sip_uri_equal(&entry->uri, &sip_request_uri(message)->uri);
            sip_params_equal(entry->params, sip_first(message, id)->params);
        }
    }
    SyntaxFault faults[4];
    size_t count = sip_syntax_faults(message, faults, COUNT_OF(faults));
    for (size_t i = 0; i < count; i++)
        if (!faults[i].expected || !faults[i].line)
            abort();
    if (count)
        sip_fault_is_copied(faults, message);
}

static void read_sdp(const Sdp *sdp)
{
    sdp_misplaced_line(sdp);
    for (const SdpMedia *media = sdp->media; media < sdp->media + sdp->media_count; media++) {
        sdp_connection(sdp, media);
        if (!sdp_direction(sdp, media).length || !sdp_media(sdp, media->type))
            abort();
        for (size_t i = 0; i < media->payload_count; i++)
            sdp_format_param(&media->payloads[i], SLICE("mode-set"));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t flags[] = {0, 0, WIRE_CUT, WIRE_FROM_LOG};
    Arena arena = {0};
    SipParser parser = {.arena = &arena};
    WireMessage wire = {.text = {(const char *)data, size}, .flags = flags[size % COUNT_OF(flags)]};
    SipMessage *message = sip_message_parse(&parser, &wire);
    read_headers(message);
    if (message->sdp && message->sdp->media_count)
        read_sdp(message->sdp);
    arena_free(&arena);
    return 0;
}
