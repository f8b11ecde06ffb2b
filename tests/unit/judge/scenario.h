/* An example call from testdata/calls, edited and then judged. */
#pragma once

#include "judge/judge.h"

enum { SCENARIO_MESSAGES = 96, SCENARIO_RESULTS = 16 };

typedef struct {
    WireMessage messages[SCENARIO_MESSAGES];
    size_t count;
    JudgeOptions options;
    bool no_procedures;
    Capability capabilities[32];
    Result results[SCENARIO_RESULTS];
    size_t result_count;
} Scenario;

const RuleSet *scenario_rules(void);
/* Scenarios and their results live here, until scenario_reset(). */
Arena *scenario_arena(void);
void scenario_reset(void);

/* Loads the example and applies the script. A script has one command a line:
 *
 *     set NAME=yes|no ..., simulator, profiles, procedure ID, no procedures,
 *     log (forget the addresses)
 *     WHERE: OLD => NEW    replace text everywhere in it; ~ stands for a line end
 *     WHERE: +LINE         add a header           WHERE: >LINE     add to the body
 *     WHERE: -START        delete such lines      WHERE: no body
 *     WHERE: drop          lose it                WHERE: end       lose all that follows
 *     WHERE: repeat        until it times out     WHERE: again     a copy, at the end
 *     WHERE: after WHERE   move it                WHERE: cut TEXT  cut it off there
 *     WHERE: tcp           carry it over TCP      WHERE: mask TEXT mark that line as masked
 *     WHERE: esp           carry it in ESP        WHERE: export    a tool wrote its transport
 *
 * WHERE is * or a method, a status or both as in 200/PRACK; #2 picks the second such message and $
 * the last of all. Content-Length follows the body unless the command names it. */
Scenario *scenario_new(const char *example, const char *script);
void scenario_set_text(WireMessage *message, Slice text, bool fit_length);
void scenario_judge(Scenario *scenario);

/* Both of the above; returns the result of that procedure, or of the first call if it is NULL. */
const Result *judge_example(const char *example, const char *script, const char *procedure);
const StepResult *step_of(const Result *result, const char *id);
