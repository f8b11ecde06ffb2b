/* Gives each procedure its kind of exchange. */
#include "judge/match/kinds.h"

#include "result/kind.h"

bool has_other_method(const MethodSet *set, Slice name)
{
    for (size_t i = 0; i < set->other_count; i++)
        if (slice_equal(set->others[i], name))
            return true;
    return false;
}

static void add_method(MethodSet *set, Slice name, Arena *arena)
{
    SipMethod method = sip_method_id(name);
    if (method == METHOD_OTHER)
        *ARENA_APPEND(arena, set->others, set->other_count) = name;
    else
        set->known |= 1U << method;
}

static void add_beginning(EpisodeKind *kind, Slice method, Arena *arena)
{
    add_method(&kind->begins, method, arena);
    add_method(&kind->shown_by, method, arena);
}

static EpisodeKind *add_kind(EpisodeKinds *kinds, const ExchangeKind *rule, Arena *arena)
{
    EpisodeKind *kind = ARENA_NEW(arena, EpisodeKind, 1);
    *kind = (EpisodeKind){.rule = *rule, .result_kind = result_kind_named(rule->name)};
    for (size_t i = 0; i < rule->begins_count; i++)
        add_beginning(kind, rule->begins[i], arena);
    for (size_t i = 0; i < rule->shown_by_count; i++)
        add_method(&kind->shown_by, rule->shown_by[i], arena);
    return *ARENA_APPEND(arena, kinds->items, kinds->count) = kind;
}

static EpisodeKind *find_kind(const EpisodeKinds *kinds, const char *name, bool implied)
{
    for (size_t i = 0; i < kinds->count; i++)
        if (kinds->items[i]->implied == implied && strcmp(kinds->items[i]->rule.name, name) == 0)
            return kinds->items[i];
    return NULL;
}

static const char *in_lower_case(Slice text, Arena *arena)
{
    char *lower = arena_string(arena, text);
    for (size_t i = 0; i < text.length; i++)
        lower[i] = ascii_lower(lower[i]);
    return lower;
}

static const EpisodeKind *kind_of(EpisodeKinds *kinds, const Procedure *procedure, Arena *arena)
{
    const Step *first = &procedure->steps[procedure->first_step];
    SipMessage request = {.method = first->method, .method_name = first->method_name};
    EpisodeKind *kind = find_kind(kinds, procedure->kind_name, false);
    if (kind && has_method(&kind->begins, &request))
        return kind;
    /* One that begins with OPTIONS is no call, although that is the default. */
    const char *name = kind ? in_lower_case(first->method_name, arena) : procedure->kind_name;
    kind = find_kind(kinds, name, true);
    if (!kind) {
        kind = add_kind(kinds, &(ExchangeKind){.name = name, .spans = SPANS_TRANSACTION}, arena);
        kind->implied = true;
        kind->result_kind = KIND_OTHER;
    }
    add_beginning(kind, first->method_name, arena);
    return kind;
}

EpisodeKinds episode_kinds(const Model *model, const Procedure *named, Arena *arena)
{
    EpisodeKinds kinds = {.of_procedure =
                              ARENA_NEW(arena, const EpisodeKind *, model->procedure_count)};
    for (size_t i = 0; i < model->kind_count; i++)
        add_kind(&kinds, &model->kinds[i], arena);
    for (size_t i = 0; i < model->procedure_count; i++)
        kinds.of_procedure[i] = kind_of(&kinds, model->procedures[i], arena);
    kinds.of_named = named ? kind_of(&kinds, named, arena) : NULL;
    return kinds;
}
