/* Rows that lead into SDP: the body, a stream, a codec. */
#include "judge/eval/sdp_rows.h"

#include "judge/eval/rows.h"

void check_sdp(const Place *place, const Row *row)
{
    const Sdp *sdp = place->sip->sdp;
    if (!sdp)
        row_lacks_part(place, row, place->sip->body_whole, NO_SLICE, 0);
    else if (row_enters_part(place, row, SLICE("SDP"),
                             sdp->session.count ? sdp->session.lines[0].line : 0))
        check_rows(place, &row->children);
}

static void check_stream(const Place *place, const Row *row, const SdpMedia *media)
{
    Place inside = *place;
    inside.media = media;
    if (row_enters_part(place, row, media->section.lines[0].value, media->section.lines[0].line))
        check_rows(&inside, &row->children);
}

void check_media(const Place *place, const Row *row)
{
    const Sdp *sdp = place->sip->sdp;
    const SdpMedia *media = row->name_count ? sdp_media(sdp, row->names[0]) : NULL;
    size_t streams = 0;
    for (size_t i = 0; i < sdp->media_count && !row->name_count; i++) {
        if (!sdp->media[i].declined) {
            check_stream(place, row, &sdp->media[i]);
            streams++;
        }
    }
    if (media && !media->declined)
        check_stream(place, row, media);
    else if (media)
        row_lacks_part(place, row, !sip_line_damaged(place->sip, media->section.lines[0].line),
                       media->section.lines[0].value, media->section.lines[0].line);
    else if (!streams)
        row_lacks_part(place, row, sdp->whole, NO_SLICE, 0);
}

static bool is_codec(const SdpPayload *payload, Slice name)
{
    return slice_equal_nocase(payload->codec, name);
}

static bool codec_is_named(const SdpPayload *payload, const Row *row)
{
    bool named = !row->name_count;
    for (size_t i = 0; i < row->name_count && !named; i++)
        named = is_codec(payload, row->names[i]);
    return named && (!row->rate.length || slice_equal(payload->rate, row->rate));
}

static bool has_too_many_payloads(const SdpMedia *media, const Row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < media->payload_count && row->at_most; i++)
        count += codec_is_named(&media->payloads[i], row);
    return count > row->at_most;
}

/* Whether a codec that is not found is really not there. */
static bool codecs_are_whole(const Place *place)
{
    const SdpSection *section = &place->media->section;
    for (size_t i = 0; i < section->count && place->sip->wire->log_lines; i++)
        if ((i == 0 || slice_equal_nocase(section->lines[i].name, SLICE("rtpmap"))) &&
            sip_line_damaged(place->sip, section->lines[i].line))
            return false;
    return section->whole;
}

static const SdpPayload *best_payload(const Place *place, const Row *row)
{
    Place inside = *place;
    const SdpPayload *best = NULL;
    unsigned least = 0;
    for (size_t i = 0; i < place->media->payload_count && (!best || least); i++) {
        inside.payload = &place->media->payloads[i];
        if (!codec_is_named(inside.payload, row))
            continue;
        if (row->payloads != PAYLOADS_SOME)
            return inside.payload;
        RowVerdicts verdicts = try_rows(inside, &row->children);
        unsigned faults = 2 * verdicts.differences + (verdicts.unknowns > 0);
        if (!best || faults < least) {
            best = inside.payload;
            least = faults;
        }
    }
    return best;
}

void check_codec(const Place *place, const Row *row)
{
    const SdpLine *media_line = &place->media->section.lines[0];
    const SdpPayload *best = best_payload(place, row);
    if (!best) {
        row_lacks_part(place, row, codecs_are_whole(place), NO_SLICE, media_line->line);
        return;
    }
    if (has_too_many_payloads(place->media, row)) {
        row_differs(place, row, (Check){.found = media_line->value, .line = media_line->line});
        return;
    }
    const SdpLine *shown = best->rtpmap ? best->rtpmap : media_line;
    if (!row_enters_part(place, row, shown->value, shown->line))
        return;
    Place inside = *place;
    inside.payload = best;
    if (row->payloads == PAYLOADS_SOME && !codecs_are_whole(place) &&
        try_rows(inside, &row->children).differences) {
        row_damaged(place, row, damage_reason(place, place->sip));
        return;
    }
    const SdpPayload *end = row->payloads == PAYLOADS_EACH
                                ? place->media->payloads + place->media->payload_count
                                : best + 1;
    for (; inside.payload < end; inside.payload++)
        if (codec_is_named(inside.payload, row))
            check_rows(&inside, &row->children);
}

/* Each codec stands where the m= line first lists it. */
void check_codec_order(const Place *place, const Row *row)
{
    const SdpMedia *media = place->media;
    const SdpLine *line = &media->section.lines[0];
    size_t previous = 0;
    for (size_t name = 0; name < row->name_count; name++) {
        size_t at = 0;
        while (at < media->payload_count && !is_codec(&media->payloads[at], row->names[name]))
            at++;
        if (at < previous && codecs_are_whole(place)) {
            row_differs(place, row, (Check){.found = media->formats, .line = line->line});
            return;
        }
        if (at < media->payload_count)
            previous = at;
    }
    if (codecs_are_whole(place))
        row_passes(place, row, media->formats, line->line);
    else
        row_damaged(place, row, damage_reason(place, place->sip));
}

void check_sdp_syntax(const Place *place, const Row *row)
{
    const SdpLine *line = sdp_misplaced_line(place->sip->sdp);
    if (!line)
        row_passes(place, row, SLICE("well-formed"), 0);
    else if (sip_line_damaged(place->sip, line->line) ||
             (!line->type && (place->sip->wire->flags & WIRE_FROM_LOG)))
        row_damaged(place, row, "the log masks, cuts or wraps a line");
    else
        row_differs(place, row, (Check){.found = line->text, .line = line->line});
}
