/* Every row of rules/ that judges the UE must pass in some example, and differ in some mutant of
 * one. A row that no example reaches, or that nothing breaks, fails this test: see variants.c. */
#include <criterion/criterion.h>
#include <glob.h>

#include "base/table.h"
#include "judge/mutate.h"
#include "judge/scenario.h"
#include "judge/variants.h"

/* One element of a rule file, however many steps use it. */
typedef struct {
    TableEntry entry;
    const Row *row;
    bool passed, differed;
} Element;

typedef struct {
    TableEntry entry;
    const Requirement *requirement;
    Element *element;
} Use;

typedef struct {
    Arena arena;
    Table elements, uses;
    Element **all;
    size_t count;
    Element *syntax; /* its faults name their own header */
    Scenario mutant;
    size_t target_message;
    const Element *target;
} Ledger;

static const Use *find_use(const Ledger *ledger, const Requirement *requirement)
{
    return (const Use *)table_find(&ledger->uses,
                                   (Slice){(const char *)&requirement, sizeof(void *)});
}

static void enter_rows(Ledger *ledger, const Rows *rows)
{
    for (const Row *row = rows->items; rows->count && row < rows->items + rows->count; row++) {
        if (row->kind != ROW_ANY && row->kind != ROW_ELSEWHERE)
            enter_rows(ledger, &row->children);
        bool only_leads_on = row->kind == ROW_GROUP || (row->kind != ROW_VALUE && row->if_present);
        if (only_leads_on || row->kind == ROW_UNCHECKED || find_use(ledger, &row->requirement))
            continue;
        Slice key =
            slice_of(arena_printf(&ledger->arena, "%s:%ld %d", row->file, row->line, row->kind));
        Element *element = (Element *)table_find(&ledger->elements, key);
        if (!element) {
            element = ARENA_NEW(&ledger->arena, Element, 1);
            element->row = row;
            table_insert(&ledger->elements, &element->entry, key);
            *ARENA_APPEND(&ledger->arena, ledger->all, ledger->count) = element;
        }
        Use *use = ARENA_NEW(&ledger->arena, Use, 1);
        *use = (Use){.requirement = &row->requirement, .element = element};
        table_insert(&ledger->uses, &use->entry,
                     (Slice){(const char *)&use->requirement, sizeof(void *)});
        if (row->kind == ROW_WELL_FORMED)
            ledger->syntax = element;
    }
}

static Element *element_of(Ledger *ledger, const Check *check)
{
    const Use *use = find_use(ledger, check->requirement);
    if (use)
        return use->element;
    return check->reason ? NULL : ledger->syntax;
}

typedef void Visit(Ledger *ledger, const Scenario *scenario, const ResultMessage *message,
                   const Check *check, Element *element);

static void visit_ue_checks(Ledger *ledger, const Scenario *scenario, Visit *visit)
{
    for (const Result *result = scenario->results;
         result < scenario->results + scenario->result_count; result++) {
        for (size_t i = 0; i < result->step_count; i++) {
            const StepResult *step = &result->steps[i];
            for (size_t j = 0; j < step->check_count && step->sender == PARTY_UE; j++) {
                Element *element = element_of(ledger, &step->checks[j]);
                if (element)
                    visit(ledger, scenario, &result->messages[step->message_index],
                          &step->checks[j], element);
            }
        }
    }
}

static void note_difference(Ledger *ledger, const Scenario *scenario, const ResultMessage *message,
                            const Check *check, Element *element)
{
    (void)ledger;
    (void)scenario;
    (void)message;
    element->differed |= check->verdict == VERDICT_FAIL || check->verdict == VERDICT_NOTE;
}

static bool try_mutant(void *context, Slice text, bool fit_length)
{
    Ledger *ledger = context;
    Arena kept = *scenario_arena();
    *scenario_arena() = (Arena){0};
    scenario_set_text(&ledger->mutant.messages[ledger->target_message], text, fit_length);
    scenario_judge(&ledger->mutant);
    visit_ue_checks(ledger, &ledger->mutant, note_difference);
    arena_free(scenario_arena());
    *scenario_arena() = kept;
    return !ledger->target->differed;
}

static void break_passed_check(Ledger *ledger, const Scenario *scenario,
                               const ResultMessage *message, const Check *check, Element *element)
{
    if (check->verdict != VERDICT_PASS)
        return;
    element->passed = true;
    if (element->differed)
        return;
    ledger->mutant = *scenario;
    ledger->target = element;
    ledger->target_message = message->frame - 1;
    /* Without its name, a call that lacks a codec would be judged by another table. */
    for (size_t i = 0; i < scenario->result_count; i++)
        if (message >= scenario->results[i].messages &&
            message < scenario->results[i].messages + scenario->results[i].message_count)
            ledger->mutant.options.procedure =
                rule_set_find(scenario_rules(), scenario->results[i].procedure->id);
    mutate(scenario->messages[ledger->target_message].text, check->line, element->row, try_mutant,
           ledger);
}

static void exercise(Ledger *ledger, const char *example, const char *script, bool fails)
{
    Scenario *scenario = scenario_new(example, script);
    scenario_judge(scenario);
    const char *failure = NULL;
    for (size_t i = 0; i < scenario->result_count && !failure; i++)
        failure =
            scenario->results[i].verdict == VERDICT_FAIL ? scenario->results[i].summary : NULL;
    cr_expect_eq(failure != NULL, fails, "%s: %s, after:\n%s", example,
                 failure ? failure : "does not fail", script);
    visit_ue_checks(ledger, scenario, note_difference);
    visit_ue_checks(ledger, scenario, break_passed_check);
    scenario_reset();
}

static void exercise_examples(Ledger *ledger)
{
    glob_t found;
    cr_assert_eq(glob(SOURCE_ROOT "/testdata/calls/*.txt", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *name = strrchr(found.gl_pathv[i], '/') + 1;
        *strrchr(name, '.') = '\0';
        exercise(ledger, name, "", strstr(name, "-fail") != NULL);
    }
    globfree(&found);
}

Test(coverage, every_check_of_the_ue_can_pass_and_can_fail)
{
    static Ledger ledger;
    const Model *model = rule_set_model(scenario_rules());
    for (size_t i = 0; i < model->procedure_count; i++) {
        procedure_compile_rows(model->procedures[i]);
        for (size_t j = 0; j < model->procedures[i]->step_count; j++) {
            const Step *step = &model->procedures[i]->steps[j];
            if (step->sender == PARTY_UE) {
                enter_rows(&ledger, &step->default_rows);
                enter_rows(&ledger, &step->rows);
            }
        }
    }
    exercise_examples(&ledger);
    for (const Variant *variant = variants; variant->example; variant++)
        exercise(&ledger, variant->example, variant->script, variant->fails);
    cr_assert_gt(ledger.count, 200);
    for (size_t i = 0; i < ledger.count; i++) {
        const Element *element = ledger.all[i];
        cr_expect(element->passed && element->differed, "%s:%ld: %s never %s", element->row->file,
                  element->row->line, element->row->requirement.field,
                  element->passed ? "fails" : "passes");
    }
}
