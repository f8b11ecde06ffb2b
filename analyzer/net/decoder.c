/* Takes each record, keeps the clock, and says at the end what was not found. */
#include "net/decoder.h"

#include <inttypes.h>

#include "net/layers.h"

void decoder_start(Decoder *decoder, const Claimants *claimants, const EspKeys *keys,
                   const TraceSink *sink)
{
    *decoder = (Decoder){.claimants = *claimants, .outbox.sink = sink, .esp.given = keys};
}

static void give_up_overdue(Decoder *decoder, int64_t now)
{
    for (Wait *wait; (wait = outbox_take_overdue(&decoder->outbox, now));)
        wait->give_up(decoder, wait);
}

static void advance_clock(Decoder *decoder, int64_t time)
{
    decoder->order++;
    if (time <= decoder->clock)
        return;
    decoder->clock = time;
    if (decoder->outbox.deadlines.count)
        give_up_overdue(decoder, time);
}

static void add_packet(Decoder *decoder, InputSummary *input, const Packet *packet)
{
    advance_clock(decoder, packet->time);
    Route route = {.stamp = {input, packet->frame, packet->time, decoder->order},
                   .flags = packet->wire_flags};
    Bytes bytes = {packet->data, packet->length, 0};
    if (packet->original_length > packet->length) {
        bytes.missing = packet->original_length - packet->length;
        decoder->hints.cut++;
    }
    link_decode(decoder, &route, packet->link_type, bytes);
}

void decoder_add(Decoder *decoder, const Record *record)
{
    if (record->kind == RECORD_PACKET) {
        add_packet(decoder, record->input, &record->packet);
    } else if (record->kind == RECORD_MESSAGE) {
        advance_clock(decoder, record->message.time);
        deliver(decoder, decoder->claimants.sought->claimant, decoder->order, &record->message);
    } else if (record->kind == RECORD_ESP_KEYS) {
        esp_add_embedded_keys(&decoder->esp, record->input, record->keys);
    }
    if (decoder->outbox.parcels.count)
        outbox_release(&decoder->outbox);
}

static void warn_of_nothing(const Hints *hints, const char *name, InputSummary *input)
{
    const char *hint = "";
    if (hints->cut)
        hint = "; the snap length cut packets short, so capture again with -s 0";
    else if (hints->tls)
        hint = "; if its TLS carries SIP, " TLS_ADVICE;
    else if (hints->sigcomp)
        hint = "; some look like SigComp, so " SIGCOMP_ADVICE;
    if (input->packets)
        input_warn(input, 0, "no %s message was found in %" PRIu64 " packet%s%s", name,
                   input->packets, input->packets == 1 ? "" : "s", hint);
    else
        input_warn(input, 0, "no %s message was found: the capture holds no packet", name);
}

void decoder_finish(Decoder *decoder, InputSummary *const *inputs, size_t count)
{
    give_up_overdue(decoder, INT64_MAX);
    outbox_release(&decoder->outbox);
    esp_finish(&decoder->esp);
    uint64_t messages = 0;
    for (size_t i = 0; i < count; i++) {
        link_finish(inputs[i]);
        messages += inputs[i]->sip_messages;
    }
    for (size_t i = 0; i < count && messages == 0; i++)
        if (inputs[i]->format && !inputs[i]->is_log && !inputs[i]->error)
            warn_of_nothing(&decoder->hints, decoder->claimants.sought->name, inputs[i]);
    fragments_free(&decoder->fragments);
    tcp_free(&decoder->tcp);
    sctp_free(&decoder->sctp);
    outbox_free(&decoder->outbox);
}
