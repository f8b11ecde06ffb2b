/* Maps the kinds of result that the diagnosis knows to their names, and back. */
#include "result/kind.h"

static const char *const NAMES[KIND_OTHER] = {
    [KIND_CALL] = "call",
    [KIND_HOLD] = "hold",
    [KIND_RELEASE] = "release",
    [KIND_REGISTRATION] = "registration",
    [KIND_DEREGISTRATION] = "deregistration",
    [KIND_SMS] = "sms",
    [KIND_TEST] = "test",
};

ResultKind result_kind_named(const char *name)
{
    ResultKind kind = KIND_CALL;
    while (kind < KIND_OTHER && strcmp(NAMES[kind], name) != 0)
        kind++;
    return kind;
}

const char *result_kind_name(const Result *result)
{
    return result->kind == KIND_OTHER ? result->kind_name : NAMES[result->kind];
}
