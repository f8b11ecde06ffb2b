/* Records what the detectors find, and answers the questions that they share. */
#include "diagnose/diagnosis.h"

#include "diagnose/reason.h"
#include "diagnose/wording.h"

void diagnosis_detect(Diagnosis *diag, const Detector *detectors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (detectors[i](diag))
            return;
}

bool diagnosis_blame(Diagnosis *diag, Cause cause, Party party, uint64_t frame, const char *format,
                     ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag->evidence = arena_vprintf(diag->arena, format, arguments);
    va_end(arguments);
    diag->advice = cause.advice;
    diag->outcome->cause = cause.label;
    diag->harm = cause.harm;
    diag->ending_is_cause = false;
    diag->outcome->party = party;
    diag->outcome->frame = frame;
    return true;
}

void diagnosis_note_drop(Diagnosis *diag, const LegMessage *waiting)
{
    const LegMessage *bye = diag->bye;
    if (bye && bye > waiting && bye->from_ue == waiting->from_ue &&
        reason_claim(bye) != CLAIM_USER &&
        time_between(waiting, bye) < diagnosis_giving_up_time(diag))
        diag->harm = HEALTH_FAILED;
}

bool diagnosis_aside(Diagnosis *diag, const char *format, ...)
{
    if (diag->aside)
        return false;
    va_list arguments;
    va_start(arguments, format);
    diag->aside = arena_vprintf(diag->arena, format, arguments);
    va_end(arguments);
    return false;
}

void diagnosis_add(Diagnosis *diag, const char *words)
{
    diag->details = add_sentence(diag, diag->details ? diag->details : "", words);
}

Party diagnosis_party(const Diagnosis *diag, bool ue_side)
{
    if (diag->leg->has_ue)
        return ue_side ? PARTY_UE : PARTY_NETWORK;
    bool registers = diag->kind == KIND_REGISTRATION || diag->kind == KIND_DEREGISTRATION;
    return registers && ue_side != diag->leg->ue_calls ? PARTY_NETWORK : PARTY_UNKNOWN;
}

Party diagnosis_silent_party(const Diagnosis *diag, const LegMessage *message, bool ue_side)
{
    if ((ue_side && diag->leg->ue_silent) || leg_obscured_after(diag->leg, message, ue_side))
        return PARTY_UNKNOWN;
    return diagnosis_party(diag, ue_side);
}

const LegMessage *diagnosis_closer(const Diagnosis *diag)
{
    if (diag->succeeded)
        return diag->bye;
    const LegMessage *request = diag->cancel ? diag->cancel : diag->bye;
    return request && (!diag->refusal || request < diag->refusal) ? request : diag->refusal;
}

int64_t diagnosis_giving_up_time(const Diagnosis *diag)
{
    return leg_transaction_time(diag->leg) + TRANSACTION_TIME;
}

int64_t diagnosis_watched(const Diagnosis *diag, const LegMessage *message)
{
    int64_t until = diag->leg->call->observed_until;
    if (until == TIME_UNKNOWN || leg_time(message) == TIME_UNKNOWN ||
        diag->leg->call->end == CALL_CUT_OFF)
        return TIME_UNKNOWN;
    return until > leg_time(message) ? until - leg_time(message) : 0;
}

bool diagnosis_other_fork(const Diagnosis *diag, const LegMessage *message)
{
    return diag->dialog && message->dialog && message->dialog != diag->dialog;
}

const LegMessage *diagnosis_previous_attempt(const Diagnosis *diag, const LegMessage *request)
{
    for (const LegMessage *earlier = request; earlier > diag->first;) {
        earlier--;
        if (leg_is_request(earlier, request->sip->method) && earlier->from_ue == request->from_ue &&
            earlier->initial == request->initial)
            return earlier;
    }
    return NULL;
}

int64_t time_between(const LegMessage *from, const LegMessage *to)
{
    if (!from || !to || leg_time(from) == TIME_UNKNOWN || leg_time(to) == TIME_UNKNOWN)
        return TIME_UNKNOWN;
    return leg_time(to) > leg_time(from) ? leg_time(to) - leg_time(from) : 0;
}

bool comes_within(const LegMessage *from, const LegMessage *to, int64_t limit)
{
    int64_t time = time_between(from, to);
    return time != TIME_UNKNOWN && time < limit;
}
