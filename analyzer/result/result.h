/* The judgement of one UE in one call against one procedure: all that a report may know.
 * Strings and slices may hold any bytes from the trace; every report escapes them. */
#pragma once

#include "base/wire.h"
#include "rules/about.h"

typedef enum {
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_INCONCLUSIVE,
    VERDICT_NOT_APPLICABLE,
    VERDICT_NOT_CHECKED,
    VERDICT_NOTE,
} Verdict;

/* Why a failure does not fail the job. The reports set it, and the verdict stays `fail`.
 * A step or result has the least excuse of its failed checks, in this order. An inconclusive step
 * can have one too, and an inconclusive result has the least of those. */
typedef enum {
    EXCUSE_NONE,
    EXCUSE_KNOWN, /* it fails in the baseline too */
    EXCUSE_WAIVED,
} Excuse;

/* What the UE is declared to support. */
typedef struct {
    const char *name; /* one of rule_set_capabilities() */
    bool supported;
} Capability;

/* A known deviation. Each pattern is NULL for any. */
typedef struct {
    const char *procedure, *step, *field, *finding, *device;
    const char *reason, *comment;
    const char *until; /* its last day, YYYY-MM-DD; NULL if it has no end */
    bool inconclusive; /* it covers inconclusive steps, and no failure */
    bool expired;
    uint64_t uses; /* failures that it matched; final only in the Run */
} Waiver;

typedef struct {
    const Requirement *requirement;
    Slice found;        /* absent if the message lacks it */
    Slice wanted;       /* the value itself, where `expected` refers to another message */
    const char *reason; /* why it is not checked, not applicable or only a note; may be NULL */
    uint32_t line;      /* from the message's first line, which is 1; 0 if no line holds it */
    Verdict verdict;
    Excuse excuse;
    uint32_t waiver; /* with EXCUSE_WAIVED, its index in Result.waivers */
} Check;

/* A message on the UE's hop. Copies are gone and repeats are counted. */
typedef struct {
    Slice text;
    Slice method;      /* of the request; for a response, of the request that it answers */
    unsigned status;   /* 0 for a request */
    Party sender;      /* with no UE in the result, PARTY_UE is the side that began the call */
    const char *input; /* its file, which differs within a result only under --join */
    uint64_t frame;
    int64_t time;
    const LogLine *log_lines; /* NULL in a capture; none for a packet that a log dumps */
    uint32_t log_line_count;
    Transport transport;
    uint32_t repeats;
    Endpoint source, destination;
    bool undated; /* only differences of `time` mean something */
    bool cut;
} ResultMessage;

static inline const LogLine *result_log_lines(bool in_log, const LogLine *known)
{
    static const LogLine NONE[1];
    return known || !in_log ? known : NONE;
}

enum { NO_MESSAGE = -1 };

typedef struct {
    const char *id;      /* "2"; a procedure that recurs in a call goes on with "2#2" */
    Party sender;        /* PARTY_UE, or PARTY_NETWORK, which reports call SS */
    const char *message; /* "INVITE", "200 (PRACK)" */
    Verdict verdict;     /* a failed step always has a failed check */
    const char *reason;  /* why it is missing, not applicable or inconclusive; may be NULL */
    bool unexercised;    /* not applicable because the network gave the UE no cause */
    int message_index;   /* into Result.messages, or NO_MESSAGE */
    Check *checks;
    size_t check_count;
    Excuse excuse;
    const char *purpose; /* the id of the test case's purpose that it serves; may be NULL */
} StepResult;

typedef struct {
    const char *id; /* "ir92.supported-199" */
    const char *text;
    const char *source;
    Mark mark;
    Party party;
    uint64_t frame;
    int message_index;
    uint32_t line;
    const Waiver *waiver; /* NULL unless waived */
} Finding;

typedef enum {
    HEALTH_UNKNOWN,
    HEALTH_OK,
    HEALTH_IMPAIRED, /* it connected, but audio suffers, or a hold, refresh or transfer failed */
    HEALTH_NOT_CONNECTED, /* a person or a service decided, and nothing broke */
    HEALTH_FAILED,
} Health;

enum { HEALTH_COUNT = HEALTH_FAILED + 1 };

static inline bool health_is_bad(Health health)
{
    return health == HEALTH_FAILED || health == HEALTH_IMPAIRED;
}

typedef struct {
    Party party;       /* who broke it; PARTY_NONE when nothing broke */
    const char *state; /* how it ended, in a word or two: "answered", "busy", "registered" */
    const char *cause; /* a stable label to count by, free of trace data; NULL if nothing broke */
    const char *text;  /* two or three sentences */
    uint64_t frame;    /* where it first went wrong; 0 if nowhere */
    int64_t to_ringing, to_answer, duration; /* nanoseconds, or TIME_UNKNOWN */
    Health health;
    const char *node; /* the address that first sent the refusal; may be NULL */
} Outcome;

/* A call's set-up comes first among its results; hold and release follow. */
typedef enum {
    KIND_CALL,
    KIND_HOLD,
    KIND_RELEASE,
    KIND_REGISTRATION,
    KIND_DEREGISTRATION,
    KIND_SMS,
    KIND_TEST,  /* one run of a numbered test case, which may span calls */
    KIND_OTHER, /* any other exchange that a rule file describes */
} ResultKind;

typedef enum { DIRECTION_UNKNOWN, DIRECTION_ORIGINATING, DIRECTION_TERMINATING } Direction;

typedef struct MediaStream MediaStream;
typedef struct Evidence Evidence;
typedef struct CallPath CallPath;

typedef struct {
    const char *input;
    Slice call_id;
    const char *ue; /* RFC 5952 form; NULL with no UE; "unknown" if a log hides its address */
    Slice device;   /* the UE's User-Agent or Server; absent if it gave none */
    Slice from, to; /* the URIs of the first request */
    /* Of the UE, each absent if the trace does not show it. */
    Slice number; /* "+15550100" */
    Slice imsi;
    Slice access; /* "VoLTE", "VoNR", "VoWiFi" */
    Slice cell;
    ResultKind kind;
    Direction direction;
    const char *kind_name;          /* with KIND_OTHER; use result_kind_name() */
    const ProcedureInfo *procedure; /* NULL if none fits */
    const char *remark;             /* on the choice of procedure; may be NULL */
    const char *misfit; /* why a procedure that was forced does not fit; NULL if it does */
    bool simulator;     /* it was judged with --network simulator; 1.0.0 did not save this */
    Verdict verdict;    /* pass, fail or inconclusive */
    const char *summary;
    Outcome outcome;
    /* Only a set-up or a registration has these three, and they speak for the whole of it. */
    MediaStream *media;
    size_t media_count;
    Evidence *evidence;
    size_t evidence_count;
    CallPath *path;    /* may be NULL */
    StepResult *steps; /* in table order */
    size_t step_count;
    Finding *findings;
    size_t finding_count;
    /* In trace order. A set-up has the whole call; hold and release have only their own. */
    ResultMessage *messages;
    size_t message_count;
    /* The user asked about conformance, or the result was saved before outcomes had a health. */
    bool verdict_leads;
    bool not_run; /* a test case was named, and the trace has no run of it */
    /* The reports set the rest. */
    bool reduced; /* it was saved with only its failed checks and the texts that they cite */
    bool predates_health; /* it was saved by release 1.0.0 */
    uint64_t fingerprint; /* of its call, or 0; see report/merge/fingerprint.h */
    uint64_t call_number; /* from 1, in the order of the run */
    bool continues;       /* it is a hold or release of the call before it */
    Excuse excuse;
    const Waiver *waivers; /* all of the run; they outlive every report */
    bool compared;         /* with a baseline, so a failure without excuse is new */
} Result;
