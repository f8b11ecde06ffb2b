/* Compiles a finding. */
#include "rules/compile_finding.h"

#include "rules/changes.h"
#include "rules/compile_condition.h"
#include "rules/compile_row.h"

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

FindingRule compile_finding(Compiler *compiler, const Definition *definition)
{
    xmlNode *node = definition->node;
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
    const char *changed_by =
        first_change(expression_changed_by(&finding.when), rows_changed_by(&finding.rows));
    finding.source = cite_change(compiler, finding.source,
                                 first_change(definition_changed_by(definition), changed_by));
    return finding;
}
