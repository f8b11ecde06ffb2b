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
        if (evaluate(spot, &row->children.items[i].when) != TRUTH_NO)
            skip(spot, &row->children.items[i], how, reason);
}

Tally trial(Spot spot, const Rows *rows)
{
    Tally tally = {.detailed = spot.tally->detailed, .thorough = spot.tally->recording};
    spot.tally = &tally;
    check_rows(&spot, rows);
    return tally;
}

/* Reports the alternative that comes closest. */
static void check_any(const Spot *spot, const Row *row)
{
    Tally best = {0};
    bool applies = false;
    for (size_t i = 0; i < row->children.count; i++) {
        Rows alternative = one_row(&row->children, i);
        if (evaluate(spot, &alternative.items->when) == TRUTH_NO)
            continue;
        Tally tally = trial(*spot, &alternative);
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
        tally_no_container(spot, row, other.sip->body_whole, own ? own->value : NO_SLICE,
                           own ? own->line : 0);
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
    Truth truth = evaluate(spot, &row->holds);
    if (truth == TRUTH_YES)
        tally_pass(spot, row, spot->sip->start_line, 1);
    else if (truth == TRUTH_NO)
        tally_difference(spot, row, (Check){.found = spot->sip->start_line, .line = 1});
    else
        tally_unknown(spot, row, explain_expression(spot, &row->holds));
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

void check_asked_row(const Spot *spot, const Row *row)
{
    checkers[row->kind](spot, row);
}

/* Whether the row is asked at all; if not, a report is told why. */
static inline bool is_asked(const Spot *spot, const Row *row)
{
    const Expression *expression = &row->when;
    Truth truth = evaluate(spot, expression);
    if (truth == TRUTH_NO)
        return false;
    if (truth == TRUTH_YES) {
        expression = &row->cause;
        truth = evaluate(spot, expression);
    }
    if (truth != TRUTH_YES)
        skip(spot, row, truth == TRUTH_NO ? tally_not_applicable : tally_unknown,
             spot->tally->detailed ? explain_expression(spot, expression) : NULL);
    return truth == TRUTH_YES;
}

void check_rows(const Spot *spot, const Rows *rows)
{
    Tally *tally = spot->tally;
    for (size_t i = 0; i < rows->count && !is_settled(tally); i++) {
        const Row *row = &rows->items[i];
        if (!row->conditional || is_asked(spot, row))
            check_asked_row(spot, row);
    }
}
