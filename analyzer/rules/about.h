/* What reports tell of the rules. */
#pragma once

#include <stddef.h>

/* How well a rule is known to match its source. */
typedef enum { MARK_SEEN, MARK_INFERRED, MARK_RECALLED, MARK_UNKNOWN } Mark;

typedef enum { PARTY_NONE, PARTY_UE, PARTY_NETWORK, PARTY_UNKNOWN } Party;

/* One row of a table. */
typedef struct {
    const char *field;    /* "audio EVS max-red" */
    const char *expected; /* "0 to 220" */
    const char *source;   /* "TS 34.229-1 C.44 step 2, note 6" */
    Mark mark;
    /* The user's rule file that changed or replaced it; NULL if none did. `source` names it too. */
    const char *changed_by;
} Requirement;

typedef enum {
    COVERAGE_COMPLETE, /* every row of the table */
    COVERAGE_PARTIAL,  /* some rows are inferred or unknown */
    COVERAGE_STEPS,    /* only the steps and the default messages are known */
    COVERAGE_PURPOSES, /* of a test case: only its purposes are known, not its steps */
} Coverage;

/* What a test case sets out to show. */
typedef struct {
    const char *id; /* "1" */
    const char *text;
} Purpose;

typedef struct {
    const char *id;   /* "C.44" */
    const char *spec; /* "TS 34.229-1" */
    const char *title;
    Coverage coverage;
    const char *limits;    /* what is not known of it; NULL if complete */
    const char **readings; /* how its misprints and gaps are read */
    size_t reading_count;
    const char **replaces; /* ids of older procedures whose calls it has taken over */
    size_t replaces_count;
    const char **renumbers; /* "C.11:4=3": step 4 of that older procedure is step 3 here */
    size_t renumbers_count;
    Purpose *purposes; /* only a test case has them */
    size_t purpose_count;
    const char *file; /* the user's rule file that defines it; NULL if it is built in */
    /* The user's rule files that changed or replaced it, or any row, block or condition in it. */
    const char **changed_by;
    size_t changed_by_count;
} ProcedureInfo;

typedef struct {
    const char *name;
    const char *sha256;
} RuleFileInfo;
