/* Compiles where each step of a test case is looked for, and which purpose it serves. */
#include "rules/compile_test.h"

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_row.h"
#include "rules/compile_step.h"
#include "rules/compile_time.h"

typedef struct {
    Compiler *compiler;
    const StepList *list;
    Procedure *procedure;
    TestCase *test;
    bool declares_purposes;
} Building;

void refuse_test_attributes(Compiler *compiler, const StepList *list)
{
    static const char *const names[] = {"purpose", "stimulus", "dialog",  "after",
                                        "during",  "by-user",  "premise", "unless"};
    for (size_t i = 0; i < list->flow.child_count && !compiler->lazy; i++) {
        const Flow *flow = &list->flow.children[i];
        const StepSource *step = &list->steps[flow->first];
        if (flow->kind != FLOW_STEP || step->run || element_is(step->node, "never"))
            compile_error(compiler, step->node, "in a procedure, only steps can be inserted");
    }
    for (size_t i = 0; i < list->count && !compiler->lazy; i++)
        for (size_t j = 0; j < COUNT_OF(names); j++)
            if (element_attribute(list->steps[i].attributes, names[j]))
                compile_error(compiler, list->steps[i].attributes, "%s is for a <test>", names[j]);
}

static const char *use_purpose(const Building *building, const xmlNode *node, const char *id)
{
    ProcedureInfo *info = &building->procedure->info;
    for (size_t i = 0; i < info->purpose_count; i++)
        if (strcmp(info->purposes[i].id, id) == 0)
            return id;
    if (building->declares_purposes)
        compile_error(building->compiler, node, "there is no <purpose> '%s'", id);
    *ARENA_APPEND(building->compiler->arena, info->purposes, info->purpose_count) =
        (Purpose){id, info->title};
    return id;
}

static const char *purpose_of(const Building *building, const StepSource *source, const Step *step)
{
    const char *id = element_attribute(source->attributes, "purpose");
    if (id && step->sender != PARTY_UE)
        compile_error(building->compiler, source->attributes,
                      "only a step of the UE can serve a purpose");
    if (!id && source->run && step->sender == PARTY_UE)
        id = element_attribute(source->run, "purpose");
    return id && strcmp(id, "none") != 0 ? use_purpose(building, source->attributes, id) : NULL;
}

/* The first request of a <run> may have the attribute from there, where no step is its own yet. */
static const xmlNode *holder_of(const StepSource *source, bool opens_run, const char *attribute)
{
    return opens_run && !element_attribute(source->attributes, attribute) ? source->run
                                                                          : source->attributes;
}

static void compile_dialog(Compiler *compiler, const xmlNode *node, const Scope *scope,
                           TestStep *step)
{
    Slice dialog = slice_trim(slice_of(element_attribute(node, "dialog")));
    step->dialog = !dialog.data                        ? DIALOG_SAME
                   : slice_equal(dialog, SLICE("new")) ? DIALOG_NEW
                   : slice_equal(dialog, SLICE("any")) ? DIALOG_ANY
                                                       : DIALOG_OF_STEP;
    step->dialog_step =
        step->dialog == DIALOG_OF_STEP ? named_step(compiler, node, "dialog", scope) : NO_STEP;
}

static int later_step(const Building *building, size_t index, const char *id)
{
    for (size_t i = building->list->count; i-- > index + 1;)
        if (strcmp(building->list->steps[i].id, id) == 0)
            return (int)i;
    compile_error(building->compiler, building->list->steps[index].attributes,
                  "expected the id of a later step in until, found '%s'", id);
    return NO_STEP;
}

static int step_before(const Building *building, size_t index)
{
    while (index--)
        if (building->procedure->steps[index].sender != PARTY_NONE &&
            !building->test->steps[index].never)
            return (int)index;
    return NO_STEP;
}

static void compile_never(const Building *building, size_t index, TestStep *step)
{
    Compiler *compiler = building->compiler;
    const StepSource *source = &building->list->steps[index];
    const char *until = element_attribute(source->attributes, "until");
    step->never = true;
    step->window = compile_duration(compiler, source->attributes, "for", &source->scope);
    step->until = until ? later_step(building, index, until) : NO_STEP;
    step->tolerance = named_tolerance(compiler, source->attributes);
    if (step->after == NO_STEP)
        step->after = step_before(building, index);
    if (!until == !step->window.words || step->after == NO_STEP)
        compile_error(compiler, source->attributes, "expected an earlier step, and for or until");
    if (compiler->failed)
        return;
    Step *steps = building->procedure->steps;
    steps[index].presence.expected =
        until ? arena_printf(compiler->arena, "not sent between steps %s and %s",
                             steps[step->after].id, until)
              : arena_printf(compiler->arena, "not sent for %s, counted from step %s",
                             step->window.words, steps[step->after].id);
}

/* A time that is counted from a step also says that the message follows that step. */
static int compile_after(Compiler *compiler, const StepSource *source)
{
    const xmlNode *node = source->attributes;
    const char *of = element_attribute(node, "of");
    bool counts_from_step = of && (ascii_is_digit(of[0]) || element_is(node, "never"));
    bool has_own = element_attribute(node, "after") || !counts_from_step;
    return named_step(compiler, node, has_own ? "after" : "of", &source->scope);
}

static int opener_of(const Building *building, size_t index)
{
    const StepSource *sources = building->list->steps;
    size_t first = index;
    while (first && sources[index].run && sources[first - 1].run == sources[index].run)
        first--;
    for (size_t i = sources[index].run ? first : 0; i <= index; i++) {
        const Step *step = &building->procedure->steps[i];
        if (step->sender != PARTY_NONE && !step->status && !step->may_be_optional &&
            step->acknowledges == NO_STEP)
            return (int)i;
    }
    return NO_STEP;
}

static void compile_test_step(const Building *building, size_t index)
{
    Compiler *compiler = building->compiler;
    const StepSource *source = &building->list->steps[index];
    const xmlNode *node = source->attributes;
    const Scope *scope = &source->scope;
    int opener = opener_of(building, index);
    bool opens_run = source->run && opener == (int)index;
    TestStep *step = &building->test->steps[index];
    *step = (TestStep){
        .purpose = purpose_of(building, source, &building->procedure->steps[index]),
        .stimulus = attribute_is_yes(node, "stimulus"),
        .by_user = attribute_is_yes(node, "by-user"),
        .binding = !scope->note && (scope->mark < MARK_RECALLED || !note_reason(scope)),
        .after = compile_after(compiler, source),
        .during = named_step(compiler, holder_of(source, opens_run, "during"), "during", scope),
        .opener = opener,
        .next_twin = NO_STEP,
        .ends_with = NO_STEP,
        .premise = compile_expression(compiler, node, "premise", scope),
        .unless = compile_expression(compiler, node, "unless", scope),
    };
    compile_dialog(compiler, holder_of(source, opens_run, "dialog"), scope, step);
    if (source->twin != NO_STEP)
        building->test->steps[source->twin].next_twin = (int)index;
    if (element_is(node, "never"))
        compile_never(building, index, step);
}

/* What follows for earlier steps from a final response. */
static void note_final_response(const Building *building, size_t index)
{
    const Step *steps = building->procedure->steps;
    TestStep *tests = building->test->steps;
    if (steps[index].status < 200 || tests[index].never)
        return;
    int request = steps[index].answers;
    tests[request].draws_refusal |= steps[index].status >= 300;
    for (int i = (int)index; i-- > request + 1 && steps[request].method == METHOD_INVITE;) {
        if (steps[i].status >= 200 && steps[i].answers == request)
            break;
        bool after_final = false;
        for (int j = request; j < i; j++)
            after_final |= steps[j].status >= 200 && steps[j].answers == request;
        if (!after_final && tests[i].ends_with < request)
            tests[i].ends_with = request;
    }
}

/* Whether the flow begins with that step, or each of its options with one of that id. */
static bool begins_with(const Building *building, const Flow *flow, size_t first)
{
    const Step *steps = building->procedure->steps;
    if (flow->kind == FLOW_STEP)
        return strcmp(steps[flow->first].id, steps[first].id) == 0 && !steps[flow->first].status &&
               steps[flow->first].acknowledges == NO_STEP && !steps[flow->first].may_be_optional &&
               !building->test->steps[flow->first].never;
    bool begins = flow->kind == FLOW_SEQUENCE || flow->kind == FLOW_EITHER;
    for (size_t i = 0; i < flow->child_count && begins; i++) {
        const Flow *child = &flow->children[i];
        if (child->kind == FLOW_STEP && steps[child->first].sender == PARTY_NONE)
            continue;
        begins = begins_with(building, child, first);
        if (flow->kind == FLOW_SEQUENCE)
            return begins;
    }
    return begins && flow->kind == FLOW_EITHER;
}

static void find_opener(const Building *building, const xmlNode *node)
{
    Procedure *procedure = building->procedure;
    TestCase *test = building->test;
    size_t first = 0;
    while (first < procedure->step_count && procedure->steps[first].sender == PARTY_NONE)
        first++;
    if (first == procedure->step_count || !begins_with(building, &test->flow, first)) {
        compile_error(building->compiler, node,
                      "expected it to begin with a request that is not optional, or with an "
                      "<either> of such that share an id");
        return;
    }
    procedure->first_step = first;
    procedure->originating = procedure->steps[first].sender == PARTY_UE;
    size_t stimulus = first;
    while (stimulus < procedure->step_count && !test->steps[stimulus].stimulus)
        stimulus++;
    test->stimulus = stimulus < procedure->step_count ? stimulus : first;
    for (int i = (int)first; i != NO_STEP; i = test->steps[i].next_twin) {
        test->steps[i].opens_test = true;
        test->steps[i].opener = i;
        test->steps[i].stimulus |= test->stimulus == first;
        if (test->steps[i].dialog == DIALOG_SAME)
            test->steps[i].dialog = DIALOG_NEW;
    }
}

/* In a test case that names no purpose, all steps of the UE serve one. */
static void check_purposes(const Building *building, const xmlNode *node)
{
    const Procedure *procedure = building->procedure;
    TestStep *steps = building->test->steps;
    bool names_none = !procedure->info.purpose_count;
    for (size_t i = 0; i < procedure->step_count; i++) {
        if (names_none && procedure->steps[i].sender == PARTY_UE)
            steps[i].purpose = use_purpose(building, node, "1");
        if (steps[i].purpose)
            building->test->last_purpose = i;
    }
    if (!procedure->info.purpose_count)
        compile_error(building->compiler, node, "expected a step of the UE");
    for (size_t at = 0; at < procedure->info.purpose_count; at++) {
        const char *id = procedure->info.purposes[at].id;
        size_t i = 0;
        while (i < procedure->step_count &&
               (!steps[i].purpose || strcmp(steps[i].purpose, id) != 0))
            i++;
        if (i == procedure->step_count)
            compile_error(building->compiler, node, "no step serves purpose %s", id);
    }
}

/* An extension that states premises of its own has only those. */
static void compile_premises(const Building *building, const Definition *definition)
{
    Compiler *compiler = building->compiler;
    TestCase *test = building->test;
    Scope scope = {.steps = building->procedure->steps,
                   .step_count = building->procedure->step_count};
    for (; definition && !test->premise_count;
         definition = extended_definition(compiler, definition)) {
        FOR_EACH_CHILD (node, definition->node) {
            if (!element_is(node, "premise"))
                continue;
            Premise premise = {compile_expression(compiler, node, "when", &scope),
                               element_text(compiler, node)};
            *ARENA_APPEND(compiler->arena, test->premises, test->premise_count) = premise;
        }
    }
}

TestCase *compile_test(Compiler *compiler, const Definition *definition, const StepList *list,
                       Procedure *procedure)
{
    TestCase *test = ARENA_NEW(compiler->arena, TestCase, 1);
    test->steps = ARENA_NEW(compiler->arena, TestStep, list->count);
    test->flow = list->flow;
    procedure->kind_name = "test";
    Building building = {compiler, list, procedure, test, procedure->info.purpose_count > 0};
    for (size_t i = 0; i < list->count && !compiler->failed; i++) {
        compile_test_step(&building, i);
        note_final_response(&building, i);
    }
    if (!compiler->failed)
        find_opener(&building, definition->node);
    if (!compiler->failed)
        check_purposes(&building, definition->node);
    compile_premises(&building, definition);
    return test;
}
