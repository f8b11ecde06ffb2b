/* Collects the verdicts of rows. */
#include "judge/eval/row_verdicts.h"

enum { FAILED_LINE_LIMIT = 256 };

typedef struct FailedLine {
    const SipMessage *message;
    uint32_t line;
} FailedLine;

static Check *next_check(const Place *place)
{
    return ARENA_APPEND(place->eval->arena, place->verdicts->checks, place->verdicts->check_count);
}

static inline void record(const Place *place, const Row *row, Check check)
{
    if (!check.requirement)
        check.requirement = &row->requirement;
    if (place->verdicts->recording)
        *next_check(place) = check;
}

static __attribute__((noinline)) void record_pass(const Place *place, const Row *row, Slice found,
                                                  uint32_t line)
{
    place->verdicts->last_pass.found = found;
    place->verdicts->last_pass.line = line;
    if (!place->verdicts->recording)
        return;
    /* Most checks pass. Filling theirs in place is much quicker than copying one. */
    Check *check = next_check(place);
    check->requirement = &row->requirement;
    check->found = found;
    check->line = line;
    check->verdict = VERDICT_PASS;
}

void row_passes(const Place *place, const Row *row, Slice found, uint32_t line)
{
    place->verdicts->passes++;
    if (place->verdicts->detailed)
        record_pass(place, row, found, line);
}

static void remember_failure(const Place *place, uint32_t line)
{
    Evaluator *eval = place->eval;
    if (line && eval->failed_count < FAILED_LINE_LIMIT)
        *ARENA_APPEND(eval->arena, eval->failed, eval->failed_count) =
            (FailedLine){place->sip, line};
}

bool line_has_failed(const Evaluator *eval, const SipMessage *message, uint32_t line)
{
    for (size_t i = 0; i < eval->failed_count; i++)
        if (eval->failed[i].message == message && eval->failed[i].line == line)
            return true;
    return false;
}

void row_differs(const Place *place, const Row *row, Check check)
{
    RowVerdicts *verdicts = place->verdicts;
    if (row->needs_no_loss &&
        (!place->message || !proves_no_loss(&place->eval->losses, place->eval->episode.first,
                                            place->message, !place->message->from_ue))) {
        row_damaged(place, row,
                    "the trace lacks the message that would satisfy it, but no sequence number "
                    "proves that none was sent");
        return;
    }
    if (verdicts->recording && row->note_reason) {
        check.verdict = VERDICT_NOTE;
        check.reason = row->note_reason;
    } else if (verdicts->uncertain) {
        row_damaged(place, row, "it differs, but the procedure could only be guessed");
        return;
    } else {
        check.verdict = verdicts->on_difference;
        if (check.verdict == VERDICT_NOTE)
            check.reason = "a live network need not follow the table";
        if (!check.requirement)
            check.requirement = &row->requirement;
        if (!verdicts->differences++)
            verdicts->first_difference = check;
    }
    if (verdicts->recording && check.verdict == VERDICT_FAIL)
        remember_failure(place, check.line);
    record(place, row, check);
}

void row_not_applicable(const Place *place, const Row *row, const char *reason)
{
    if (place->verdicts->detailed)
        record(place, row, (Check){.reason = reason, .verdict = VERDICT_NOT_APPLICABLE});
}

void row_unknown(const Place *place, const Row *row, const char *reason)
{
    place->verdicts->unknowns++;
    if (place->verdicts->detailed)
        record(place, row, (Check){.reason = reason, .verdict = VERDICT_NOT_CHECKED});
}

void row_damaged(const Place *place, const Row *row, const char *reason)
{
    if (!place->verdicts->damage && !(place->verdicts->recording && row->note_reason))
        place->verdicts->damage = reason;
    row_unknown(place, row, reason);
}

const char *damage_reason(const Place *place, const SipMessage *message)
{
    if (message->over_limit)
        return arena_printf(place->eval->arena, "the message is over the limit for %s",
                            message->over_limit);
    if (message != place->sip)
        return "the message that it is compared with is cut or masked";
    if (message->wire->flags & WIRE_CUT)
        return "the message is cut short";
    if (message->body_encoded)
        return "the Content-Encoding of the body could not be undone";
    return message->wire->flags & WIRE_LINES_MISSING ? "the log may lack lines of the message"
                                                     : "the log masks or cuts a line";
}

Truth verdicts_truth(const RowVerdicts *verdicts)
{
    if (verdicts->differences)
        return TRUTH_NO;
    return verdicts->unknowns ? TRUTH_UNKNOWN : TRUTH_YES;
}

void row_lacks_part(const Place *place, const Row *row, bool whole, Slice found, uint32_t line)
{
    if (!whole)
        row_damaged(place, row, damage_reason(place, place->sip));
    else if (row->absent)
        row_passes(place, row, NO_SLICE, 0);
    else if (row->if_present)
        row_not_applicable(place, row, "it is absent");
    else
        row_differs(place, row, (Check){.found = found, .line = line});
}

bool row_enters_part(const Place *place, const Row *row, Slice found, uint32_t line)
{
    if (row->absent)
        row_differs(place, row, (Check){.found = found, .line = line});
    else if (!row->if_present)
        row_passes(place, row, found, line);
    return !row->absent;
}
