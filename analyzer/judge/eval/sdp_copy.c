/* Checks that an SDP body is a copy of an earlier one, by value. */
#include "judge/eval/sdp_copy.h"

#include "judge/eval/compare.h"
#include "judge/eval/reference.h"
#include "judge/eval/row_verdicts.h"
#include "sip/uri.h"

static bool is_named(const SdpLine *line, Slice name)
{
    return slice_equal_nocase(line->name, name);
}

static bool payload_is_copied(Arena *arena, const SdpLine *line, const SdpMedia *from,
                              const SdpMedia *to)
{
    Slice rest = line->value;
    Slice number = slice_next_word(&rest);
    const SdpPayload *original = sdp_payload(from, number);
    const SdpPayload *copy = sdp_payload(to, number);
    if (!original || !copy)
        return !original;
    if (is_named(line, SLICE("fmtp")))
        return sip_params_equal(sip_parse_params(arena, original->params, ';'),
                                sip_parse_params(arena, copy->params, ';'));
    return slice_equal_nocase(original->codec, copy->codec) &&
           slice_equal(original->rate, copy->rate);
}

static bool line_is_copied(const Row *row, const SdpLine *line, size_t position,
                           const SdpSection *to)
{
    for (size_t i = 0; i < row->name_count; i++)
        if (slice_starts_nocase(line->text, row->names[i]))
            return true;
    /* A copy mostly keeps the order, so the search starts at the same place. */
    for (size_t i = 0; i < to->count; i++)
        if (words_equal(to->lines[(position + i) % to->count].text, line->text))
            return true;
    return false;
}

static const SdpLine *lost_from_stream(Arena *arena, const Row *row, const Sdp *from, const Sdp *to,
                                       size_t index)
{
    const SdpMedia *original = &from->media[index];
    if (index >= to->media_count)
        return &original->section.lines[0];
    const SdpMedia *copy = &to->media[index];
    for (size_t i = 0; i < original->section.count; i++) {
        const SdpLine *line = &original->section.lines[i];
        if (line_is_copied(row, line, i, &copy->section) ||
            (line->name.length && is_named(line, sdp_direction(to, copy))))
            continue;
        if ((!is_named(line, SLICE("rtpmap")) && !is_named(line, SLICE("fmtp"))) ||
            !payload_is_copied(arena, line, original, copy))
            return line;
    }
    return NULL;
}

static const SdpLine *lost_line(Arena *arena, const Row *row, const Sdp *from, const Sdp *to)
{
    for (size_t i = 0; i < from->session.count; i++)
        if (!line_is_copied(row, &from->session.lines[i], i, &to->session))
            return &from->session.lines[i];
    const SdpLine *lost = NULL;
    for (size_t i = 0; i < from->media_count && !lost; i++)
        lost = lost_from_stream(arena, row, from, to, i);
    return lost;
}

void check_copied(const Place *place, const Row *row)
{
    Place original;
    if (!find_place(place, row->reference->origin, row->reference->step, &original) ||
        !original.sip->sdp || loss_between(&original, place, row->reference->origin)) {
        row_unknown(place, row, "needs an earlier SDP, which the trace lacks");
        return;
    }
    const Sdp *from = original.sip->sdp;
    const Sdp *to = place->sip->sdp;
    const SdpLine *lost = lost_line(place->eval->arena, row, from, to);
    if (!from->whole || !to->whole || (lost && sip_line_damaged(original.sip, lost->line)))
        row_damaged(place, row, damage_reason(place, to->whole ? original.sip : place->sip));
    else if (lost)
        row_differs(place, row, (Check){.wanted = lost->text});
    else
        row_passes(place, row, SLICE("SDP"), 0);
}
