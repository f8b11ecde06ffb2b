/* Compiles a <kind>: which requests begin an exchange, and how far it reaches. */
#include "rules/compile_kind.h"

#include "rules/compile_condition.h"

ExchangeKind compile_exchange_kind(Compiler *compiler, xmlNode *node)
{
    static const char *const spans[] = {"call", "transaction", "attempts", NULL};
    Scope scope = {.prefix = "", .source = ""};
    ExchangeKind kind = {
        .name = required_attribute(compiler, node, "name"),
        .when = compile_expression(compiler, node, "when", &scope),
        .before = compile_expression(compiler, node, "before", &scope),
        .guess_binds = compile_expression(compiler, node, "guess-binds", &scope),
        .spans = (Span)attribute_choice(compiler, node, "spans", spans, SPANS_CALL),
        .always = attribute_is_yes(node, "always"),
        .once = attribute_is_yes(node, "once"),
        .needs_proof = attribute_is_yes(node, "needs-proof"),
    };
    kind.begins =
        split_words(compiler, required_attribute(compiler, node, "begins"), &kind.begins_count);
    kind.shown_by =
        split_words(compiler, element_attribute(node, "shown-by"), &kind.shown_by_count);
    return kind;
}
