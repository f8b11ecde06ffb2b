/* Compiles steps: at once which message each is, and its rows when they are first needed. */
#include "rules/compile_step.h"

#include <stdatomic.h>

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_message.h"
#include "rules/compile_row.h"
#include "rules/lint.h"

struct PendingRows {
    atomic_bool compiled;
    Compiler *compiler;
    const StepList *list;
};

int named_step(Compiler *compiler, const xmlNode *node, const char *attribute, const Scope *scope)
{
    const char *id = element_attribute(node, attribute);
    return id ? find_step(compiler, node, scope, slice_of(id)) : NO_STEP;
}

static int earlier_step(Compiler *compiler, const xmlNode *node, const Scope *scope,
                        const char *attribute, const Step *step, bool must_be_request)
{
    int index = named_step(compiler, node, attribute, scope);
    if (index != NO_STEP && (scope->steps[index].sender == step->sender ||
                             (scope->steps[index].status == 0) != must_be_request))
        compile_error(compiler, node, "%s must name a %s from the other side", attribute,
                      must_be_request ? "request" : "response");
    return index;
}

/* Methods are case-sensitive, and one in small letters is a slip rather than an extension. */
static bool is_method_token(Slice name)
{
    for (size_t i = 0; i < name.length; i++)
        if ((name.data[i] < 'A' || name.data[i] > 'Z') &&
            (!i || !strchr("0123456789-._", name.data[i])))
            return false;
    return name.length;
}

static void identify_message(Compiler *compiler, const xmlNode *node, const Scope *scope,
                             Step *step)
{
    Slice message = slice_trim(slice_of(required_attribute(compiler, node, "message")));
    uint64_t status = 0;
    step->label = arena_string(compiler->arena, message);
    step->answers = earlier_step(compiler, node, scope, "answers", step, true);
    step->acknowledges = earlier_step(compiler, node, scope, "acknowledges", step, false);
    if (!slice_to_u64(message, &status)) {
        step->method = sip_method_id(message);
        step->method_name = slice_of(step->label);
        bool acknowledges = step->method == METHOD_PRACK || step->method == METHOD_ACK;
        if (step->method == METHOD_OTHER && !is_method_token(message))
            compile_error(compiler, node, "expected a method or a status code, found '%s'",
                          step->label);
        if (step->answers != NO_STEP || acknowledges != (step->acknowledges != NO_STEP))
            compile_error(compiler, node,
                          "PRACK and ACK need acknowledges; other requests refer to no step");
    } else if (status < 100 || status > 699 || step->answers == NO_STEP ||
               step->acknowledges != NO_STEP) {
        compile_error(compiler, node, "a response needs a status of 100 to 699, and answers");
    } else {
        step->status = (unsigned)status;
        step->method = scope->steps[step->answers].method;
        step->method_name = scope->steps[step->answers].method_name;
        if (status >= 200)
            step->label = arena_printf(compiler->arena, "%s (%.*s)", step->label,
                                       SLICE_ARGS(step->method_name));
    }
}

static void compile_presence(Compiler *compiler, Scope scope, Step *step)
{
    const Expression *conditions[] = {&step->optional, &step->when, &step->cause, &step->match};
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        scope.changed_by = first_change(scope.changed_by, expression_changed_by(conditions[i]));
    for (size_t i = 0; i < scope.edit_count; i++)
        if (element_is(scope.edits[i]->node, "change") && !edit_names_a_row(scope.edits[i]))
            scope.changed_by = first_change(scope.edits[i]->scope.changed_by, scope.changed_by);
    scope.also = NULL;
    step->presence =
        requirement_in(compiler, &scope, step->label,
                       step->sender == PARTY_UE ? "sent by the UE" : "sent by the network");
}

static void compile_step(Compiler *compiler, const StepSource *source, Step *step)
{
    static const char *const senders[] = {"", "UE", "SS", NULL};
    const xmlNode *node = source->attributes;
    const Scope *scope = &source->scope;
    step->id = source->id;
    if (element_is(node, "action")) {
        step->label = element_text(compiler, source->node);
        return;
    }
    step->sender = (Party)attribute_choice(compiler, node, "from", senders, PARTY_UE);
    identify_message(compiler, node, scope, step);
    step->reliable = attribute_is_yes(node, "reliable");
    step->may_be_optional = element_attribute(node, "optional") != NULL;
    if (!attribute_is_yes(node, "optional"))
        step->optional = compile_expression(compiler, node, "optional", scope);
    step->when = compile_expression(compiler, node, "when", scope);
    step->cause = compile_expression(compiler, node, "cause", scope);
    step->match = compile_expression(compiler, node, "match", scope);
    compile_presence(compiler, *scope, step);
}

void compile_steps(Compiler *compiler, const StepList *list, Procedure *procedure)
{
    procedure->steps = ARENA_NEW(compiler->arena, Step, list->count);
    procedure->pending = ARENA_NEW(compiler->arena, struct PendingRows, 1);
    procedure->pending->compiler = compiler;
    procedure->pending->list = list;
    for (size_t i = 0; i < list->count && !compiler->failed; i++) {
        list->steps[i].scope.steps = procedure->steps;
        list->steps[i].scope.step_count = i;
        compile_step(compiler, &list->steps[i], &procedure->steps[i]);
        procedure->step_count++;
    }
}

/* Those of the edits that name no field. */
static Rows appended_rows(Compiler *compiler, const Scope *place)
{
    Rows rows = {0};
    for (size_t i = 0; i < place->edit_count; i++) {
        if (edit_names_a_row(place->edits[i]))
            continue;
        Scope scope = scope_of_edit(compiler, place->edits[i], place);
        rows = join_rows(compiler, rows, compile_rows(compiler, place->edits[i]->node, &scope));
    }
    return rows;
}

static void compile_step_rows(Compiler *compiler, const Procedure *procedure, size_t index)
{
    const StepSource *source = &procedure->pending->list->steps[index];
    Step *step = &procedure->steps[index];
    cite_default_message(compiler, source->attributes, &source->scope, step);
    Scope table = source->scope;
    /* Purposes do not say that the tester sends the very values of the procedure. */
    table.note |=
        source->run && step->sender != PARTY_UE && procedure->info.coverage == COVERAGE_PURPOSES;
    Rows written = compile_rows(compiler, source->node, &table);
    Rows appended = appended_rows(compiler, &source->scope);
    Rows own = join_rows(compiler, written, appended);
    /* The table of a procedure describes the tester's message; a live network's is no less one. */
    if (procedure->test && procedure->test->steps[index].stimulus && step->sender != PARTY_UE)
        procedure->test->steps[index].signs = source->run ? appended : own;
    Scope timed = source->timed_by ? scope_of_edit(compiler, source->timed_by, &source->scope)
                                   : source->scope;
    step->rows = join_rows(compiler, own, compile_step_delay(compiler, source->attributes, &timed));
    if (!compiler->lazy && !compiler->failed)
        lint_step(compiler, source->attributes, procedure, step);
}

void procedure_compile_rows(const Procedure *procedure)
{
    struct PendingRows *pending = procedure->pending;
    Compiler *compiler = pending->compiler;
    if (atomic_load(&pending->compiled))
        return;
    pthread_mutex_lock(&compiler->lock);
    for (size_t i = 0; i < procedure->step_count && !atomic_load(&pending->compiled); i++)
        if (procedure->steps[i].sender != PARTY_NONE && !compiler->failed)
            compile_step_rows(compiler, procedure, i);
    atomic_store(&pending->compiled, true);
    pthread_mutex_unlock(&compiler->lock);
}
