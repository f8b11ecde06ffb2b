#include <stdio.h>

#include "fixture.h"
#include "report/gate/baseline.h"
#include "report/limits.h"

TestSuite(gate, .init = enter_scratch, .fini = leave_scratch);

static ReportOptions with_waivers(const char *waivers)
{
    Buffer text = {0};
    buffer_printf(&text, "{\"schema\": 1, \"waivers\": [%s]}", waivers);
    write_file("w.json", slice_of(keep_text(&text)));
    return (ReportOptions){.waivers = "w.json", .date = "2030-06-30", .junit = "a.xml"};
}

static int status_with(const char *scope)
{
    Example example;
    example_fail(&example);
    Buffer waiver = {0};
    buffer_printf(&waiver, "{%s, \"reason\": \"agreed\"}", scope);
    return report_one(with_waivers(keep_text(&waiver)), &example.result);
}

Test(gate, a_waived_failure_stays_visible_and_passes_the_job)
{
    cr_assert_eq(status_with("\"Procedure\": \" c.44\", \"step\": 2, \"field\": \"*MAX-red\", "
                             "\"device\": \"Phone/1.*\", \"until\": \"2030-06-30\""),
                 EXIT_PASS);
    assert_has(read_file("view.txt"), "C.44 WAIVED");
    assert_has(read_file("view.txt"), "waived: agreed (until 2030-06-30)");
    assert_has(read_file("a.xml"), "<skipped message=\"waived failure: audio EVS max-red\"");
    assert_lacks(read_file("a.xml"), "<failure");
    cr_assert_str_empty(read_file("warnings.txt"));
}

Test(gate, each_part_of_a_waiver_must_match_whole)
{
    static const char *const SCOPES[] = {"\"procedure\": \"C.4\"", "\"step\": \"22\"",
                                         "\"field\": \"max-red\"", "\"device\": \"Phone/2*\"",
                                         "\"finding\": \"*\""};
    for (size_t i = 0; i < COUNT_OF(SCOPES); i++) {
        cr_assert_eq(status_with(SCOPES[i]), EXIT_FAIL);
        assert_has(read_file("warnings.txt"), "is unused");
    }
}

Test(gate, an_expired_waiver_excuses_nothing)
{
    cr_assert_eq(status_with("\"step\": \"2\", \"until\": \"2030-06-29\""), EXIT_FAIL);
    assert_has(read_file("view.txt"),
               "waiver 1 (step 2) expired after 2030-06-29 and no longer excuses 1 failure");
}

Test(gate, a_waiver_hides_no_other_failure_and_no_doubt)
{
    static const char WAIVER[] = "{\"field\": \"audio*\", \"reason\": \"agreed\"}";
    Example example;
    example_fail(&example);
    example.steps[1].verdict = VERDICT_INCONCLUSIVE;
    cr_assert_eq(report_one(with_waivers(WAIVER), &example.result), EXIT_INCONCLUSIVE);
    example.checks[0].verdict = VERDICT_FAIL;
    cr_assert_eq(report_one(with_waivers(WAIVER), &example.result), EXIT_FAIL);
}

static void assert_refused(const char *waivers, const char *cause)
{
    ReportOptions options = with_waivers(waivers);
    Error error;
    cr_assert_null(reports_open(&options, &error));
    assert_has(error.text, cause);
}

Test(gate, a_doubtful_waiver_is_refused)
{
    assert_refused("{\"feild\": \"a\", \"step\": 2, \"reason\": \"r\"}",
                   "w.json: waiver 1: unknown key \"feild\"");
    assert_refused("{\"step\": 2}", "needs a \"reason\"");
    assert_refused("{\"reason\": \"r\"}", "needs a procedure");
    assert_refused("{\"step\": 2, \"field\": \" \", \"reason\": \"r\"}", "not empty");
    assert_refused("{\"step\": 2, \"reason\": \"r\", \"until\": \"01/02/2030\"}", "YYYY-MM-DD");
    assert_refused("\n{\"step\": 2,}", "w.json:2: not JSON");
    Buffer many = {0};
    for (int i = 0; i <= WAIVER_LIMIT; i++)
        buffer_add_string(&many, i ? ",{}" : "{}");
    assert_refused(keep_text(&many), "more than the limit of 2000 waivers");
}

Test(gate, findings_fail_the_job_only_when_asked_and_not_waived)
{
    Example example;
    example_pass(&example);
    example.result.finding_count = 1;
    ReportOptions options = {.junit = "a.xml"};
    cr_assert_eq(report_one(options, &example.result), EXIT_PASS);
    assert_has(read_file("view.txt"), "Supported lacks 199 [ir92.supported-199, UE, IR.92 2.2.5]");
    assert_lacks(read_file("a.xml"), "<failure");
    options.fail_on = FAIL_ON_VERDICTS | FAIL_ON_FINDINGS;
    cr_assert_eq(report_one(options, &example.result), EXIT_FAIL);
    assert_has(read_file("a.xml"), "<failure type=\"finding\"");
    options = with_waivers("{\"finding\": \"ir92.*\", \"reason\": \"r\"}");
    options.fail_on = FAIL_ON_VERDICTS | FAIL_ON_FINDINGS;
    cr_assert_eq(report_one(options, &example.result), EXIT_PASS);
}

Test(gate, a_missing_procedure_fails_the_job)
{
    Example example;
    example_pass(&example);
    ReportOptions options = {.expected = (const char *[]){"c.44", "A.6"}, .expected_count = 1};
    cr_assert_eq(report_one(options, &example.result), EXIT_PASS);
    options.expected_count = 2;
    cr_assert_eq(report_one(options, &example.result), EXIT_FAIL);
    cr_assert_str_eq(read_file("warnings.txt"), "A.6 is expected, and no trace holds it\n");
}

Test(gate, the_status_follows_what_is_new_beside_the_baseline)
{
    Example example;
    example_fail(&example);
    report_one((ReportOptions){.json = "old.json"}, &example.result);
    const ReportOptions options = {.baseline = "old.json"};
    example.steps[0].id = "2#2";
    cr_assert_eq(report_one(options, &example.result), EXIT_PASS);
    assert_has(read_file("view.txt"), "0 new, 0 fixed, 1 known\n");

    example.checks[0].verdict = VERDICT_FAIL;
    example.checks[1].verdict = VERDICT_PASS;
    cr_assert_eq(report_one(options, &example.result), EXIT_FAIL);
    assert_has(read_file("view.txt"), "new       C.44 step 2: Request-URI");
    assert_has(read_file("view.txt"), "fixed     C.44 step 2: audio EVS max-red");
}

Test(gate, what_was_not_checked_is_not_fixed)
{
    Example example;
    example_fail(&example);
    report_one((ReportOptions){.json = "old.json"}, &example.result);
    example_pass(&example);
    example.checks[1].verdict = VERDICT_NOT_CHECKED;
    report_one((ReportOptions){.baseline = "old.json"}, &example.result);
    assert_has(read_file("view.txt"), "0 new, 0 fixed, 0 known, 1 untested\n");
}

Test(gate, a_failure_past_the_baseline_limit_is_still_new)
{
    Example example;
    example_fail(&example);
    char field[32];
    example.rules[1].field = field;
    Baseline baseline = {0};
    size_t known = 0;
    for (int i = 0; i <= BASELINE_FIELD_LIMIT; i++) {
        snprintf(field, sizeof(field), "field %d", i);
        known +=
            baseline_add_failure(&baseline, &example.result, example.steps, &example.checks[1]);
    }
    cr_assert(known == 0 && baseline.full);
    cr_assert_eq(baseline_compare(&baseline, &(Run){0})->added.count, BASELINE_FIELD_LIMIT);
    baseline_free(&baseline);
}
