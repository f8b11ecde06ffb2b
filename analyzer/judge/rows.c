/* Walks a tree of rows: conditions, alternatives, and the way down into SDP. */
#include "judge/values.h"
#include "sip/syntax.h"

enum { SYNTAX_FAULTS_SHOWN = 8 };

typedef void Skip(const Spot *spot, const Row *row, const char *reason);

static bool is_settled(const Tally *tally)
{
    return tally->differences && !tally->recording && !tally->thorough;
}

/* Gives every row of a group the same reason, so that a report shows what was left out. */
static void skip(const Spot *spot, const Row *row, Skip *how, const char *reason)
{
    if (row->kind != ROW_GROUP)
        how(spot, row, reason);
    for (size_t i = 0;
         i < row->children.count && row->kind != ROW_ANY && row->kind != ROW_ELSEWHERE; i++)
        if (evaluate(spot, &row->children.items[i].when, NULL) != TRUTH_NO)
            skip(spot, &row->children.items[i], how, reason);
}

/* The verdict of a container that the message lacks. */
static void lacks(const Spot *spot, const Row *row, bool whole, Slice found, uint32_t line)
{
    if (!whole)
        tally_damaged(spot, row, damage_reason(spot, spot->sip));
    else if (row->absent)
        tally_pass(spot, row, NO_SLICE, 0);
    else if (row->if_present)
        tally_not_applicable(spot, row, "it is absent");
    else
        tally_difference(spot, row, (Check){.found = found, .line = line});
}

/* The verdict of one that it has. Returns whether to go on into it. */
static bool has(const Spot *spot, const Row *row, Slice found, uint32_t line)
{
    if (row->absent)
        tally_difference(spot, row, (Check){.found = found, .line = line});
    else if (!row->if_present)
        tally_pass(spot, row, found, line);
    return !row->absent;
}

static void check_sdp(const Spot *spot, const Row *row)
{
    const Sdp *sdp = spot->sip->sdp;
    if (!sdp)
        lacks(spot, row, spot->sip->body_whole, NO_SLICE, 0);
    else if (has(spot, row, SLICE("SDP"), sdp->session.count ? sdp->session.lines[0].line : 0))
        check_rows(spot, &row->children);
}

static void check_stream(const Spot *spot, const Row *row, const SdpMedia *media)
{
    Spot inside = *spot;
    inside.media = media;
    if (has(spot, row, media->section.lines[0].value, media->section.lines[0].line))
        check_rows(&inside, &row->children);
}

static void check_media(const Spot *spot, const Row *row)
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
        lacks(spot, row, !sip_line_damaged(spot->sip, media->section.lines[0].line),
              media->section.lines[0].value, media->section.lines[0].line);
    else if (!streams)
        lacks(spot, row, sdp->whole, NO_SLICE, 0);
}

static bool is_codec(const SdpPayload *payload, Slice name)
{
    return slice_equal_nocase(payload->codec, name);
}

static bool is_named(const SdpPayload *payload, const Row *row)
{
    bool named = !row->name_count;
    for (size_t i = 0; i < row->name_count && !named; i++)
        named = is_codec(payload, row->names[i]);
    return named && (!row->rate.length || slice_equal(payload->rate, row->rate));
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

static Tally trial(Spot spot, const Rows *rows)
{
    Tally tally = {.thorough = spot.tally->recording};
    spot.tally = &tally;
    check_rows(&spot, rows);
    return tally;
}

static const SdpPayload *best_payload(const Spot *spot, const Row *row)
{
    Spot inside = *spot;
    const SdpPayload *best = NULL;
    unsigned least = 0;
    for (size_t i = 0; i < spot->media->payload_count && (!best || least); i++) {
        inside.payload = &spot->media->payloads[i];
        if (!is_named(inside.payload, row))
            continue;
        Tally tally = row->payloads == PAYLOADS_SOME ? trial(inside, &row->children) : (Tally){0};
        unsigned faults = 2 * tally.differences + (tally.unknowns > 0);
        if (!best || faults < least) {
            best = inside.payload;
            least = faults;
        }
    }
    return best;
}

static void check_codec(const Spot *spot, const Row *row)
{
    const SdpLine *media_line = &spot->media->section.lines[0];
    const SdpPayload *best = best_payload(spot, row);
    if (!best) {
        lacks(spot, row, codecs_are_whole(spot), NO_SLICE, media_line->line);
        return;
    }
    size_t count = 0;
    for (size_t i = 0; i < spot->media->payload_count && row->at_most; i++)
        count += is_named(&spot->media->payloads[i], row);
    if (count > row->at_most) {
        tally_difference(spot, row, (Check){.found = media_line->value, .line = media_line->line});
        return;
    }
    const SdpLine *shown = best->rtpmap ? best->rtpmap : media_line;
    if (!has(spot, row, shown->value, shown->line))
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
        if (is_named(inside.payload, row))
            check_rows(&inside, &row->children);
}

/* Each codec stands where the m= line first lists it. */
static void check_codec_order(const Spot *spot, const Row *row)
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

static const SdpLine *line_not_copied(const Row *row, const SdpSection *from, const SdpSection *to)
{
    for (const SdpLine *line = from->lines; line < from->lines + from->count; line++) {
        bool found = false;
        for (size_t i = 0; i < row->name_count && !found; i++)
            found = slice_starts_nocase(line->text, row->names[i]);
        /* A copy mostly keeps the order, so the search starts at the same place. */
        for (size_t i = 0; i < to->count && !found; i++)
            found = words_equal(to->lines[((size_t)(line - from->lines) + i) % to->count].text,
                                line->text);
        if (!found)
            return line;
    }
    return NULL;
}

static void check_copied(const Spot *spot, const Row *row)
{
    static const SdpSection none;
    Spot original;
    if (!spot_of(spot, row->reference->origin, row->reference->step, &original) ||
        !original.sip->sdp) {
        tally_unknown(spot, row, "needs an earlier SDP, which the trace lacks");
        return;
    }
    const Sdp *from = original.sip->sdp;
    const Sdp *to = spot->sip->sdp;
    const SdpLine *lost = line_not_copied(row, &from->session, &to->session);
    for (size_t i = 0; i < from->media_count && !lost; i++)
        lost = line_not_copied(row, &from->media[i].section,
                               i < to->media_count ? &to->media[i].section : &none);
    if (!from->whole || !to->whole || (lost && sip_line_damaged(original.sip, lost->line)))
        tally_damaged(spot, row, damage_reason(spot, to->whole ? original.sip : spot->sip));
    else if (lost)
        tally_difference(spot, row, (Check){.wanted = lost->text});
    else
        tally_pass(spot, row, SLICE("SDP"), 0);
}

/* Reports the alternative that comes closest. */
static void check_any(const Spot *spot, const Row *row)
{
    Tally best = {0};
    bool applies = false;
    for (size_t i = 0; i < row->children.count; i++) {
        Row *alternative = &row->children.items[i];
        if (evaluate(spot, &alternative->when, NULL) == TRUTH_NO)
            continue;
        Tally tally = trial(*spot, &(Rows){alternative, 1});
        if (tally_truth(&tally) == TRUTH_YES) {
            tally_pass(spot, row, tally.last_pass.found, tally.last_pass.line);
            return;
        }
        if (!applies || tally.differences < best.differences)
            best = tally;
        applies = true;
    }
    Check closest = best.first_difference;
    closest.requirement = NULL;
    if (best.differences || !applies)
        tally_difference(spot, row, closest);
    else if (best.damage)
        tally_damaged(spot, row, best.damage);
    else
        tally_unknown(spot, row, "the trace cannot tell which alternative holds");
}

/* The rows are checked at the same place in another message. */
static void check_elsewhere(const Spot *spot, const Row *row)
{
    Spot other;
    const SdpLine *own = spot->media ? &spot->media->section.lines[0] : NULL;
    if (spot->payload && spot->payload->rtpmap)
        own = spot->payload->rtpmap;
    if (!spot_of(spot, row->reference->origin, row->reference->step, &other) ||
        loss_between(&other, spot, row->reference->origin)) {
        tally_unknown(spot, row, "needs another message, which the trace may lack");
        return;
    }
    if (row->in_sdp && !enter_same_place(spot, &other, false)) {
        lacks(spot, row, other.sip->body_whole, own ? own->value : NO_SLICE, own ? own->line : 0);
        return;
    }
    Tally tally = trial(other, &row->children);
    if (tally.differences)
        tally_difference(
            spot, row, (Check){.found = own ? own->value : NO_SLICE, .line = own ? own->line : 0});
    else if (tally.unknowns)
        tally_unknown(spot, row, "the other message does not tell");
    else
        tally_pass(spot, row, tally.last_pass.found, 0);
}

static void check_sdp_syntax(const Spot *spot, const Row *row)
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

static void check_well_formed(const Spot *spot, const Row *row)
{
    if (row->in_sdp) {
        check_sdp_syntax(spot, row);
        return;
    }
    SyntaxFault faults[SYNTAX_FAULTS_SHOWN];
    size_t count = sip_syntax_faults(spot->sip, faults, COUNT_OF(faults));
    for (const SyntaxFault *fault = faults; fault < faults + count; fault++) {
        /* In a log, a line that is no header is more likely wrapped text or another thread's. */
        if (sip_line_damaged(spot->sip, fault->line) ||
            (fault->line == spot->sip->stray_line && (spot->sip->wire->flags & WIRE_FROM_LOG))) {
            tally_damaged(spot, row, "the log masks, cuts or wraps a line");
            continue;
        }
        Requirement *requirement = ARENA_NEW(spot->judging->arena, Requirement, 1);
        *requirement = (Requirement){fault->field, fault->expected, row->requirement.source,
                                     row->requirement.mark};
        tally_difference(
            spot, row,
            (Check){.requirement = requirement, .found = fault->found, .line = fault->line});
    }
    if (!count && spot->sip->headers_whole)
        tally_pass(spot, row, SLICE("well-formed"), 0);
    else if (!count)
        tally_damaged(spot, row, damage_reason(spot, spot->sip));
}

static void check_holds(const Spot *spot, const Row *row)
{
    const char *reason = NULL;
    Truth truth = evaluate(spot, &row->holds, &reason);
    if (truth == TRUTH_YES)
        tally_pass(spot, row, spot->sip->start_line, 1);
    else if (truth == TRUTH_NO)
        tally_difference(spot, row, (Check){.found = spot->sip->start_line, .line = 1});
    else
        tally_unknown(spot, row, reason);
}

static void check_group(const Spot *spot, const Row *row)
{
    check_rows(spot, &row->children);
}

static void check_nothing(const Spot *spot, const Row *row)
{
    tally_unknown(spot, row, row->reason);
}

static void (*const checkers[])(const Spot *spot, const Row *row) = {
    [ROW_VALUE] = check_value,
    [ROW_GROUP] = check_group,
    [ROW_ELSEWHERE] = check_elsewhere,
    [ROW_ANY] = check_any,
    [ROW_SDP] = check_sdp,
    [ROW_MEDIA] = check_media,
    [ROW_CODEC] = check_codec,
    [ROW_CODEC_ORDER] = check_codec_order,
    [ROW_COPIED] = check_copied,
    [ROW_BODY_PART] = check_body_part,
    [ROW_WELL_FORMED] = check_well_formed,
    [ROW_HOLDS] = check_holds,
    [ROW_UNCHECKED] = check_nothing,
};

/* Whether the row is asked at all; if not, a report is told why. */
static bool is_asked(const Spot *spot, const Row *row)
{
    const char *reason = NULL;
    Truth truth = evaluate(spot, &row->when, &reason);
    if (truth == TRUTH_NO)
        return false;
    if (truth == TRUTH_YES)
        truth = evaluate(spot, &row->cause, &reason);
    if (truth != TRUTH_YES)
        skip(spot, row, truth == TRUTH_NO ? tally_not_applicable : tally_unknown, reason);
    return truth == TRUTH_YES;
}

void check_rows(const Spot *spot, const Rows *rows)
{
    for (size_t i = 0; i < rows->count && !is_settled(spot->tally); i++) {
        const Row *row = &rows->items[i];
        if ((!row->when.count && !row->cause.count) || is_asked(spot, row))
            checkers[row->kind](spot, row);
    }
}
