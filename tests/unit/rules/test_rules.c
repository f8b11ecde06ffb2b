#include <criterion/criterion.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/arena.h"
#include "rules/describe.h"
#include "rules/limits.h"
#include "rules/model.h"

#define RULES(content) "<rules version=\"1\">\n" content "</rules>"
#define PROCEDURE(steps)                                                                           \
    RULES(                                                                                         \
        "<procedure id=\"X\" spec=\"S\" title=\"T\"><applies direction=\"originating\"/>\n" steps  \
        "</procedure>")
#define INVITE(rows) PROCEDURE("<step id=\"1\" from=\"UE\" message=\"INVITE\">\n" rows "</step>")

static Error error;

static RuleSet *load(Slice text)
{
    int file = memfd_create("rules", 0);
    char path[32];
    snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
    cr_assert_eq(write(file, text.data, text.length), (ssize_t)text.length);
    RuleSet *rules = rule_set_load((const char *[]){path}, 1, &error);
    close(file);
    return rules;
}

static void expect_refusal(const char *text, const char *message)
{
    cr_assert_null(load(slice_of(text)), "accepted: %s", text);
    cr_expect_not_null(strstr(error.text, message), "%s", error.text);
    cr_expect_null(strchr(error.text, '\n'));
}

Test(rules, the_built_in_files_are_valid_and_equal_to_those_in_the_tree)
{
    RuleSet *built_in = rule_set_load_with_tests(NULL, 0, &error);
    RuleSet *again = rule_set_load((const char *[]){SOURCE_ROOT "/rules"}, 1, &error);
    cr_assert_not_null(again, "%s", error.text);
    size_t count = 0;
    size_t doubled = 0;
    rule_set_files(built_in, &count);
    rule_set_files(again, &doubled);
    cr_assert_eq(doubled, 2 * count, "a file is not built in");
    cr_assert_eq(rule_set_procedure_count(again), rule_set_procedure_count(built_in));
    rule_set_free(built_in);
    rule_set_free(again);
}

Test(rules, a_file_of_version_1_adds_a_procedure_and_is_shown_as_a_table)
{
    RuleSet *rules =
        rule_set_load((const char *[]){SOURCE_ROOT "/testdata/rules/operator-v1.xml"}, 1, &error);
    cr_assert_not_null(rules, "%s", error.text);
    Buffer text = {0};
    procedure_describe(rule_set_find(rules, "op.1"), &text);
    cr_assert_not_null(strstr(text.data, "3    UE <-- SS  200 (INVITE)"), "%s", text.data);
    cr_assert_not_null(strstr(text.data, "30 to 80"));
    buffer_free(&text);
    rule_set_free(rules);
}

Test(rules, a_procedure_replaces_the_built_in_one_of_its_id)
{
    RuleSet *rules = load(SLICE(
        RULES("<procedure id=\"A.6\" spec=\"S\" title=\"Mine\"><applies direction=\"originating\"/>"
              "<step id=\"1\" from=\"UE\" message=\"INVITE\"/></procedure>")));
    cr_assert_str_eq(procedure_info(rule_set_find(rules, "A.6"))->title, "Mine");
    rule_set_free(rules);
}

Test(rules, a_mistake_is_told_with_its_line_and_what_was_expected)
{
    expect_refusal("", "empty");
    expect_refusal("<rules version=\"1\">\n<block id=\"a\">", ":2: ");
    expect_refusal("<rules version=\"2\"/>", "written for a later release");
    expect_refusal(INVITE("<heder name=\"To\"/>"), ":4: Element 'heder'");
    expect_refusal(INVITE("<header name=\"To\" when=\"nope\"/>"),
                   ":4: <header>: expected a condition, capability or fact, found 'nope'");
    expect_refusal(INVITE("<header name=\"To\" same-as=\"step 2\"/>"),
                   "expected the id of an earlier step, found '2'");
    expect_refusal(INVITE("<param name=\"br\"/>"), "expected in <codec>, found outside <sdp>");
    expect_refusal(INVITE("<header name=\"To\" if-present=\"yes\"/>"), "could never fail");
    expect_refusal(INVITE("<use block=\"nope\"/>"), "there is no block 'nope'");
    expect_refusal(INVITE("<body-part type=\"a/b\" xpath=\"[[\"/>"),
                   "expected an XPath expression");
    expect_refusal(PROCEDURE("<step id=\"1\" from=\"SS\" message=\"INVITE\"/>"),
                   "does not fit its direction");
    expect_refusal(
        PROCEDURE(
            "<step id=\"1\" from=\"UE\" message=\"INVITE\" default=\"A.2.1\" conditions=\"A99\"/>"),
        "no condition 'A99'");
    expect_refusal(RULES("<block id=\"a\"/>\n<block id=\"a\"/>"),
                   ":3: <block>: 'a' is already defined on line 2");
}

Test(rules, nothing_is_fetched_or_expanded)
{
    expect_refusal("<!DOCTYPE rules [<!ENTITY x SYSTEM \"file:///dev/null\">]>" RULES(""),
                   "DOCTYPE");
}

Test(rules, circles_and_explosions_are_refused)
{
    expect_refusal(RULES("<condition name=\"a\" text=\"a\" when=\"!a\"/>"), "depends on itself");
    expect_refusal(RULES("<block id=\"a\"><use block=\"a\"/></block><condition name=\"c\" "
                         "text=\"c\"><use block=\"a\"/></condition>"),
                   "uses itself");
    Arena arena = {0};
    const char *blocks = "<block id=\"b0\"><header name=\"To\"/></block>";
    for (int i = 1; i < NESTING_LIMIT - 2; i++)
        blocks = arena_printf(
            &arena, "%s<block id=\"b%d\"><use block=\"b%d\"/><use block=\"b%d\"/></block>", blocks,
            i, i - 1, i - 1);
    expect_refusal(
        arena_printf(&arena,
                     RULES("%s<condition name=\"c\" text=\"c\"><use block=\"b%d\"/></condition>"),
                     blocks, NESTING_LIMIT - 3),
        "over the limit");
    arena_free(&arena);
}

Test(rules, a_file_saved_as_utf16_loads_whatever_it_declares)
{
    static const char text[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n" INVITE("");
    char wide[2 * sizeof(text)] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    RuleSet *rules = load((Slice){wide, sizeof(wide)});
    cr_assert_not_null(rules, "%s", error.text);
    cr_assert_not_null(rule_set_find(rules, "X"));
    rule_set_free(rules);
}
