#include "base/buffer.h"
#include "report/certification/campaign.h"
#include "report/certification/limits.h"
#include "sample.h"

#define NAMES                                                                                      \
    "'report': {'id': 'R'}, 'laboratory': {'name': 'L'}, 'customer': {'name': 'C'}, "              \
    "'device': {'name': 'D'}"

/* The tests write ' for ". */
static Campaign *parse(const char *text, Error *error)
{
    Buffer json = {0};
    for (; *text; text++)
        buffer_add_char(&json, (char)(*text == '\'' ? '"' : *text));
    Campaign *campaign = campaign_parse("c.json", buffer_slice(&json), error);
    buffer_free(&json);
    return campaign;
}

Test(campaign, version_1_opens)
{
    Error error;
    Campaign *campaign = campaign_load(SOURCE_ROOT "/testdata/campaign/campaign-v1.json", &error);
    cr_assert(campaign, "%s", error.text);
    cr_assert_str_eq(campaign->fields[REPORT_ID], "EXAMPLE-2026-001");
    cr_assert_null(campaign->fields[LABORATORY_MANAGER]);
    cr_assert_eq(campaign->due_count, 3);
    cr_assert_str_eq(campaign->capabilities[0].name, "e2ae");
    cr_assert_not(campaign->capabilities[0].supported);
    campaign_free(campaign);
}

Test(campaign, letter_case_and_blanks_do_not_count)
{
    Error error;
    Campaign *campaign = parse("{'Schema': '1', " NAMES ", 'Testing ': {' DATES': ' May '}, "
                               "'capabilities': {'ecn': 'Yes '}, 'procedures': [' C.44', 'c.44']}",
                               &error);
    cr_assert(campaign, "%s", error.text);
    cr_assert_str_eq(campaign->fields[TESTING_DATES], "May");
    cr_assert(campaign->capabilities[0].supported);
    cr_assert_eq(campaign->due_count, 1);
    cr_assert_str_eq(campaign->due[0], "C.44");
    campaign_free(campaign);
}

Test(campaign, a_mistake_is_named)
{
    static const char *const CASES[][2] = {
        {"{'schema': 1,\n}", "c.json:2: not JSON"},
        {"[]", "a campaign file is a JSON object with \"schema\": 1"},
        {"{'schema': 2}", "schema 2 needs a newer sipverdict"},
        {"{'schema': 1, 'lab': {}}", "unknown key \"lab\"; expected one of"},
        {"{'schema': 1, 'customer': {'mail': ''}}", "\"customer\"; expected one of name, contact"},
        {"{'schema': 1, 'device': {'name': 'a\\u0000b'}}", "device.name must be text"},
        {"{'schema': 1, 'device': 'D'}", "device must be an object"},
        {"{'schema': 1, 'device': {'version': 1.10}}", "device.version must be text"},
        {"{'schema': 1, 'device': {'name': 'a', 'Name': 'b'}}", "device.Name is given twice"},
        {"{'schema': 1, 'capabilities': {'ecn': 'maybe'}}", "capabilities.ecn must be"},
        {"{'schema': 1, 'capabilities': {'ecn': true, 'ECN': false}}", "ECN is given twice"},
        {"{'schema': 1, 'procedures': 'C.44'}", "procedures must be a list"},
        {"{'schema': 1, 'procedures': ['A.6', 'C.44, C.21']}", "item 2, must be one id"},
        {"{'schema': 1, 'report': {'id': ' '}}", "report.id is missing or empty"},
        {"{'schema': 1, " NAMES "}", "procedures or test_cases must name at least one"},
        {"{'schema': 1, 'test_cases': '5-*'}", "test_cases must be a list such as [\"1-8.2\""},
        {"{'schema': 1, 'device': {'vouched': true}}", "device.vouched must be text"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Error error;
        cr_assert_null(parse(CASES[i][0], &error), "%s", CASES[i][0]);
        assert_has(error.text, CASES[i][1]);
    }
}

Test(campaign, lists_are_limited)
{
    static const char *const SHAPES[][4] = {
        {"'procedures': [", "", "'end']}", "more than 1000"},
        {"'capabilities': {", ": true", "'end': true}}", "the limit of 256 members"}};
    for (size_t shape = 0; shape < COUNT_OF(SHAPES); shape++) {
        Buffer text = {0};
        buffer_printf(&text, "{'schema': 1, %s", SHAPES[shape][0]);
        for (unsigned i = 0; i < CAMPAIGN_ITEM_LIMIT; i++)
            buffer_printf(&text, "'x%u'%s, ", i, SHAPES[shape][1]);
        buffer_add_string(&text, SHAPES[shape][2]);
        Error error;
        cr_assert_null(parse(text.data, &error));
        assert_has(error.text, SHAPES[shape][3]);
        buffer_free(&text);
    }
}
