/* Finds the message of each step. It follows transactions, not the order in the trace, so that
 * responses to different requests may come in either order. */
#include "judge/match/align.h"

#include "judge/eval/condition.h"

typedef struct {
    Evaluator *eval;
    const Procedure *procedure;
    const Dialog *dialog; /* of a forked call, the one whose early steps are judged; may be NULL */
} Aligner;

/* The fork that answered, unless it sent nothing reliable and another did. */
static const Dialog *main_dialog(const LegMessage *anchor)
{
    const Dialog *answered = anchor && anchor->final ? anchor->final->dialog : NULL;
    const Dialog *first_reliable = NULL;
    for (const LegMessage *response = anchor ? anchor->last_response : NULL; response;
         response = response->previous_response) {
        if (response->reliable && response->dialog == answered)
            return answered;
        if (response->reliable)
            first_reliable = response->dialog;
    }
    return first_reliable ? first_reliable : answered;
}

static bool is_candidate(const Aligner *aligner, size_t index, LegMessage *message)
{
    const Step *step = &aligner->procedure->steps[index];
    if (message->from_ue != (step->sender == PARTY_UE) || leg_method(message) != step->method)
        return false;
    if (step->method == METHOD_OTHER && !step->status &&
        !slice_equal(message->sip->method_name, step->method_name))
        return false;
    bool both_succeed = step->status / 100 == 2 && sip_is_success(message->sip);
    if (message->sip->status != step->status && !both_succeed)
        return false;
    for (size_t i = 0; i < aligner->procedure->step_count; i++)
        if (aligner->eval->matched[i] == message)
            return false;
    Place place = place_at(aligner->eval, message, NULL);
    return evaluate(&place, &step->match) != TRUTH_NO;
}

static unsigned merit(const Aligner *aligner, const Step *step, const LegMessage *response)
{
    /* The network may send several; of the UE's the first counts. */
    if (response->from_ue || step->status >= 200)
        return 0;
    return 2U * (response->dialog == aligner->dialog) + (step->reliable && response->reliable);
}

static LegMessage *find_response(const Aligner *aligner, size_t index, const LegMessage *request)
{
    const Step *step = &aligner->procedure->steps[index];
    LegMessage *best = NULL;
    for (LegMessage *response = request->last_response; response;
         response = response->previous_response)
        if (is_candidate(aligner, index, response) &&
            (!best || merit(aligner, step, response) >= merit(aligner, step, best)))
            best = response;
    return best;
}

/* A reply whose cause is not in the trace: it shows that the capture lost the step before it. */
static LegMessage *find_orphan(const Aligner *aligner, size_t index)
{
    const Episode *episode = &aligner->eval->episode;
    const Step *steps = aligner->procedure->steps;
    size_t start = episode->anchor ? episode->anchor->index : episode->first;
    int cause = steps[index].status ? steps[steps[index].answers].acknowledges : NO_STEP;
    /* What replies to a step before the first comes before it too. */
    if (index < aligner->procedure->first_step)
        start = episode->first;
    if (cause != NO_STEP && aligner->eval->matched[cause])
        start = aligner->eval->matched[cause]->index;
    for (size_t i = start; i < episode->end; i++) {
        LegMessage *message = &aligner->eval->leg->messages[i];
        bool orphan = message->sip->status ? !message->request : !message->acknowledged;
        if (orphan && is_candidate(aligner, index, message))
            return message;
    }
    return NULL;
}

static bool precedes_final_response(const Procedure *procedure, size_t index)
{
    for (size_t i = index + 1; i < procedure->step_count; i++)
        if (procedure->steps[i].status >= 200 &&
            procedure->steps[i].answers == (int)procedure->first_step)
            return true;
    return false;
}

bool asks_for_retry(const LegMessage *final)
{
    unsigned status = final ? final->sip->status : 0;
    return status == 401 || status == 407 || status == 423 || status == 491;
}

static LegMessage *find_request(const Aligner *aligner, size_t index)
{
    const Episode *episode = &aligner->eval->episode;
    const LegMessage *anchor = episode->anchor;
    size_t start = episode->first;
    size_t end = episode->end;
    bool early = anchor && index > aligner->procedure->first_step &&
                 precedes_final_response(aligner->procedure, index);
    if (anchor && index < aligner->procedure->first_step)
        end = anchor->index;
    else if (anchor)
        start = anchor->index;
    if (early && anchor->final)
        end = anchor->final->index;
    /* One that was challenged or met a collision gives way to its retry. */
    LegMessage *first = NULL;
    for (size_t i = start; i < end; i++) {
        LegMessage *message = &aligner->eval->leg->messages[i];
        if ((early && aligner->dialog && message->dialog != aligner->dialog) ||
            !is_candidate(aligner, index, message))
            continue;
        if (!asks_for_retry(message->final))
            return message;
        first = first ? first : message;
    }
    return first;
}

static LegMessage *find_message(const Aligner *aligner, size_t index)
{
    const Step *step = &aligner->procedure->steps[index];
    int earlier = step->status ? step->answers : step->acknowledges;
    if (earlier == NO_STEP)
        return find_request(aligner, index);
    LegMessage *cause = aligner->eval->matched[earlier];
    if (!cause)
        return find_orphan(aligner, index);
    if (step->status)
        return find_response(aligner, index, cause);
    return cause->acknowledgement && is_candidate(aligner, index, cause->acknowledgement)
               ? cause->acknowledgement
               : NULL;
}

/* A step's conditions are about the call so far, so they look at the last message before it. */
Place place_before_step(Evaluator *eval, size_t index)
{
    LegMessage *last = eval->episode.anchor;
    for (size_t i = 0; i < index; i++)
        if (eval->matched[i])
            last = eval->matched[i];
    return place_at(eval, last ? last : &eval->leg->messages[eval->episode.first], NULL);
}

void align(Evaluator *eval, const Procedure *procedure)
{
    Aligner aligner = {eval, procedure, main_dialog(eval->episode.anchor)};
    eval->matched = ARENA_NEW(eval->arena, LegMessage *, procedure->step_count);
    eval->matched[procedure->first_step] = eval->episode.anchor;
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        if (step->sender == PARTY_NONE || i == procedure->first_step)
            continue;
        Place place = place_before_step(eval, step->when.count ? i : 0);
        if (evaluate(&place, &step->when) != TRUTH_NO)
            eval->matched[i] = find_message(&aligner, i);
    }
}
