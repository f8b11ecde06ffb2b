/* The rules as text for people: `rules list`, `rules show` and the manual's catalogue. */
#include <stdlib.h>

#include "base/memory.h"
#include "rules/model.h"

enum { GLOSSARY_LIMIT = 64 * 1024 };

static const char *const coverage_words[] = {
    "complete", "partly inferred", "steps and default messages only", "test purposes only"};
static const char *const mark_words[] = {"seen", "inferred", "recalled", "unknown"};

static int by_id(const void *a, const void *b)
{
    return strverscmp((*(const Procedure *const *)a)->info.id,
                      (*(const Procedure *const *)b)->info.id);
}

void rule_set_describe(const RuleSet *rules, Buffer *out)
{
    const Model *model = rule_set_model(rules);
    const Procedure **sorted = memory_zeroed(model->procedure_count, sizeof(Procedure *));
    memcpy(sorted, model->procedures, model->procedure_count * sizeof(Procedure *));
    qsort(sorted, model->procedure_count, sizeof(Procedure *), by_id);
    buffer_printf(out, "%-11s %-12s %-64s %s\n", "ID", "SPEC", "TITLE", "COVERAGE");
    for (size_t i = 0; i < model->procedure_count; i++) {
        const ProcedureInfo *info = &sorted[i]->info;
        buffer_printf(out, "%-11s %-12s %-64s %s\n", info->id, info->spec, info->title,
                      coverage_words[info->coverage]);
    }
    free(sorted);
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
    buffer_add_char(out, '\n');
    if (row->kind != ROW_ANY)
        add_rows(out, &row->children, indent + (row->kind == ROW_GROUP ? 2 : 0));
}

static void add_rows(Buffer *out, const Rows *rows, int indent)
{
    for (size_t i = 0; i < rows->count; i++)
        add_row(out, &rows->items[i], indent);
}

static void add_step_line(Buffer *out, const Step *step)
{
    static const char *const arrows[] = {"", "UE --> SS", "UE <-- SS"};
    buffer_printf(out, "%-4s %-10s %s", step->id, arrows[step->sender], step->label);
    buffer_add_string(out, step->may_be_optional ? "  | optional" : "");
    add_expression(out, " if ", &step->optional);
    add_expression(out, "  | if ", &step->when);
    add_expression(out, "  | given ", &step->cause);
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
    buffer_add_string(out, procedure->automatic ? "Chosen if: " : "Chosen only by --procedure");
    if (procedure->automatic)
        add_in_words(out, &procedure->applies);
    buffer_add_string(out, "\n\nStep Direction  Message\n");
    for (size_t i = 0; i < procedure->step_count; i++)
        add_step_line(out, &procedure->steps[i]);
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        if (step->sender == PARTY_NONE)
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

static void add_cell(Buffer *out, const char *text)
{
    buffer_add_char(out, ' ');
    for (; text && *text; text++) {
        if (strchr("|<*_", *text))
            buffer_add_char(out, '\\');
        buffer_add_char(out, *text);
    }
    buffer_add_string(out, " |");
}

static void add_table_row(Buffer *out, const char *id, const char *const *cells, size_t count)
{
    buffer_printf(out, "| `%s` |", id);
    for (size_t i = 0; i < count; i++)
        add_cell(out, cells[i]);
    buffer_add_char(out, '\n');
}

static void add_procedures(const Model *model, Buffer *out)
{
    buffer_add_string(out, "## Procedures\n\n| Id | Spec | Title | Coverage | What is not known "
                           "|\n|---|---|---|---|---|\n");
    for (size_t i = 0; i < model->procedure_count; i++) {
        const ProcedureInfo *info = &model->procedures[i]->info;
        const char *cells[] = {info->spec, info->title, coverage_words[info->coverage],
                               info->limits};
        add_table_row(out, info->id, cells, COUNT_OF(cells));
    }
    buffer_add_string(out, "\n## Readings of the tables\n\n| Id | Reading |\n|---|---|\n");
    for (size_t i = 0; i < model->procedure_count; i++) {
        const ProcedureInfo *info = &model->procedures[i]->info;
        for (size_t j = 0; j < info->reading_count; j++)
            add_table_row(out, info->id, &info->readings[j], 1);
    }
}

static void add_findings(const Model *model, Buffer *out)
{
    static const char *const senders[] = {"", "UE", "network", "sender"};
    static const char *const receivers[] = {"", "network", "UE", "receiver"};
    buffer_add_string(out, "\n## Findings\n\n| Id | Finding | Source | Mark | At fault | Profile "
                           "|\n|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < model->finding_count; i++) {
        const FindingRule *finding = &model->findings[i];
        const char *cells[] = {finding->text, finding->source, mark_words[finding->mark],
                               (finding->blames_peer ? receivers : senders)[finding->sender],
                               finding->profile};
        add_table_row(out, finding->id, cells, COUNT_OF(cells));
    }
}

void rule_set_describe_markdown(const RuleSet *rules, Buffer *out)
{
    const Model *model = rule_set_model(rules);
    buffer_add_string(out, "# Procedures and findings\n\nGenerated from the rules by `sipverdict "
                           "rules list --markdown`.\n\n");
    add_procedures(model, out);
    buffer_add_string(out, "\n## Capabilities\n\nDeclare them with `--set NAME=yes` or `no`, or in "
                           "an `--ics` file.\n\n"
                           "| Name | Meaning | If not declared |\n|---|---|---|\n");
    for (size_t i = 0; i < model->capability_count; i++) {
        const Condition *capability = model->capabilities[i];
        const char *cells[] = {capability->text, capability->when.count
                                                     ? "read from the trace"
                                                     : "its rows are not checked"};
        add_table_row(out, capability->name, cells, COUNT_OF(cells));
    }
    add_findings(model, out);
}
