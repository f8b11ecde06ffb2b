/* Writes the tables of docs/procedures.md. */
#include "rules/markdown.h"

#include "rules/describe.h"
#include "rules/test_case.h"
#include "rules/time_text.h"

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
}

static void add_readings(const Procedure *const *procedures, size_t count, Buffer *out)
{
    for (size_t i = 0; i < count; i++) {
        const ProcedureInfo *info = &procedures[i]->info;
        for (size_t j = 0; j < info->reading_count; j++)
            add_table_row(out, info->id, &info->readings[j], 1);
    }
}

static void add_test(const Procedure *procedure, Buffer *out)
{
    const ProcedureInfo *info = &procedure->info;
    Buffer premises = {0};
    bool shown = true;
    for (size_t i = 0; i < procedure->test->premise_count; i++) {
        buffer_printf(&premises, "%s%s", i ? " " : "", procedure->test->premises[i].text);
        shown &= procedure->test->premises[i].when.text != NULL;
    }
    const char *cells[] = {info->title, coverage_words[info->coverage],
                           buffer_slice(&premises).data, shown ? "yes" : "no"};
    add_table_row(out, info->id, cells, COUNT_OF(cells));
    buffer_free(&premises);
}

static void add_tests(const Model *model, Buffer *out)
{
    buffer_add_string(out, "\n## Test cases\n\n| Id | Title | Coverage | Premises | Found by "
                           "`--test all` |\n|---|---|---|---|---|\n");
    for (size_t i = 0; i < model->test_count; i++)
        add_test(model->tests[i], out);
    buffer_add_string(out,
                      "\n## Tolerances\n\nThese times are not the standard's. Set one with "
                      "`--tolerance NAME=TIME`.\n\n| Name | Time | Meaning |\n|---|---|---|\n");
    Arena arena = {0};
    for (size_t i = 0; i < model->tolerance_count; i++) {
        const Tolerance *tolerance = model->tolerances[i];
        const char *cells[] = {time_text(&arena, tolerance->time), tolerance->text};
        add_table_row(out, tolerance->name, cells, COUNT_OF(cells));
    }
    arena_free(&arena);
    buffer_add_string(out, "\n## Readings of the tables\n\n| Id | Reading |\n|---|---|\n");
    add_readings(model->procedures, model->procedure_count, out);
    add_readings(model->tests, model->test_count, out);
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
    buffer_add_string(
        out, "# Procedures, test cases and findings\n\nGenerated from the rules by `sipverdict "
             "rules list --markdown`.\n\n");
    add_procedures(model, out);
    add_tests(model, out);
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
