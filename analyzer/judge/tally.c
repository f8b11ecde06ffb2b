/* Collects the verdicts of rows. */
#include "judge/judging.h"

enum { CHECKS_AT_A_TIME = 256, FAILED_LINE_LIMIT = 256 };

/* The steps of a leg take their checks from one run of memory, one step after the other. */
static inline Check *next_check(const Spot *spot)
{
    Judging *judging = spot->judging;
    Tally *tally = spot->tally;
    if (!judging->spare_check_count) {
        size_t room = CHECKS_AT_A_TIME + 2 * tally->check_count;
        Check *checks = arena_alloc(judging->arena, room * sizeof(Check));
        if (tally->check_count)
            memcpy(checks, tally->checks, tally->check_count * sizeof(Check));
        judging->spare_checks = checks + tally->check_count;
        judging->spare_check_count = room - tally->check_count;
    }
    tally->checks = judging->spare_checks - tally->check_count++;
    judging->spare_check_count--;
    return memset(judging->spare_checks++, 0, sizeof(Check));
}

static inline void record(const Spot *spot, const Row *row, Check check)
{
    if (!check.requirement)
        check.requirement = &row->requirement;
    if (spot->tally->recording)
        *next_check(spot) = check;
}

void tally_pass(const Spot *spot, const Row *row, Slice found, uint32_t line)
{
    spot->tally->passes++;
    if (!spot->tally->detailed)
        return;
    spot->tally->last_pass.found = found;
    spot->tally->last_pass.line = line;
    if (!spot->tally->recording)
        return;
    /* Most checks pass. Filling theirs in place is much quicker than copying one. */
    Check *check = next_check(spot);
    check->requirement = &row->requirement;
    check->found = found;
    check->line = line;
    check->verdict = VERDICT_PASS;
}

static void remember_failure(const Spot *spot, uint32_t line)
{
    Judging *judging = spot->judging;
    if (line && judging->failed_count < FAILED_LINE_LIMIT)
        *ARENA_APPEND(judging->arena, judging->failed, judging->failed_count) =
            (FailedLine){spot->sip, line};
}

bool line_has_failed(const Judging *judging, const SipMessage *message, uint32_t line)
{
    for (size_t i = 0; i < judging->failed_count; i++)
        if (judging->failed[i].message == message && judging->failed[i].line == line)
            return true;
    return false;
}

void tally_difference(const Spot *spot, const Row *row, Check check)
{
    Tally *tally = spot->tally;
    if (row->needs_no_loss && (!spot->message || !proves_no_loss(spot->judging, spot->message,
                                                                 !spot->message->from_ue))) {
        tally_damaged(spot, row, "the capture may have lost the message that would satisfy it");
        return;
    }
    if (tally->recording && row->note_reason) {
        check.verdict = VERDICT_NOTE;
        check.reason = row->note_reason;
    } else if (tally->uncertain) {
        tally_damaged(spot, row, "it differs, but the procedure could only be guessed");
        return;
    } else {
        check.verdict = tally->on_difference;
        if (check.verdict == VERDICT_NOTE)
            check.reason = "a live network need not follow the table";
        if (!check.requirement)
            check.requirement = &row->requirement;
        if (!tally->differences++)
            tally->first_difference = check;
    }
    if (tally->recording && check.verdict == VERDICT_FAIL)
        remember_failure(spot, check.line);
    record(spot, row, check);
}

void tally_not_applicable(const Spot *spot, const Row *row, const char *reason)
{
    if (spot->tally->detailed)
        record(spot, row, (Check){.reason = reason, .verdict = VERDICT_NOT_APPLICABLE});
}

void tally_unknown(const Spot *spot, const Row *row, const char *reason)
{
    spot->tally->unknowns++;
    if (spot->tally->detailed)
        record(spot, row, (Check){.reason = reason, .verdict = VERDICT_NOT_CHECKED});
}

void tally_damaged(const Spot *spot, const Row *row, const char *reason)
{
    if (!spot->tally->damage && !(spot->tally->recording && row->note_reason))
        spot->tally->damage = reason;
    tally_unknown(spot, row, reason);
}

const char *damage_reason(const Spot *spot, const SipMessage *message)
{
    if (message->over_limit)
        return arena_printf(spot->judging->arena, "the message is over the limit for %s",
                            message->over_limit);
    if (message != spot->sip)
        return "the message that it is compared with is cut or masked";
    if (message->wire->flags & WIRE_CUT)
        return "the message is cut short";
    return message->wire->flags & WIRE_LINES_MISSING ? "the log may lack lines of the message"
                                                     : "the log masks or cuts a line";
}

Truth tally_truth(const Tally *tally)
{
    if (tally->differences)
        return TRUTH_NO;
    return tally->unknowns ? TRUTH_UNKNOWN : TRUTH_YES;
}

void tally_no_container(const Spot *spot, const Row *row, bool whole, Slice found, uint32_t line)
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

bool tally_container(const Spot *spot, const Row *row, Slice found, uint32_t line)
{
    if (row->absent)
        tally_difference(spot, row, (Check){.found = found, .line = line});
    else if (!row->if_present)
        tally_pass(spot, row, found, line);
    return !row->absent;
}
