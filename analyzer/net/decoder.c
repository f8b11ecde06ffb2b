/* Takes each record, and keeps the clock. */
#include "net/decoder.h"

#include "net/layers.h"

void decoder_start(Decoder *decoder, const Claimants *claimants, const GivenKeys *keys,
                   const TraceSink *sink)
{
    *decoder = (Decoder){.claimants = *claimants, .outbox.sink = sink};
    if (keys) {
        decoder->esp.given = keys->esp;
        decoder->tls.given = keys->tls;
    }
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
        hints_of(decoder, input)->cut++;
    }
    link_decode(decoder, &route, packet->link_type, bytes);
}

static void add_embedded_keys(Decoder *decoder, const Record *record)
{
    static const char name[] = "secrets block";
    bool is_tls = record->kind == RECORD_TLS_KEYS;
    BadLines *bad = is_tls ? &decoder->tls.learned.bad_lines : &decoder->esp.embedded.bad_lines;
    Error error;
    if (is_tls ? tls_keys_parse(&decoder->tls.learned, name, record->keys, &error)
               : esp_keys_parse(&decoder->esp.embedded, name, record->keys, &error))
        bad_lines_warn(bad, record->input);
    else
        input_warn(record->input, 0, "%s keys in the file were not read: %s",
                   is_tls ? "TLS" : "ESP", error.text);
    buffer_free(&bad->first);
    bad->count = 0;
}

void decoder_add(Decoder *decoder, const Record *record)
{
    if (record->kind == RECORD_PACKET) {
        add_packet(decoder, record->input, &record->packet);
    } else if (record->kind == RECORD_MESSAGE) {
        advance_clock(decoder, record->message.time);
        deliver(decoder, decoder->claimants.sought->claimant, decoder->order, &record->message);
    } else {
        add_embedded_keys(decoder, record);
    }
    if (decoder->outbox.parcels.count)
        outbox_release(&decoder->outbox);
}

void decoder_finish(Decoder *decoder, InputSummary *const *inputs, size_t count)
{
    give_up_overdue(decoder, INT64_MAX);
    outbox_release(&decoder->outbox);
    esp_finish(&decoder->esp);
    for (size_t i = 0; i < count; i++)
        link_finish(inputs[i]);
    unread_finish(decoder, inputs, count);
    tls_free(&decoder->tls);
    fragments_free(&decoder->fragments);
    tcp_free(&decoder->tcp);
    sctp_free(&decoder->sctp);
    outbox_free(&decoder->outbox);
}
