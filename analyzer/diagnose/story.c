#include "diagnose/story.h"

void story_detect(Story *story, const Detector *detectors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (detectors[i](story))
            return;
}

bool story_blame(Story *story, Cause cause, Party party, uint64_t frame, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    story->evidence = arena_vprintf(story->arena, format, arguments);
    va_end(arguments);
    story->advice = outcome_causes[cause].advice;
    story->outcome->cause = outcome_causes[cause].label;
    story->outcome->party = party;
    story->outcome->frame = frame;
    return true;
}

bool story_aside(Story *story, const char *format, ...)
{
    if (story->aside)
        return false;
    va_list arguments;
    va_start(arguments, format);
    story->aside = arena_vprintf(story->arena, format, arguments);
    va_end(arguments);
    return false;
}

Party story_party(const Story *story, bool ue_side)
{
    if (story->leg->has_ue)
        return ue_side ? PARTY_UE : PARTY_NETWORK;
    bool registers = story->kind == KIND_REGISTRATION || story->kind == KIND_DEREGISTRATION;
    return registers && ue_side != story->leg->ue_calls ? PARTY_NETWORK : PARTY_UNKNOWN;
}

Party story_silent_party(const Story *story, const LegMessage *message, bool ue_side)
{
    if ((ue_side && story->leg->ue_silent) || leg_obscured_after(story->leg, message, ue_side))
        return PARTY_UNKNOWN;
    return story_party(story, ue_side);
}

const LegMessage *story_closer(const Story *story)
{
    if (story->succeeded)
        return story->bye;
    const LegMessage *request = story->cancel ? story->cancel : story->bye;
    return request && (!story->refusal || request < story->refusal) ? request : story->refusal;
}

int64_t story_watched(const Story *story, const LegMessage *message)
{
    int64_t until = story->leg->call->observed_until;
    if (until == TIME_UNKNOWN || leg_time(message) == TIME_UNKNOWN ||
        story->leg->call->end == CALL_CUT_OFF)
        return TIME_UNKNOWN;
    return until > leg_time(message) ? until - leg_time(message) : 0;
}

bool story_other_fork(const Story *story, const LegMessage *message)
{
    return story->dialog && message->dialog && message->dialog != story->dialog;
}

const LegMessage *story_previous_attempt(const Story *story, const LegMessage *request)
{
    for (const LegMessage *earlier = request; earlier > story->first;) {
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
