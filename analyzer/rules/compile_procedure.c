/* Procedures with their steps, the default messages that steps cite, and findings. */
#include <stdatomic.h>
#include <stdlib.h>

#include "rules/compiler.h"
#include "rules/limits.h"

typedef struct {
    xmlNode *node; /* NULL for an action */
    Scope scope;
} PendingStep;

struct PendingRows {
    atomic_bool compiled;
    Compiler *compiler;
    PendingStep *steps;
};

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

Rows compile_default_message(Compiler *compiler, xmlNode *message, const xmlNode *step)
{
    const char *cited = element_attribute(step, "conditions");
    const char *sender = element_attribute(step, "from");
    Condition *legend = ARENA_NEW(compiler->arena, Condition, xmlChildElementCount(message) + 2);
    legend[0] = (Condition){.kind = CONDITION_FALSE, .name = "UE", .text = "the UE sends it"};
    legend[1] = (Condition){.kind = CONDITION_FALSE, .name = "SS", .text = "the network sends it"};
    legend[lists_word(sender, SLICE("SS"))].kind = CONDITION_TRUE;
    Scope outer = {.prefix = "",
                   .source = "",
                   .legend = legend,
                   .legend_count = 2,
                   .except = element_attribute(step, "except")};
    Scope scope = inherit_scope(compiler, message, &outer);
    FOR_EACH_CHILD (node, message) {
        if (element_is(node, "legend")) {
            compile_legend(compiler, node, cited, &scope, &legend[scope.legend_count]);
            scope.legend_count++;
        }
    }
    check_cited(compiler, step, cited, &scope);
    return compile_rows(compiler, message, &scope);
}

/* Steps that cite a message alike share its rows. */
static void cite_default(Compiler *compiler, const xmlNode *node, Step *step)
{
    const char *id = element_attribute(node, "default");
    if (!id)
        return;
    const char *cited = element_attribute(node, "conditions");
    const char *except = element_attribute(node, "except");
    step->default_message = cited ? join(compiler, id, " with ", cited) : id;
    Definition *message = find_definition(compiler, "message", slice_of(id));
    if (!message) {
        compile_error(compiler, node, "there is no default message '%s'", id);
        return;
    }
    Slice key = slice_of(join(compiler, step->sender == PARTY_UE ? "UE " : "SS ",
                              step->default_message, except ? except : ""));
    Definition *instance = find_definition(compiler, "instance", key);
    if (!instance) {
        Rows *rows = ARENA_NEW(compiler->arena, Rows, 1);
        *rows = compile_default_message(compiler, message->node, node);
        instance = add_definition(compiler, "instance", key);
        message->compiled = instance->compiled = rows;
    }
    step->default_rows = *(Rows *)instance->compiled;
}

static int earlier_step(Compiler *compiler, const xmlNode *node, const Scope *scope,
                        const char *attribute, const Step *step, bool must_be_request)
{
    const char *id = element_attribute(node, attribute);
    int index = id ? find_step(compiler, node, scope, slice_of(id)) : NO_STEP;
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

static void compile_step(Compiler *compiler, xmlNode *node, const Scope *outer, Step *step,
                         PendingStep *pending)
{
    static const char *const senders[] = {"", "UE", "SS", NULL};
    step->id = required_attribute(compiler, node, "id");
    for (size_t i = 0; i < outer->step_count; i++)
        if (strcmp(outer->steps[i].id, step->id) == 0)
            compile_error(compiler, node, "there is already a step '%s'", step->id);
    if (element_is(node, "action")) {
        step->label = element_text(compiler, node);
        return;
    }
    Scope numbered = *outer;
    numbered.source = join(compiler, outer->source, " step ", step->id);
    Scope scope = inherit_scope(compiler, node, &numbered);
    step->sender = (Party)attribute_choice(compiler, node, "from", senders, PARTY_UE);
    identify_message(compiler, node, &scope, step);
    step->reliable = attribute_is_yes(node, "reliable");
    step->may_be_optional = element_attribute(node, "optional") != NULL;
    if (!attribute_is_yes(node, "optional"))
        step->optional = compile_expression(compiler, node, "optional", &scope);
    step->when = compile_expression(compiler, node, "when", &scope);
    step->cause = compile_expression(compiler, node, "cause", &scope);
    step->match = compile_expression(compiler, node, "match", &scope);
    step->presence = (Requirement){
        step->label, step->sender == PARTY_UE ? "sent by the UE" : "sent by the network",
        scope.source, scope.mark, NULL};
    *pending = (PendingStep){node, scope};
}

void procedure_compile_rows(const Procedure *procedure)
{
    struct PendingRows *pending = procedure->pending;
    Compiler *compiler = pending->compiler;
    if (atomic_load(&pending->compiled))
        return;
    pthread_mutex_lock(&compiler->lock);
    for (size_t i = 0; i < procedure->step_count && !atomic_load(&pending->compiled); i++) {
        const PendingStep *step = &pending->steps[i];
        if (step->node && !compiler->failed) {
            cite_default(compiler, step->node, &procedure->steps[i]);
            procedure->steps[i].rows = compile_rows(compiler, step->node, &step->scope);
        }
    }
    atomic_store(&pending->compiled, true);
    pthread_mutex_unlock(&compiler->lock);
}

static void compile_applies(Compiler *compiler, const xmlNode *node, const Scope *scope,
                            Procedure *procedure)
{
    static const char *const kinds[] = {"call",           "hold", "release", "registration",
                                        "deregistration", "sms",  NULL};
    static const char *const directions[] = {"terminating", "originating", NULL};
    static const char *const answers[] = {"no", "yes", NULL};
    const char *priority = element_attribute(node, "priority");
    const char *kind = element_attribute(node, "kind");
    procedure->kind_name =
        kind ? arena_string(compiler->arena, slice_trim(slice_of(kind))) : "call";
    for (int i = 0; kinds[i]; i++)
        if (strcmp(kinds[i], procedure->kind_name) == 0)
            procedure->kind = (ProcedureKind)i;
    procedure->originating = attribute_choice(compiler, node, "direction", directions, 1);
    procedure->automatic = attribute_choice(compiler, node, "automatic", answers, 1);
    procedure->applies = compile_expression(compiler, node, "when", scope);
    procedure->if_lost = compile_expression(compiler, node, "if-lost", scope);
    procedure->refusal = compile_expression(compiler, node, "refusal", scope);
    procedure->priority = priority ? strtol(priority, NULL, 10) : 0;
}

static void compile_part(Compiler *compiler, xmlNode *node, Scope *scope, Procedure *procedure)
{
    ProcedureInfo *info = &procedure->info;
    if (element_is(node, "applies")) {
        compile_applies(compiler, node, scope, procedure);
    } else if (element_is(node, "limits")) {
        info->limits = element_text(compiler, node);
    } else if (element_is(node, "reading")) {
        const char *text = element_text(compiler, node);
        *ARENA_APPEND(compiler->arena, info->readings, info->reading_count) = text;
    } else if (element_is(node, "remark")) {
        Remark remark = {compile_expression(compiler, node, "when", scope),
                         element_text(compiler, node)};
        *ARENA_APPEND(compiler->arena, procedure->remarks, procedure->remark_count) = remark;
    } else if (procedure->step_count == STEP_LIMIT) {
        compile_error(compiler, node, "over the limit of %d steps", STEP_LIMIT);
    } else {
        compile_step(compiler, node, scope, &procedure->steps[procedure->step_count],
                     &procedure->pending->steps[procedure->step_count]);
        scope->step_count = ++procedure->step_count;
    }
}

static void find_first_step(Compiler *compiler, const xmlNode *node, Procedure *procedure)
{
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

const Procedure *compile_procedure(Compiler *compiler, xmlNode *node)
{
    static const char *const coverages[] = {"complete", "partial", "steps", NULL};
    Procedure *procedure = ARENA_NEW(compiler->arena, Procedure, 1);
    ProcedureInfo *info = &procedure->info;
    info->id = required_attribute(compiler, node, "id");
    info->spec = required_attribute(compiler, node, "spec");
    info->title = required_attribute(compiler, node, "title");
    info->coverage = (Coverage)attribute_choice(compiler, node, "coverage", coverages, 0);
    const Slice *older =
        split_words(compiler, element_attribute(node, "replaces"), &info->replaces_count);
    info->replaces = ARENA_NEW(compiler->arena, const char *, info->replaces_count);
    for (size_t i = 0; i < info->replaces_count; i++)
        info->replaces[i] = arena_string(compiler->arena, older[i]);
    procedure->steps = ARENA_NEW(compiler->arena, Step, xmlChildElementCount(node));
    procedure->pending = ARENA_NEW(compiler->arena, struct PendingRows, 1);
    procedure->pending->compiler = compiler;
    procedure->pending->steps = ARENA_NEW(compiler->arena, PendingStep, xmlChildElementCount(node));
    Scope outer = {.prefix = "",
                   .source = join(compiler, info->spec, " ", info->id),
                   .steps = procedure->steps};
    Scope scope = inherit_scope(compiler, node, &outer);
    FOR_EACH_CHILD (child, node)
        if (!compiler->failed)
            compile_part(compiler, child, &scope, procedure);
    if (info->coverage != COVERAGE_COMPLETE && !info->limits)
        compile_error(compiler, node, "expected <limits> that say what is not known of it");
    find_first_step(compiler, node, procedure);
    if (!compiler->lazy)
        procedure_compile_rows(procedure);
    return procedure;
}

/* Words such as "INVITE UPDATE" and "request 2xx", as bits. */
static void compile_filter(Compiler *compiler, const xmlNode *node, FindingRule *finding)
{
    for (Slice rest = slice_trim(slice_of(element_attribute(node, "method"))); rest.length;) {
        Slice word = slice_next_word(&rest);
        if (sip_method_id(word) == METHOD_OTHER)
            compile_error(compiler, node, "expected a method, found '%.*s'", SLICE_ARGS(word));
        finding->methods |= 1U << sip_method_id(word);
    }
    for (Slice rest = slice_trim(slice_of(element_attribute(node, "message"))); rest.length;) {
        Slice word = slice_next_word(&rest);
        if (slice_equal(word, SLICE("request")))
            finding->classes |= 1U;
        else if (slice_equal(word, SLICE("response")))
            finding->classes |= ~1U;
        else if (word.length == 3 && word.data[0] >= '1' && word.data[0] <= '6')
            finding->classes |= 1U << (word.data[0] - '0');
    }
    finding->methods = finding->methods ? finding->methods : ~0U;
    finding->classes = finding->classes ? finding->classes : ~0U;
}

FindingRule compile_finding(Compiler *compiler, xmlNode *node)
{
    static const char *const senders[] = {"", "UE", "SS", "any", NULL};
    static const char *const blamed[] = {"sender", "receiver", NULL};
    Scope outer = {.prefix = "", .source = ""};
    Scope scope = inherit_scope(compiler, node, &outer);
    FindingRule finding = {
        .id = required_attribute(compiler, node, "id"),
        .text = required_attribute(compiler, node, "text"),
        .source = required_attribute(compiler, node, "source"),
        .profile = element_attribute(node, "profile"),
        .mark = scope.mark,
        .sender = (Party)attribute_choice(compiler, node, "from", senders, PARTY_UNKNOWN),
        .blames_peer = attribute_choice(compiler, node, "blames", blamed, 0),
        .when = compile_expression(compiler, node, "when", &scope),
    };
    compile_filter(compiler, node, &finding);
    finding.rows = compile_rows(compiler, node, &scope);
    return finding;
}
