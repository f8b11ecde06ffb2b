/* Puts the purposes, premises and flow of a test case into words. */
#include "rules/describe_test.h"

void describe_test_heading(const Procedure *procedure, Buffer *out)
{
    const TestCase *test = procedure->test;
    for (size_t i = 0; i < procedure->info.purpose_count; i++)
        buffer_printf(out, "Purpose %s: %s\n", procedure->info.purposes[i].id,
                      procedure->info.purposes[i].text);
    for (size_t i = 0; i < test->premise_count; i++) {
        const Premise *premise = &test->premises[i];
        buffer_printf(out, "Premise: %s  | %s%s\n", premise->text,
                      premise->when.text ? "shown by " : "no trace shows it",
                      premise->when.text ? premise->when.text : "");
    }
    buffer_printf(out, "A run starts with step %s", procedure->steps[test->stimulus].id);
}

static void add_groups(const Flow *flow, size_t index, Buffer *out)
{
    for (size_t i = 0; i < flow->child_count; i++) {
        const Flow *child = &flow->children[i];
        if (index < child->first || index >= child->end)
            continue;
        if (flow->kind == FLOW_EITHER)
            buffer_printf(out, "  | option %zu of %zu", i + 1, flow->child_count);
        else if (flow->kind != FLOW_SEQUENCE)
            buffer_add_string(out, flow->kind == FLOW_REPEAT ? "  | may repeat" : "  | any order");
        add_groups(child, index, out);
    }
}

void describe_test_step(const Procedure *procedure, size_t index, Buffer *out)
{
    const TestStep *step = &procedure->test->steps[index];
    if (step->never)
        buffer_printf(out, "  | %s", procedure->steps[index].presence.expected);
    add_groups(&procedure->test->flow, index, out);
    if (step->dialog == DIALOG_OF_STEP)
        buffer_printf(out, "  | dialog of step %s", procedure->steps[step->dialog_step].id);
    else if (step->dialog != DIALOG_SAME && !(step->opens_test && step->dialog == DIALOG_NEW))
        buffer_add_string(out, step->dialog == DIALOG_NEW ? "  | new dialog" : "  | any dialog");
    if (procedure->steps[index].match.count)
        buffer_printf(out, "  | the one with %s", procedure->steps[index].match.text);
    if (step->stimulus)
        buffer_add_string(out, "  | stimulus");
    if (step->purpose)
        buffer_printf(out, "  | purpose %s", step->purpose);
}
