/* Rows that lead into SDP: the body, a stream, a codec. */
#include "judge/judging.h"

void check_sdp(const Spot *spot, const Row *row)
{
    const Sdp *sdp = spot->sip->sdp;
    if (!sdp)
        tally_no_container(spot, row, spot->sip->body_whole, NO_SLICE, 0);
    else if (tally_container(spot, row, SLICE("SDP"),
                             sdp->session.count ? sdp->session.lines[0].line : 0))
        check_rows(spot, &row->children);
}

static void check_stream(const Spot *spot, const Row *row, const SdpMedia *media)
{
    Spot inside = *spot;
    inside.media = media;
    if (tally_container(spot, row, media->section.lines[0].value, media->section.lines[0].line))
        check_rows(&inside, &row->children);
}

void check_media(const Spot *spot, const Row *row)
{
    const Sdp *sdp = spot->sip->sdp;
    const SdpMedia *media = row->name_count ? sdp_media(sdp, row->names[0]) : NULL;
    size_t streams = 0;
    for (size_t i = 0; i < sdp->media_count && !row->name_count; i++) {
        if (!sdp->media[i].declined) {
            check_stream(spot, row, &sdp->media[i]);
            streams++;
        }
    }
    if (media && !media->declined)
        check_stream(spot, row, media);
    else if (media)
        tally_no_container(spot, row, !sip_line_damaged(spot->sip, media->section.lines[0].line),
                           media->section.lines[0].value, media->section.lines[0].line);
    else if (!streams)
        tally_no_container(spot, row, sdp->whole, NO_SLICE, 0);
}

static bool is_codec(const SdpPayload *payload, Slice name)
{
    return slice_equal_nocase(payload->codec, name);
}

bool codec_is_named(const SdpPayload *payload, const Row *row)
{
    bool named = !row->name_count;
    for (size_t i = 0; i < row->name_count && !named; i++)
        named = is_codec(payload, row->names[i]);
    return named && (!row->rate.length || slice_equal(payload->rate, row->rate));
}

bool has_too_many_payloads(const SdpMedia *media, const Row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < media->payload_count && row->at_most; i++)
        count += codec_is_named(&media->payloads[i], row);
    return count > row->at_most;
}

/* Whether a codec that is not found is really not there. */
static bool codecs_are_whole(const Spot *spot)
{
    const SdpSection *section = &spot->media->section;
    for (size_t i = 0; i < section->count && spot->sip->wire->log_lines; i++)
        if ((i == 0 || slice_equal_nocase(section->lines[i].name, SLICE("rtpmap"))) &&
            sip_line_damaged(spot->sip, section->lines[i].line))
            return false;
    return section->whole;
}

static const SdpPayload *best_payload(const Spot *spot, const Row *row)
{
    Spot inside = *spot;
    const SdpPayload *best = NULL;
    unsigned least = 0;
    for (size_t i = 0; i < spot->media->payload_count && (!best || least); i++) {
        inside.payload = &spot->media->payloads[i];
        if (!codec_is_named(inside.payload, row))
            continue;
        if (row->payloads != PAYLOADS_SOME)
            return inside.payload;
        Tally tally = trial(inside, &row->children);
        unsigned faults = 2 * tally.differences + (tally.unknowns > 0);
        if (!best || faults < least) {
            best = inside.payload;
            least = faults;
        }
    }
    return best;
}

void check_codec(const Spot *spot, const Row *row)
{
    const SdpLine *media_line = &spot->media->section.lines[0];
    const SdpPayload *best = best_payload(spot, row);
    if (!best) {
        tally_no_container(spot, row, codecs_are_whole(spot), NO_SLICE, media_line->line);
        return;
    }
    if (has_too_many_payloads(spot->media, row)) {
        tally_difference(spot, row, (Check){.found = media_line->value, .line = media_line->line});
        return;
    }
    const SdpLine *shown = best->rtpmap ? best->rtpmap : media_line;
    if (!tally_container(spot, row, shown->value, shown->line))
        return;
    Spot inside = *spot;
    inside.payload = best;
    if (row->payloads == PAYLOADS_SOME && !codecs_are_whole(spot) &&
        trial(inside, &row->children).differences) {
        tally_damaged(spot, row, damage_reason(spot, spot->sip));
        return;
    }
    const SdpPayload *end = row->payloads == PAYLOADS_EACH
                                ? spot->media->payloads + spot->media->payload_count
                                : best + 1;
    for (; inside.payload < end; inside.payload++)
        if (codec_is_named(inside.payload, row))
            check_rows(&inside, &row->children);
}

/* Each codec stands where the m= line first lists it. */
void check_codec_order(const Spot *spot, const Row *row)
{
    const SdpMedia *media = spot->media;
    const SdpLine *line = &media->section.lines[0];
    size_t previous = 0;
    for (size_t name = 0; name < row->name_count; name++) {
        size_t at = 0;
        while (at < media->payload_count && !is_codec(&media->payloads[at], row->names[name]))
            at++;
        if (at < previous && codecs_are_whole(spot)) {
            tally_difference(spot, row, (Check){.found = media->formats, .line = line->line});
            return;
        }
        if (at < media->payload_count)
            previous = at;
    }
    if (codecs_are_whole(spot))
        tally_pass(spot, row, media->formats, line->line);
    else
        tally_damaged(spot, row, damage_reason(spot, spot->sip));
}

void check_sdp_syntax(const Spot *spot, const Row *row)
{
    const SdpLine *line = sdp_misplaced_line(spot->sip->sdp);
    if (!line)
        tally_pass(spot, row, SLICE("well-formed"), 0);
    else if (sip_line_damaged(spot->sip, line->line) ||
             (!line->type && (spot->sip->wire->flags & WIRE_FROM_LOG)))
        tally_damaged(spot, row, "the log masks, cuts or wraps a line");
    else
        tally_difference(spot, row, (Check){.found = line->text, .line = line->line});
}
