/* Finds the message that ended a call. */
#include "report/ladder/closer.h"

#include <stdlib.h>

static bool is_request(const ResultMessage *message, Slice method)
{
    return !message->status && slice_equal(message->method, method);
}

/* Another BYE may end a second fork, or cross this one. The call's duration tells them apart. */
static const ResultMessage *find_release(const Result *result, const ResultMessage *accept)
{
    bool timed = accept && accept->time != TIME_UNKNOWN;
    int64_t duration = result->outcome.duration;
    const ResultMessage *found = NULL;
    int64_t nearest = INT64_MAX;
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *bye = &result->messages[i];
        if (!is_request(bye, SLICE("BYE")))
            continue;
        if (!timed || bye->time == TIME_UNKNOWN) {
            if (found)
                return NULL;
            found = bye;
        } else if (duration >= 0 && duration <= TIME_LIMIT &&
                   llabs(bye->time - accept->time - duration) < nearest) {
            nearest = llabs(bye->time - accept->time - duration);
            found = bye;
        }
    }
    return found;
}

/* Of the last INVITE, since a challenge or a redirection is followed by another. */
static const ResultMessage *find_refusal(const Result *result)
{
    const ResultMessage *final = NULL;
    const ResultMessage *given_up = NULL;
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        if (is_request(message, SLICE("INVITE")))
            final = given_up = NULL;
        else if (!final && message->status >= 300 && slice_equal(message->method, SLICE("INVITE")))
            final = message;
        else if (!final && !given_up &&
                 (is_request(message, SLICE("CANCEL")) || is_request(message, SLICE("BYE"))))
            given_up = message;
    }
    if (given_up && (!final || final->status == 487))
        return given_up;
    /* The trace may end between a challenge and the next attempt. */
    return result->outcome.health == HEALTH_UNKNOWN ? NULL : final;
}

const ResultMessage *closing_message(const Result *result)
{
    if (result->kind != KIND_CALL)
        return NULL;
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        if (message->status / 100 == 2 && slice_equal(message->method, SLICE("INVITE")))
            return find_release(result, message);
    }
    Health health = result->outcome.health;
    return health == HEALTH_OK || health == HEALTH_IMPAIRED ? find_release(result, NULL)
                                                            : find_refusal(result);
}
