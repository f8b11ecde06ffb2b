/* Writes the text of `rules list` and `rules show`. */
#include "rules/describe.h"

#include <stdlib.h>

#include "base/memory.h"
#include "rules/describe_test.h"

enum { GLOSSARY_LIMIT = 64 * 1024 };

const char *const coverage_words[] = {"complete", "partly inferred",
                                      "steps and default messages only", "test purposes only"};
const char *const mark_words[] = {"seen", "inferred", "recalled", "unknown"};

static int by_id(const void *a, const void *b)
{
    return strverscmp((*(const Procedure *const *)a)->info.id,
                      (*(const Procedure *const *)b)->info.id);
}

static void add_list(const Procedure *const *procedures, size_t count, Buffer *out)
{
    const Procedure **sorted = memory_zeroed(count + 1, sizeof(Procedure *));
    for (size_t i = 0; i < count; i++)
        sorted[i] = procedures[i];
    qsort(sorted, count, sizeof(Procedure *), by_id);
    for (size_t i = 0; i < count; i++) {
        const ProcedureInfo *info = &sorted[i]->info;
        buffer_printf(out, "%-11s %-12s %-64s %s\n", info->id, info->spec, info->title,
                      coverage_words[info->coverage]);
    }
    free(sorted);
}

void rule_set_describe(const RuleSet *rules, Buffer *out)
{
    const Model *model = rule_set_model(rules);
    buffer_printf(out, "%-11s %-12s %-64s %s\n", "ID", "SPEC", "TITLE", "COVERAGE");
    add_list(model->procedures, model->procedure_count, out);
    if (model->test_count)
        buffer_add_string(out, "\nTest cases, for --test:\n");
    add_list(model->tests, model->test_count, out);
}

static void add_expression(Buffer *out, const char *lead, const Expression *expression)
{
    if (expression->count)
        buffer_printf(out, "%s%s", lead, expression->text);
}

static void add_in_words(Buffer *out, const Expression *expression)
{
    for (size_t i = 0; i < expression->count; i++) {
        const Term *term = &expression->terms[i];
        buffer_printf(out, term->negated ? "not (%s)" : "%s", term->condition->text);
        if (i + 1 < expression->count)
            buffer_add_string(out, term->ends_clause ? "; " : ", or ");
    }
}

static void add_rows(Buffer *out, const Rows *rows, int indent);

static void add_row(Buffer *out, const Row *row, int indent)
{

    const Requirement *requirement = &row->requirement;
    if (row->kind == ROW_GROUP)
        buffer_printf(out, "%*sgroup", indent, "");
    else
        buffer_printf(out, "%*s%-*s %s", indent, "", indent < 44 ? 44 - indent : 0,
                      requirement->field, requirement->expected);
    add_expression(out, "  | if ", &row->when);
    add_expression(out, "  | given ", &row->cause);
    if (row->kind == ROW_UNCHECKED)
        buffer_printf(out, "  | not checked: %s", row->reason);
    else if (row->kind != ROW_GROUP && row->note_reason)
        buffer_add_string(out, "  | only a note");
    if (requirement->mark != MARK_SEEN)
        buffer_printf(out, "  | %s", mark_words[requirement->mark]);
    Slice note = slice_find(slice_of(requirement->source), SLICE(", note "));
    if (note.data)
        buffer_printf(out, "  | %s", note.data + 2);
    if (requirement->changed_by)
        buffer_printf(out, "  | changed by %s", requirement->changed_by);
    buffer_add_char(out, '\n');
    if (row->kind != ROW_ANY)
        add_rows(out, &row->children, indent + (row->kind == ROW_GROUP ? 2 : 0));
}

static void add_rows(Buffer *out, const Rows *rows, int indent)
{
    for (size_t i = 0; i < rows->count; i++)
        add_row(out, &rows->items[i], indent);
}

static void add_step_line(Buffer *out, const Procedure *procedure, size_t index)
{
    const Step *step = &procedure->steps[index];
    static const char *const arrows[] = {"", "UE --> SS", "UE <-- SS"};
    buffer_printf(out, "%-4s %-10s %s", step->id, arrows[step->sender], step->label);
    buffer_add_string(out, step->may_be_optional ? "  | optional" : "");
    add_expression(out, " if ", &step->optional);
    add_expression(out, "  | if ", &step->when);
    add_expression(out, "  | given ", &step->cause);
    if (procedure->test)
        describe_test_step(procedure, index, out);
    buffer_add_char(out, '\n');
}

static void add_meanings(Buffer *out, size_t start, const Expression *expression)
{
    for (size_t i = 0; i < expression->count; i++) {
        const Condition *condition = expression->terms[i].condition;
        if (condition->kind == CONDITION_AT)
            add_meanings(out, start, &condition->when);
        size_t before = out->length;
        buffer_printf(out, "    %-40s %s\n", condition->name, condition->text);
        Slice all = buffer_slice(out);
        if (!condition->name[0] ||
            slice_find(slice_skip(slice_take(all, before), start), slice_skip(all, before)).data)
            buffer_truncate(out, before);
    }
}

static void add_meanings_of_rows(Buffer *out, size_t start, const Rows *rows)
{
    for (size_t i = 0; i < rows->count && out->length - start < GLOSSARY_LIMIT; i++) {
        add_meanings(out, start, &rows->items[i].when);
        add_meanings(out, start, &rows->items[i].cause);
        add_meanings_of_rows(out, start, &rows->items[i].children);
    }
}

/* What the names in a step's conditions mean, each once. */
static void add_glossary(Buffer *out, const Step *step)
{
    size_t before = out->length;
    buffer_add_string(out, "  Conditions:\n");
    size_t start = out->length;
    add_meanings(out, start, &step->when);
    add_meanings(out, start, &step->cause);
    add_meanings(out, start, &step->optional);
    add_meanings_of_rows(out, start, &step->default_rows);
    add_meanings_of_rows(out, start, &step->rows);
    if (out->length == start)
        buffer_truncate(out, before);
}

void procedure_describe(const Procedure *procedure, Buffer *out)
{
    const ProcedureInfo *info = &procedure->info;
    procedure_compile_rows(procedure);
    buffer_printf(out, "%s %s: %s\nCoverage: %s%s%s\n", info->spec, info->id, info->title,
                  coverage_words[info->coverage], info->limits ? ". " : "",
                  info->limits ? info->limits : "");
    for (size_t i = 0; i < info->changed_by_count; i++)
        buffer_printf(out, "Changed by: %s\n", info->changed_by[i]);
    if (procedure->test)
        describe_test_heading(procedure, out);
    else
        buffer_add_string(out, procedure->automatic ? "Chosen if: " : "Chosen only by --procedure");
    if (procedure->automatic)
        add_in_words(out, &procedure->applies);
    buffer_add_string(out, "\n\nStep Direction  Message\n");
    for (size_t i = 0; i < procedure->step_count; i++)
        add_step_line(out, procedure, i);
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        if (step->sender == PARTY_NONE || (!step->default_message && !step->rows.count))
            continue;
        buffer_printf(out, "\nStep %s, %s from the %s\n", step->id, step->label,
                      step->sender == PARTY_UE ? "UE" : "SS");
        if (step->default_message)
            buffer_printf(out, "  Default message %s:\n", step->default_message);
        add_rows(out, &step->default_rows, 4);
        if (step->rows.count)
            buffer_add_string(out, "  The step's own table:\n");
        add_rows(out, &step->rows, 4);
        add_glossary(out, step);
    }
    buffer_add_string(
        out,
        "\nAfter \"if\", a blank is and, | is or, ! is not, and @ names another step or message.\n"
        "After \"given\" stands what the network must have done for it to be asked of the UE.\n");
    for (size_t i = 0; i < info->reading_count; i++)
        buffer_printf(out, "%s- %s\n", i ? "" : "\nReadings:\n", info->readings[i]);
}
