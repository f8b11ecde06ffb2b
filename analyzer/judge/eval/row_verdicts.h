/* Where the verdicts of rows go: into the checks of a step, or only into counts. */
#pragma once

#include "judge/eval/evaluator.h"

struct RowVerdicts {
    bool recording; /* keep a Check for each difference */
    bool detailed;  /* and for every other row, with what it found: a report will show them */
    bool thorough;  /* when only counting: go on after the first difference */
    bool uncertain; /* the procedure was guessed, so a difference proves nothing */
    Verdict on_difference;
    Check *checks;
    size_t check_count;
    unsigned passes, differences, unknowns;
    const char *damage; /* why a row that could fail was not checked; NULL if none was */
    Check first_difference;
    struct {
        Slice found;
        uint32_t line;
    } last_pass;
};

/* Whether a row that passes or does not apply may go untold. A step needs to know of one pass. */
static inline bool only_faults_matter(const RowVerdicts *verdicts)
{
    return !verdicts->detailed && (!verdicts->recording || verdicts->passes);
}

/* Each row ends in one of these five. */
void row_passes(const Place *place, const Row *row, Slice found, uint32_t line);
void row_differs(const Place *place, const Row *row, Check check);
void row_not_applicable(const Place *place, const Row *row, const char *reason);
/* The trace cannot tell, by its nature. */
void row_unknown(const Place *place, const Row *row, const char *reason);
/* The trace could have told, had it been whole: the step cannot pass. */
void row_damaged(const Place *place, const Row *row, const char *reason);

/* For a row that leads into a part of the message. The first returns whether to go on into it. */
bool row_enters_part(const Place *place, const Row *row, Slice found, uint32_t line);
void row_lacks_part(const Place *place, const Row *row, bool whole, Slice found, uint32_t line);

const char *damage_reason(const Place *place, const SipMessage *message);
Truth verdicts_truth(const RowVerdicts *verdicts);
bool line_has_failed(const Evaluator *eval, const SipMessage *message, uint32_t line);
