/* The kinds of exchange that the rules declare or imply, ready for matching. */
#pragma once

#include "result/result.h"
#include "rules/model.h"
#include "session/leg.h"

typedef struct {
    uint32_t known; /* a bit for each SipMethod but METHOD_OTHER */
    Slice *others;
    size_t other_count;
} MethodSet;

typedef struct EpisodeKind {
    ExchangeKind rule;
    bool implied; /* by a procedure alone: it reaches from its first request to the next such */
    ResultKind result_kind;
    MethodSet begins;
    MethodSet shown_by; /* these include `begins` */
} EpisodeKind;

typedef struct {
    EpisodeKind **items;
    size_t count;
    const EpisodeKind **of_procedure; /* in the order of Model.procedures */
    const EpisodeKind *of_named;      /* NULL unless the user named a procedure */
} EpisodeKinds;

EpisodeKinds episode_kinds(const Model *model, const Procedure *named, Arena *arena);

bool has_other_method(const MethodSet *set, Slice name);

static inline bool has_method(const MethodSet *set, const SipMessage *sip)
{
    return sip->method == METHOD_OTHER ? has_other_method(set, sip->method_name)
                                       : set->known >> sip->method & 1U;
}
