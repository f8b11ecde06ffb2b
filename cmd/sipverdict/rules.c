/* The subcommand `rules`: list, show and lint. */
#include "commands.h"
#include "console.h"
#include "declarations.h"
#include "report/escape.h"
#include "rules/describe.h"
#include "rules/markdown.h"

typedef enum { ACTION_LIST, ACTION_SHOW, ACTION_LINT } Action;

static bool read_action(const Options *options, Action *action, Error *error)
{
    const char *word = options->operands.count ? options->operands.items[0] : "";
    size_t count = options->operands.count;
    if (strcmp(word, "list") == 0 && count == 1)
        *action = ACTION_LIST;
    else if (strcmp(word, "show") == 0 && count == 2)
        *action = ACTION_SHOW;
    else if (strcmp(word, "lint") == 0 && count >= 2)
        *action = ACTION_LINT;
    else
        return error_set(error, "use `rules list`, `rules show ID` or `rules lint FILE ...`");
    return *action == ACTION_LIST || !options->rules_as_markdown ||
           error_set(error, "--markdown is for `rules list`");
}

static bool show(RuleSet *rules, const char *name, Buffer *text, Error *error)
{
    const Procedure *procedure = rule_set_find(rules, name);
    if (!procedure)
        procedure = rule_set_find_test(rules, name);
    if (procedure) {
        procedure_describe(procedure, text);
        buffer_add_char(text, '\n');
    }
    return rule_set_add_xml(rules, name, text) ||
           error_set(error,
                     "unknown procedure, test case, block, message or condition \"%.80s\"; "
                     "`sipverdict rules list` shows the procedures and test cases",
                     name);
}

static void lint(const Options *options, const RuleSet *rules, Buffer *text)
{
    size_t count = 0;
    const char *const *warnings = rule_set_warnings(rules, &count);
    for (size_t i = 0; i < count; i++) {
        escape_terminal(text, slice_of(warnings[i]));
        buffer_add_char(text, '\n');
    }
    for (size_t i = 1; i < options->operands.count; i++) {
        escape_terminal(text, slice_of(options->operands.items[i]));
        buffer_add_string(text, count ? ": no errors found\n" : ": no mistakes found\n");
    }
}

static bool describe(const Options *options, Action action, RuleSet *rules, Buffer *text,
                     Error *error)
{
    if (action == ACTION_SHOW)
        return show(rules, options->operands.items[1], text, error);
    if (action == ACTION_LINT)
        lint(options, rules, text);
    else
        (options->rules_as_markdown ? rule_set_describe_markdown : rule_set_describe)(rules, text);
    return true;
}

static RuleSet *load(Options *options, Action action, Error *error)
{
    for (size_t i = 1; action == ACTION_LINT && i < options->operands.count; i++)
        strings_add(&options->arena, &options->rules, options->operands.items[i]);
    return rule_set_load_with_tests(options->rules.items, options->rules.count, error);
}

int run_rules(Options *options)
{
    Error error;
    Action action = ACTION_LIST;
    Buffer text = {0};
    RuleSet *rules = read_action(options, &action, &error) ? load(options, action, &error) : NULL;
    bool done = rules && describe(options, action, rules, &text, &error);
    if (rules)
        rule_set_free(rules);
    if (done)
        return print_and_free(&text);
    complain("%s", error.text);
    return EXIT_TROUBLE;
}
