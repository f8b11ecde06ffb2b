/* Gathers the definitions of all files by name, then compiles those that are in force. */
#include "rules/compile_model.h"

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_finding.h"
#include "rules/compile_kind.h"
#include "rules/compile_message.h"
#include "rules/compile_procedure.h"
#include "rules/compile_time.h"

typedef struct {
    const Procedure **procedures, **tests;
    const Condition **capabilities;
    const Tolerance **tolerances;
    FindingRule *findings;
    ExchangeKind *kinds;
} Lists;

static void replace(Compiler *compiler, Definition *definition, xmlNode *node)
{
    if (document_of(node)->built_in || elements_equal(definition->node, node))
        return;
    if (definition->built_in && elements_equal(definition->built_in, node)) {
        definition->replaced = NULL;
        definition->file = NULL;
        return;
    }
    Definition *replaced = ARENA_NEW(compiler->arena, Definition, 1);
    *replaced = *definition;
    definition->replaced = replaced;
    definition->file = document_of(node)->name;
}

static void define(Compiler *compiler, xmlNode *node)
{
    const char *kind = element_is(node, "capability") ? "condition" : (const char *)node->name;
    bool has_id = element_attribute(node, "id");
    const char *name = required_attribute(compiler, node, has_id ? "id" : "name");
    Definition *definition = find_definition(compiler, kind, slice_of(name));
    if (!definition) {
        definition = add_definition(compiler, kind, slice_of(name));
        definition->file = document_of(node)->built_in ? NULL : document_of(node)->name;
        *ARENA_APPEND(compiler->arena, compiler->in_order, compiler->definition_count) = definition;
    } else if (!definition->node) {
        compile_error(compiler, node, "'%s' is a built-in fact and cannot be replaced", name);
    } else if (definition->node->doc == node->doc) {
        compile_error(compiler, node, "'%s' is already defined on line %ld", name,
                      xmlGetLineNo(definition->node));
    } else {
        replace(compiler, definition, node);
    }
    definition->node = node;
    if (document_of(node)->built_in)
        definition->built_in = node;
}

static void define_all(Compiler *compiler, xmlDoc *const *documents, size_t count, bool built_in)
{
    for (size_t i = 0; i < count; i++)
        FOR_EACH_CHILD (node, xmlDocGetRootElement(documents[i]))
            if (document_of(node)->built_in == built_in)
                define(compiler, node);
}

static void compile_definition(Compiler *compiler, Definition *definition, Lists *lists,
                               Model *model)
{
    Arena *arena = compiler->arena;
    xmlNode *node = definition->node;
    compiler->in_hand = node;
    if (element_is(node, "procedure")) {
        const Procedure *procedure = compile_procedure(compiler, definition);
        *ARENA_APPEND(arena, lists->procedures, model->procedure_count) = procedure;
    } else if (element_is(node, "test") && compiler->with_tests) {
        const Procedure *test = compile_procedure(compiler, definition);
        *ARENA_APPEND(arena, lists->tests, model->test_count) = test;
    } else if (element_is(node, "finding")) {
        FindingRule finding = compile_finding(compiler, definition);
        *ARENA_APPEND(arena, lists->findings, model->finding_count) = finding;
    } else if (element_is(node, "kind")) {
        ExchangeKind kind = compile_exchange_kind(compiler, node);
        *ARENA_APPEND(arena, lists->kinds, model->kind_count) = kind;
    } else if (element_is(node, "tolerance")) {
        const Tolerance *tolerance = compile_tolerance(compiler, definition);
        *ARENA_APPEND(arena, lists->tolerances, model->tolerance_count) = tolerance;
    } else if (element_is(node, "capability")) {
        const Condition *capability = compile_condition(compiler, definition);
        *ARENA_APPEND(arena, lists->capabilities, model->capability_count) = capability;
    } else if (element_is(node, "condition")) {
        compile_condition(compiler, definition);
    }
}

static void check_uncited_messages(Compiler *compiler)
{
    for (size_t i = 0; i < compiler->definition_count && !compiler->failed; i++) {
        const Definition *definition = compiler->in_order[i];
        if (element_is(definition->node, "message") && !definition->compiled)
            check_default_message(compiler, definition);
    }
}

bool compile_model(Compiler *compiler, xmlDoc *const *documents, size_t count, Model *model)
{
    define_facts(compiler);
    define_all(compiler, documents, count, true);
    define_all(compiler, documents, count, false);
    for (size_t i = 0; i < compiler->definition_count; i++)
        compiler->has_replacements |= compiler->in_order[i]->replaced != NULL;
    Lists lists = {0};
    for (size_t i = 0; i < compiler->definition_count && !compiler->failed; i++)
        compile_definition(compiler, compiler->in_order[i], &lists, model);
    compiler->in_hand = NULL;
    if (!compiler->lazy)
        check_uncited_messages(compiler);
    model->procedures = lists.procedures;
    model->tests = lists.tests;
    model->findings = lists.findings;
    model->kinds = lists.kinds;
    model->tolerances = lists.tolerances;
    model->capabilities = lists.capabilities;
    model->condition_count = compiler->condition_count;
    model->memo_size = compiler->memo_size;
    compiler->loaded = true;
    return !compiler->failed;
}
