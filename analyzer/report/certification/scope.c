/* Holds the ids and capabilities of a campaign against the rules. */
#include "report/certification/scope.h"

#include <fnmatch.h>

#include "rules/test_case.h"

enum { HINT_LENGTH = 32, HINT_DISTANCE = 2, HINT_NAMES = 4 };

/* The known names that are nearest to a misspelt one. */
typedef struct {
    const char *wanted;
    size_t distance, count;
    const char *names[HINT_NAMES];
} Hint;

const Procedure *scope_find(const RuleSet *rules, const char *id)
{
    const Procedure *procedure = rules ? rule_set_find(rules, id) : NULL;
    return procedure || !rules ? procedure : rule_set_find_test(rules, id);
}

static const RuleSet *rules_of(const Dossier *dossier)
{
    return dossier->rules.with_own ? dossier->rules.with_own : dossier->rules.built_in;
}

static bool is_pattern(const char *id)
{
    return strchr(id, '*') || slice_equal_nocase(slice_of(id), SLICE("all"));
}

static bool pattern_takes(const char *pattern, const Procedure *test)
{
    return !strchr(pattern, '*') || fnmatch(pattern, test->info.id, FNM_CASEFOLD) == 0;
}

/* The other terms of a clause are the signs by which a trace shows the capability. */
static const Capability *clause_ruled_out_by(const Campaign *campaign, Expression clause)
{
    const Capability *against = NULL;
    for (const Term *term = clause.terms; term < clause.terms + clause.count; term++) {
        if (term->condition->kind != CONDITION_CAPABILITY)
            continue;
        against = campaign_capability(campaign, term->condition->name);
        if (!against || against->supported != term->negated)
            return NULL;
    }
    return against;
}

static const Capability *ruled_out_by(const Campaign *campaign, const TestCase *test)
{
    const Capability *against = NULL;
    for (size_t i = 0; i < test->premise_count; i++)
        for (size_t at = 0; at < test->premises[i].when.count && !against;)
            against = clause_ruled_out_by(campaign, next_clause(&test->premises[i].when, &at));
    return against;
}

static Item *list_item(Dossier *dossier, const char *id)
{
    const Procedure *known = scope_find(rules_of(dossier), id);
    Item *item = dossier_item(dossier, known ? known->info.id : id);
    item->title = known ? known->info.title : NULL;
    return item;
}

static void list_pattern(Dossier *dossier, const char *pattern)
{
    for (size_t i = 0; i < rule_set_test_count(rules_of(dossier)); i++) {
        const Procedure *test = rule_set_test(rules_of(dossier), i);
        if (!pattern_takes(pattern, test))
            continue;
        Item *item = list_item(dossier, test->info.id);
        item->ruled_out_by = ruled_out_by(dossier->campaign, test->test);
        item->due |= !item->ruled_out_by;
    }
}

void scope_list_due(Dossier *dossier)
{
    for (size_t i = 0; i < dossier->campaign->due_count; i++) {
        const char *id = dossier->campaign->due[i];
        if (is_pattern(id))
            list_pattern(dossier, id);
        else
            list_item(dossier, id)->due = true;
    }
}

/* Letters and digits only, so that "C44" and "session_timer" are as near as can be. */
static size_t squeeze(const char *name, char out[HINT_LENGTH])
{
    size_t length = 0;
    for (; *name && length < HINT_LENGTH; name++)
        if (ascii_is_alphanumeric(*name))
            out[length++] = ascii_lower(*name);
    return length;
}

static size_t edit_distance(const char *first, const char *second)
{
    char a[HINT_LENGTH];
    char b[HINT_LENGTH];
    size_t a_length = squeeze(first, a);
    size_t b_length = squeeze(second, b);
    size_t row[HINT_LENGTH + 1];
    for (size_t j = 0; j <= HINT_LENGTH; j++)
        row[j] = j;
    for (size_t i = 0; i < a_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b_length; j++) {
            size_t changed = diagonal + (a[i] != b[j]);
            size_t gap = 1 + (row[j] < row[j + 1] ? row[j] : row[j + 1]);
            diagonal = row[j + 1];
            row[j + 1] = changed < gap ? changed : gap;
        }
    }
    return row[b_length];
}

static void consider(Hint *hint, const char *name)
{
    /* "7.1" is the clause of "5-7.1". */
    const char *dash = strchr(name, '-');
    bool is_clause = dash && strcmp(dash + 1, hint->wanted) == 0;
    size_t distance = is_clause ? 0 : edit_distance(hint->wanted, name);
    if (distance < hint->distance)
        *hint = (Hint){.wanted = hint->wanted, .distance = distance};
    if (distance == hint->distance && hint->count < HINT_NAMES)
        hint->names[hint->count++] = name;
}

static bool refuse(const Dossier *dossier, const char *kind, const Hint *hint,
                   const char *otherwise, Error *error)
{
    Buffer text = {0};
    for (size_t i = 0; i < hint->count; i++)
        buffer_printf(&text, "%s%s%s", i ? " or " : "did you mean ", hint->names[i],
                      i + 1 == hint->count ? "? " : "");
    error_set(error, "%s: unknown %s \"%.80s\"; %s%s; for your own, give --rules",
              dossier->campaign->path, kind, hint->wanted, buffer_slice(&text).data, otherwise);
    buffer_free(&text);
    return false;
}

static bool refuse_id(const Dossier *dossier, const char *id, Error *error)
{
    const RuleSet *rules = rules_of(dossier);
    Hint hint = {.wanted = id, .distance = HINT_DISTANCE};
    for (size_t i = 0; i < rule_set_procedure_count(rules); i++)
        consider(&hint, rule_set_procedure(rules, i)->info.id);
    for (size_t i = 0; i < rule_set_test_count(rules); i++)
        consider(&hint, rule_set_test(rules, i)->info.id);
    return refuse(dossier, "procedure or test case", &hint, "`sipverdict rules list` shows them",
                  error);
}

static bool check_pattern(const Dossier *dossier, const char *pattern, Error *error)
{
    for (size_t i = 0; i < rule_set_test_count(rules_of(dossier)); i++)
        if (pattern_takes(pattern, rule_set_test(rules_of(dossier), i)))
            return true;
    return error_set(error, "%s: \"%.80s\" matches no test case; \"5-*\" is those of part 5",
                     dossier->campaign->path, pattern);
}

static bool check_capability(const Dossier *dossier, const Run *run, const char *name, Error *error)
{
    for (size_t s = 0; s < run->settings_count; s++)
        for (size_t i = 0; i < run->settings[s].capability_count; i++)
            if (slice_equal_nocase(slice_of(run->settings[s].capabilities[i].name), slice_of(name)))
                return true;
    Hint hint = {.wanted = name, .distance = HINT_DISTANCE};
    for (const char *const *known = rule_set_capabilities(rules_of(dossier)); *known; known++) {
        if (slice_equal_nocase(slice_of(*known), slice_of(name)))
            return true;
        consider(&hint, *known);
    }
    return refuse(dossier, "capability", &hint, "`sipverdict rules list --markdown` shows them",
                  error);
}

bool scope_check_names(const Dossier *dossier, const Run *run, Error *error)
{
    const Campaign *campaign = dossier->campaign;
    bool any_due = false;
    for (size_t i = 0; i < dossier->items.count; i++) {
        const Item *item = dossier_item_at(dossier, i);
        any_due |= item->due;
        if (item->due && !item->title && !item->stand_in)
            return refuse_id(dossier, item->id, error);
    }
    for (size_t i = 0; i < campaign->due_count; i++)
        if (is_pattern(campaign->due[i]) && !check_pattern(dossier, campaign->due[i], error))
            return false;
    for (size_t i = 0; i < campaign->capability_count; i++)
        if (!check_capability(dossier, run, campaign->capabilities[i].name, error))
            return false;
    return any_due || error_set(error,
                                "%s: the capabilities rule out every test case that it "
                                "names, so nothing is due",
                                campaign->path);
}
