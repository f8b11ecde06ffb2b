/* What the parts of the judge share while they work on one leg. Private to this folder. */
#pragma once

#include "diagnose/outcome.h"
#include "judge/judge.h"
#include "rules/model.h"

typedef enum { TRUTH_NO = 1, TRUTH_YES, TRUTH_UNKNOWN } Truth;

static inline Truth truth_of(bool value)
{
    return value ? TRUTH_YES : TRUTH_NO;
}

enum { STATUS_CLASSES = 7 };

typedef struct {
    uint32_t *items; /* places in Model.findings */
    size_t count;
} FindingRules;

struct Judge {
    const Model *model;
    const JudgeOptions *options;
    uint8_t *known; /* by slot: the Truth that the options give, or 0 */
    FindingRules findings[2][STATUS_CLASSES][METHOD_COUNT]; /* first index: from_ue */
    Arena arena;
};

/* For the conditions that are not steady. */
typedef struct {
    const LegMessage *anchor; /* the values hold as long as it is the episode's */
    uint8_t truths[];
} TruthCache;

typedef struct {
    const SipMessage *message;
    uint32_t line;
} FailedLine;

typedef struct {
    const Judge *judge;
    const Leg *leg;
    Arena *arena;
    Episode episode;
    LegMessage **matched; /* by step */
    uint8_t *slots;       /* those of each message, then those of the whole call */
    TruthCache **caches;  /* by message; one more for what holds for the whole episode */
    Slice ue_text;        /* its address; absent if that is not known */
    size_t *last_loss;    /* by message: 1 + the index of the latest sign of loss up to it */
    bool has_register;    /* the leg holds a registration of its own */
    FailedLine *failed;   /* so that one fault fails one step */
    size_t failed_count;
    Check *spare_checks;
    size_t spare_check_count;
} Judging;

/* Where the verdicts of rows go: into a step's checks, or only into counts. */
typedef struct {
    bool detailed; /* every row is wanted, with what it found; else passes may go uncounted */
    bool recording;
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
} Tally;

/* The place that rows are checked at. */
typedef struct {
    Judging *judging;
    SipMessage *sip;
    LegMessage *message; /* NULL for a message of the registration in force */
    const SdpMedia *media;
    const SdpPayload *payload;
    Tally *tally;
    uint8_t *slots; /* the message's; without one they are shared, and only read */
} Spot;

static inline uint8_t *slots_of(const Judging *judging, size_t index)
{
    return judging->slots + index * judging->judge->model->slot_count;
}

static inline Spot spot_at(Judging *judging, LegMessage *message, Tally *tally)
{
    return (Spot){.judging = judging,
                  .sip = message->sip,
                  .message = message,
                  .tally = tally,
                  .slots = slots_of(judging, message->index)};
}

/* tally.c */
void tally_pass(const Spot *spot, const Row *row, Slice found, uint32_t line);
void tally_difference(const Spot *spot, const Row *row, Check check);
void tally_not_applicable(const Spot *spot, const Row *row, const char *reason);
/* The trace cannot tell, by its nature. */
void tally_unknown(const Spot *spot, const Row *row, const char *reason);
/* The trace could have told, had it been whole: the step cannot pass. */
void tally_damaged(const Spot *spot, const Row *row, const char *reason);
/* For a row that leads into a part of the message. The first returns whether to go on into it. */
bool tally_container(const Spot *spot, const Row *row, Slice found, uint32_t line);
void tally_no_container(const Spot *spot, const Row *row, bool whole, Slice found, uint32_t line);
const char *damage_reason(const Spot *spot, const SipMessage *message);
Truth tally_truth(const Tally *tally);
bool line_has_failed(const Judging *judging, const SipMessage *message, uint32_t line);

/* rows.c */
void check_rows(const Spot *spot, const Rows *rows);
/* Checks a row as if it had no `when` or `cause`. */
void check_asked_row(const Spot *spot, const Row *row);
/* Checks the rows without recording them. */
Tally trial(Spot spot, const Rows *rows);

/* value_row.c, sdp_rows.c, sdp_copy.c, body_part.c: one for each kind of row. */
void check_sdp(const Spot *spot, const Row *row);
void check_sdp_syntax(const Spot *spot, const Row *row);
void check_media(const Spot *spot, const Row *row);
void check_codec(const Spot *spot, const Row *row);
void check_codec_order(const Spot *spot, const Row *row);
void check_copied(const Spot *spot, const Row *row);
void check_value(const Spot *spot, const Row *row);
void check_body_part(const Spot *spot, const Row *row);
bool codec_is_named(const SdpPayload *payload, const Row *row);
bool has_too_many_payloads(const SdpMedia *media, const Row *row);

/* slots.c. The losses must have been indexed before a leg's slots are opened. */
void prepare_slots(Judge *judge);
void open_slots(Judging *judging);

/* facts.c */
Truth evaluate_fact(const Spot *spot, Fact fact);
void fill_fact_slots(const Spot *spot);

/* condition.c */
Truth evaluate_condition(const Spot *spot, const Condition *condition);
/* Why an expression does not hold, or is unknown. */
const char *explain_expression(const Spot *spot, const Expression *expression);

static inline Truth evaluate_term(const Spot *spot, const Term *term)
{
    Truth truth = spot->slots[term->slot];
    if (!truth)
        truth = evaluate_condition(spot, term->condition);
    if (truth == TRUTH_UNKNOWN && !term->assumed)
        return truth;
    return truth_of((truth == TRUTH_NO) == term->negated);
}

Truth evaluate_clauses(const Spot *spot, const Expression *expression);
static inline Truth evaluate(const Spot *spot, const Expression *expression)
{
    if (expression->count > 1)
        return evaluate_clauses(spot, expression);
    return expression->count ? evaluate_term(spot, expression->terms) : TRUTH_YES;
}

/* reference.c */
typedef struct {
    SipMessage *sip;
    LegMessage *message; /* as in a Spot */
    const Selector *selector;
    bool reversed;
} Referent;

enum { REFERENT_LIMIT = 3 };

/* False if the trace lacks that message. */
bool find_origin(const Spot *spot, Origin origin, size_t step, Referent *found);
bool spot_of(const Spot *spot, Origin origin, size_t step, Spot *other);
/* Moves `other` to the same stream and codec, or payload number, as `spot`; false if it lacks it.
 */
bool enter_same_place(const Spot *spot, Spot *other, bool by_number);
/* The place that a referent's values are taken from; false if its SDP lacks it. */
bool enter_referent(const Spot *spot, const Reference *reference, const Referent *referent,
                    Spot *other);
/* A value may agree with any of them. Returns their number. */
size_t find_referents(const Spot *spot, const Reference *reference, Referent *referents);
/* Whether the message has no referent of that origin because there was none, not by a loss. */
bool is_first_of_its_kind(const Spot *spot, Origin origin);
/* Whether a lost message may lie between the two, so that `earlier` is not the one meant. */
bool loss_between(const Spot *earlier, const Spot *later, Origin origin);
void index_losses(Judging *judging);
/* Whether a later request of that side shows, by its CSeq, that nothing up to it was lost. */
bool proves_no_loss(const Judging *judging, const LegMessage *after, bool from_ue);

/* episode.c */
typedef struct {
    Episode *items;
    size_t count;
    bool over_limit;
} Episodes;

Episodes find_episodes(Judging *judging);

/* select.c */
typedef struct {
    const Procedure *procedure; /* NULL if none fits */
    bool uncertain;
    const char *remark; /* why it is uncertain, or which is nearest; may be NULL */
} Choice;

bool episode_originates(const Judging *judging, const Episode *episode);
Choice choose_procedure(Judging *judging);
bool some_procedure_fits(Judging *judging, ResultKind kind, LegMessage *anchor);

/* align.c: fills judging->matched. */
void align(Judging *judging, const Procedure *procedure);
Spot spot_before_step(Judging *judging, size_t index);

/* steps.c: one entry for each step of the table, actions included. */
StepResult *judge_steps(Judging *judging, const Choice *choice);

/* missing.c: the verdict of a step that has no message. `ended` carries over from step to step. */
void judge_missing(Judging *judging, const Choice *choice, StepResult *results, size_t index,
                   bool *ended);

/* findings.c */
void index_findings(Judge *judge);
void add_findings(Judging *judging, Result *result);

/* summary.c: sets the verdict and the summary from the steps. */
void summarize(Result *result, Arena *arena);
