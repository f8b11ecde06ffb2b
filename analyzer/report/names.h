/* The words that reports use for each enumeration. Saved JSON depends on them: never change one.
 * Each table is indexed by the value and ends in NULL. */
#pragma once

#include "result/kind.h"

extern const char *const VERDICT_NAMES[];   /* "pass", "not-applicable" */
extern const char *const PARTY_NAMES[];     /* of outcomes and findings: "UE", "network" */
extern const char *const SENDER_NAMES[];    /* a Party, of steps and messages: "UE", "SS" */
extern const char *const MARK_NAMES[];      /* "seen", "inferred" */
extern const char *const MARK_TEXTS[];      /* for people: what the rule rests on */
extern const char *const COVERAGE_NAMES[];  /* "complete", "partial", "steps" */
extern const char *const COVERAGE_TEXTS[];  /* the same as a phrase for people */
extern const char *const HEALTH_NAMES[];    /* "ok", "not-connected" */
extern const char *const DIRECTION_NAMES[]; /* "originating" */
extern const char *const TRANSPORT_NAMES[]; /* "UDP" */
extern const char *const EXCUSE_NAMES[];    /* "none", "known", "waived" */

/* The index of `name`, or -1. */
int names_find(const char *const *names, Slice name);
