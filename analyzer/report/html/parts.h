/* The pieces that the HTML report and the certification report have in common. */
#pragma once

#include "report/html/rows.h"
#include "report/run.h"

#include "base/buffer.h"

/* The verdict as a word, which the style sheets give a sign and a colour. */
void part_verdict(Buffer *out, Verdict verdict);
/* "waived", "known", or "new" if there is a baseline; nothing unless the verdict is a failure. */
void part_excuse(Buffer *out, const Result *result, Verdict verdict, Excuse excuse);
/* The clause, and what the rule rests on unless it was seen in it. */
void part_source(Buffer *out, const char *source, Mark mark);
/* The same, and a tag if a rule file of the user changed it. */
void part_requirement(Buffer *out, const Requirement *requirement);
void part_expected(Buffer *out, const Check *check);
/* The value, then the reason for the verdict and the waiver, if any. */
void part_found(Buffer *out, const Result *result, const Check *check);
/* Its text, then id, party, place, source and waiver. */
void part_finding(Buffer *out, const Result *result, const Finding *finding);
/* A <dt> and a <dd>, unless the value is absent or empty. */
void part_fact(Buffer *out, const char *name, Slice value);
/* Call-ID, parties, device, input and times, as such pairs. */
void part_result_facts(Buffer *out, const Result *result);
/* Its name, how complete its rules are, and the readings taken of its table. */
void part_procedure(Buffer *out, const ProcedureInfo *procedure);
/* Tool, rule set, network mode, capabilities and profiles, as such pairs. */
void part_settings(Buffer *out, const RunSettings *settings);
void part_waivers(Buffer *out, const Run *run);
/* Says how many occurrences found no row, if any. */
void part_rows_left_out(Buffer *out, const Counters *rows);

size_t count_incomplete(const Run *run);
