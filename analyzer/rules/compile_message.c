/* Compiles a default message for the conditions that a step cites. */
#include "rules/compile_message.h"

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_row.h"
#include "rules/dependence.h"
#include "rules/edit.h"

static bool lists_word(const char *list, Slice word)
{
    for (Slice rest = slice_trim(slice_of(list)); rest.length;)
        if (slice_equal(slice_next_word(&rest), word))
            return true;
    return false;
}

/* A condition holds if the step cites it or the situation shows it: the tables' own lists are not
 * complete. One that describes the test set-up, such as IPsec, is not proven by being cited. */
static void compile_legend(Compiler *compiler, const xmlNode *node, const char *cited,
                           const Scope *scope, Condition *condition)
{
    *condition = (Condition){.kind = CONDITION_FALSE,
                             .name = required_attribute(compiler, node, "name"),
                             .text = required_attribute(compiler, node, "text"),
                             .when = compile_expression(compiler, node, "when", scope)};
    if ((lists_word(cited, slice_of(condition->name)) && !attribute_is_yes(node, "needs-proof")) ||
        (condition->when.text && !condition->when.count))
        condition->kind = CONDITION_TRUE;
    else if (condition->when.count && !expression_never_holds(&condition->when))
        condition->kind = CONDITION_ALIAS;
    condition->changed_by = expression_changed_by(&condition->when);
    find_dependence(condition);
    const Term *term = condition->when.terms;
    if (condition->kind == CONDITION_ALIAS && condition->when.count == 1 && !term->negated &&
        !term->assumed)
        condition->memo = term->memo;
    word_condition(compiler, condition);
}

static void check_cited(Compiler *compiler, const xmlNode *step, const char *cited,
                        const Scope *scope)
{
    for (Slice rest = slice_trim(slice_of(cited)); rest.length;) {
        Slice name = slice_next_word(&rest);
        size_t i = 0;
        while (i < scope->legend_count && !slice_equal(slice_of(scope->legend[i].name), name))
            i++;
        if (i == scope->legend_count)
            compile_error(compiler, step, "the default message has no condition '%.*s'",
                          SLICE_ARGS(name));
    }
}

/* `place` is the scope of the step. */
static Rows compile_instance(Compiler *compiler, const Definition *definition, const xmlNode *step,
                             const Scope *place)
{
    xmlNode *message = definition->node;
    const char *cited = element_attribute(step, "conditions");
    const char *sender = element_attribute(step, "from");
    Condition *legend = ARENA_NEW(compiler->arena, Condition, xmlChildElementCount(message) + 2);
    legend[0] = (Condition){.kind = CONDITION_FALSE, .name = "UE", .text = "the UE sends it"};
    legend[1] = (Condition){.kind = CONDITION_FALSE, .name = "SS", .text = "the network sends it"};
    legend[lists_word(sender, SLICE("SS"))].kind = CONDITION_TRUE;
    Scope outer = *place;
    outer.legend = legend;
    outer.legend_count = 2;
    outer.except = element_attribute(step, "except");
    Scope scope = inherit_scope(compiler, message, &outer);
    FOR_EACH_CHILD (node, message) {
        if (element_is(node, "legend")) {
            compile_legend(compiler, node, cited, &scope, &legend[scope.legend_count]);
            scope.legend_count++;
        }
    }
    /* A user's copy of an earlier release lacks the conditions that later steps cite. */
    if (!definition_changed_by(definition) || !document_of(step)->built_in)
        check_cited(compiler, step, cited, &scope);
    return compile_shared_rows(compiler, definition, &scope);
}

void check_default_message(Compiler *compiler, const Definition *message)
{
    compile_instance(compiler, message, message->node, &(Scope){.prefix = "", .source = ""});
}

static bool edits_rows(const Scope *scope)
{
    for (size_t i = 0; i < scope->edit_count; i++)
        if (edit_names_a_row(scope->edits[i]))
            return true;
    return false;
}

/* Steps that cite a message alike share its rows. */
static Rows shared_instance(Compiler *compiler, const Definition *message, const xmlNode *node,
                            const Step *step)
{
    const char *except = element_attribute(node, "except");
    Slice key = slice_of(join(compiler, step->sender == PARTY_UE ? "UE " : "SS ",
                              step->default_message, except ? except : ""));
    Definition *instance = find_definition(compiler, "instance", key);
    if (!instance) {
        Rows *rows = ARENA_NEW(compiler->arena, Rows, 1);
        *rows = compile_instance(compiler, message, node, &(Scope){.prefix = "", .source = ""});
        instance = add_definition(compiler, "instance", key);
        instance->compiled = rows;
    }
    return *(Rows *)instance->compiled;
}

void cite_default_message(Compiler *compiler, const xmlNode *node, const Scope *scope, Step *step)
{
    const char *id = element_attribute(node, "default");
    if (!id)
        return;
    const char *cited = element_attribute(node, "conditions");
    step->default_message = cited ? join(compiler, id, " with ", cited) : id;
    Definition *message = find_definition(compiler, "message", slice_of(id));
    if (!message) {
        compile_error(compiler, node, "there is no default message '%s'", id);
        return;
    }
    message->compiled = step;
    Scope edited = {.prefix = "",
                    .source = "",
                    .steps = scope->steps,
                    .step_count = scope->step_count,
                    .id_prefix = scope->id_prefix,
                    .step_id = scope->step_id,
                    .edits = scope->edits,
                    .edit_count = scope->edit_count};
    step->default_rows = edits_rows(scope) ? compile_instance(compiler, message, node, &edited)
                                           : shared_instance(compiler, message, node, step);
}
