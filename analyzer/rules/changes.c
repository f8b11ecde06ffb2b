/* Follows a user's change from the definition that it replaces to each row that rests on it. */
#include "rules/changes.h"

static bool attributes_equal(const xmlNode *a, const xmlNode *b)
{
    for (const xmlAttr *attribute = a->properties; attribute; attribute = attribute->next) {
        const char *name = (const char *)attribute->name;
        const char *other = element_attribute(b, name);
        if (!other || strcmp(element_attribute(a, name), other) != 0)
            return false;
    }
    return true;
}

/* The text of a <reading> or <limits> changes no verdict, so it does not count. */
bool elements_equal(xmlNode *a, xmlNode *b)
{
    if (!element_is(a, (const char *)b->name) || !attributes_equal(a, b) || !attributes_equal(b, a))
        return false;
    xmlNode *other = xmlFirstElementChild(b);
    FOR_EACH_CHILD (child, a) {
        if (!other || !elements_equal(child, other))
            return false;
        other = xmlNextElementSibling(other);
    }
    return !other;
}

const char *expression_changed_by(const Expression *expression)
{
    for (size_t i = 0; i < expression->count; i++)
        if (expression->terms[i].condition->changed_by)
            return expression->terms[i].condition->changed_by;
    return NULL;
}

static const char *delay_changed_by(const Delay *delay)
{
    const Tolerance *used[] = {delay->tolerance, delay->within.named, delay->not_before.named};
    for (size_t i = 0; i < COUNT_OF(used); i++)
        if (used[i] && used[i]->changed_by)
            return used[i]->changed_by;
    return NULL;
}

const char *row_changed_by(const Row *row)
{
    const char *file = row->requirement.changed_by;
    file = first_change(file, expression_changed_by(&row->when));
    file = first_change(file, expression_changed_by(&row->cause));
    file = first_change(file, expression_changed_by(&row->holds));
    return file || !row->delay ? file : delay_changed_by(row->delay);
}

const char *rows_changed_by(const Rows *rows)
{
    const char *file = NULL;
    for (size_t i = 0; i < rows->count && !file; i++)
        file = first_change(row_changed_by(&rows->items[i]),
                            rows_changed_by(&rows->items[i].children));
    return file;
}

const char *cite_change(Compiler *compiler, const char *source, const char *changed_by)
{
    return changed_by ? join(compiler, source, ", as changed by ", changed_by) : source;
}

void add_change(Compiler *compiler, ProcedureInfo *info, const char *file)
{
    for (size_t i = 0; i < info->changed_by_count; i++)
        if (info->changed_by[i] == file)
            return;
    if (file)
        *ARENA_APPEND(compiler->arena, info->changed_by, info->changed_by_count) = file;
}

static void add_changes_of_rows(Compiler *compiler, ProcedureInfo *info, const Rows *rows)
{
    for (size_t i = 0; i < rows->count; i++) {
        add_change(compiler, info, row_changed_by(&rows->items[i]));
        add_changes_of_rows(compiler, info, &rows->items[i].children);
    }
}

/* What a test case says of a step is cited by the check of its presence. */
static const char *test_step_changed_by(const TestStep *step)
{
    Delay times = {.within = step->window, .tolerance = step->tolerance};
    return first_change(
        delay_changed_by(&times),
        first_change(expression_changed_by(&step->premise), expression_changed_by(&step->unless)));
}

static void list_changes_of_test(Compiler *compiler, Procedure *procedure)
{
    const TestCase *test = procedure->test;
    for (size_t i = 0; i < test->premise_count; i++)
        add_change(compiler, &procedure->info, expression_changed_by(&test->premises[i].when));
    for (size_t i = 0; i < procedure->step_count; i++) {
        Requirement *presence = &procedure->steps[i].presence;
        const char *file = test_step_changed_by(&test->steps[i]);
        if (file && !presence->changed_by) {
            presence->changed_by = file;
            presence->source = cite_change(compiler, presence->source, file);
        }
    }
}

void list_changes(Compiler *compiler, Procedure *procedure)
{
    ProcedureInfo *info = &procedure->info;
    const Definition *kind = find_definition(compiler, "kind", slice_of(procedure->kind_name));
    add_change(compiler, info, kind ? definition_changed_by(kind) : NULL);
    if (procedure->test)
        list_changes_of_test(compiler, procedure);
    add_change(compiler, info, expression_changed_by(&procedure->applies));
    add_change(compiler, info, expression_changed_by(&procedure->refusal));
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        add_change(compiler, info, step->presence.changed_by);
        add_changes_of_rows(compiler, info, &step->default_rows);
        add_changes_of_rows(compiler, info, &step->rows);
    }
}
