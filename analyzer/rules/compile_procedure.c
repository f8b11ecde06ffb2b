/* Compiles a procedure or test case, with what it takes over from the one that it extends. */
#include "rules/compile_procedure.h"

#include <stdlib.h>

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_step.h"
#include "rules/compile_test.h"

static void compile_applies(Compiler *compiler, const xmlNode *node, const Scope *scope,
                            Procedure *procedure)
{
    static const char *const directions[] = {"terminating", "originating", NULL};
    static const char *const answers[] = {"no", "yes", NULL};
    const char *priority = element_attribute(node, "priority");
    const char *kind = element_attribute(node, "kind");
    procedure->kind_name =
        kind ? arena_string(compiler->arena, slice_trim(slice_of(kind))) : "call";
    procedure->originating = attribute_choice(compiler, node, "direction", directions, 1);
    procedure->automatic = attribute_choice(compiler, node, "automatic", answers, 1);
    procedure->applies = compile_expression(compiler, node, "when", scope);
    procedure->if_lost = compile_expression(compiler, node, "if-lost", scope);
    procedure->refusal = compile_expression(compiler, node, "refusal", scope);
    procedure->priority = priority ? strtol(priority, NULL, 10) : 0;
}

static void declare_purpose(Compiler *compiler, const xmlNode *node, ProcedureInfo *info)
{
    Purpose purpose = {required_attribute(compiler, node, "id"), element_text(compiler, node)};
    size_t i = 0;
    while (i < info->purpose_count && strcmp(info->purposes[i].id, purpose.id) != 0)
        i++;
    if (i == info->purpose_count)
        *ARENA_APPEND(compiler->arena, info->purposes, info->purpose_count) = purpose;
    info->purposes[i] = purpose;
}

static void compile_part(Compiler *compiler, const xmlNode *node, Procedure *procedure)
{
    ProcedureInfo *info = &procedure->info;
    Scope scope = {.prefix = "", .source = ""};
    if (element_is(node, "applies")) {
        compile_applies(compiler, node, &scope, procedure);
    } else if (element_is(node, "limits")) {
        info->limits = element_text(compiler, node);
    } else if (element_is(node, "reading")) {
        const char *text = element_text(compiler, node);
        *ARENA_APPEND(compiler->arena, info->readings, info->reading_count) = text;
    } else if (element_is(node, "remark")) {
        Remark remark = {compile_expression(compiler, node, "when", &scope),
                         element_text(compiler, node)};
        *ARENA_APPEND(compiler->arena, procedure->remarks, procedure->remark_count) = remark;
    } else if (element_is(node, "purpose")) {
        declare_purpose(compiler, node, info);
    }
}

/* The steps have been listed, so no definition extends itself. */
static void compile_heading(Compiler *compiler, const Definition *definition, Procedure *procedure)
{
    static const char *const coverages[] = {"complete", "partial", "steps", "purposes", NULL};
    ProcedureInfo *info = &procedure->info;
    xmlNode *node = definition->node;
    const Definition *base = extended_definition(compiler, definition);
    if (base)
        compile_heading(compiler, base, procedure);
    add_change(compiler, info, base ? definition->file : definition_changed_by(definition));
    info->id = required_attribute(compiler, node, "id");
    info->spec = required_attribute(compiler, node, "spec");
    info->title = required_attribute(compiler, node, "title");
    info->file = definition->file;
    info->coverage =
        (Coverage)attribute_choice(compiler, node, "coverage", coverages, (int)info->coverage);
    if (element_attribute(node, "refusal"))
        procedure->refusal = compile_expression(compiler, node, "refusal", &(Scope){0});
    FOR_EACH_CHILD (child, node)
        if (!compiler->failed)
            compile_part(compiler, child, procedure);
}

static const char **list_words(Compiler *compiler, const xmlNode *node, const char *attribute,
                               size_t *count)
{
    const Slice *words = split_words(compiler, element_attribute(node, attribute), count);
    const char **list = ARENA_NEW(compiler->arena, const char *, *count);
    for (size_t i = 0; i < *count; i++)
        list[i] = arena_string(compiler->arena, words[i]);
    return list;
}

static void list_replaced(Compiler *compiler, const xmlNode *node, ProcedureInfo *info)
{
    info->replaces = list_words(compiler, node, "replaces", &info->replaces_count);
    info->renumbers = list_words(compiler, node, "renumbers", &info->renumbers_count);
}

static void check_limits(Compiler *compiler, const xmlNode *node, ProcedureInfo *info)
{
    if (info->coverage == COVERAGE_PURPOSES)
        info->limits = join(compiler,
                            "The rules were written from the test purposes of the standard, "
                            "without its step table; the step numbers are not the standard's.",
                            info->limits ? " " : "", info->limits ? info->limits : "");
    if (info->coverage != COVERAGE_COMPLETE && !info->limits)
        compile_error(compiler, node, "expected <limits> that say what is not known of it");
}

static void find_first_step(Compiler *compiler, const xmlNode *node, Procedure *procedure)
{
    if (!procedure->kind_name)
        compile_error(compiler, node, "expected <applies>, or the attribute extends");
    for (size_t i = 0; i < procedure->step_count; i++) {
        const Step *step = &procedure->steps[i];
        if (step->sender == PARTY_NONE || step->status || step->may_be_optional)
            continue;
        if ((step->sender == PARTY_UE) != procedure->originating)
            compile_error(compiler, node, "step %s begins it, which does not fit its direction",
                          step->id);
        procedure->first_step = i;
        return;
    }
    compile_error(compiler, node, "expected a step with a request that is not optional");
}

static void check_rows_now(Compiler *compiler, const StepList *list, Procedure *procedure)
{
    procedure_compile_rows(procedure);
    for (size_t i = 0; i < list->edit_count && !compiler->failed; i++)
        check_edit_was_used(compiler, list->edits[i], procedure);
    if (!compiler->failed)
        list_changes(compiler, procedure);
}

const Procedure *compile_procedure(Compiler *compiler, Definition *definition)
{
    xmlNode *node = definition->node;
    Procedure *procedure = ARENA_NEW(compiler->arena, Procedure, 1);
    const StepList *list = list_steps(compiler, definition);
    if (!compiler->failed)
        compile_heading(compiler, definition, procedure);
    compile_steps(compiler, list, procedure);
    if (compiler->failed)
        return procedure;
    list_replaced(compiler, node, &procedure->info);
    check_limits(compiler, node, &procedure->info);
    if (element_is(node, "test")) {
        procedure->test = compile_test(compiler, definition, list, procedure);
    } else {
        refuse_test_attributes(compiler, list);
        find_first_step(compiler, node, procedure);
    }
    if (!compiler->lazy)
        check_rows_now(compiler, list, procedure);
    return procedure;
}
