#include "report/certification/certification.h"
#include "report/certification/device.h"
#include "sample.h"

#define OVERALL(verdict) "Overall verdict: <b class='verdict " verdict "'>"

static const char *due[] = {"x.1", "c.44"};
static Campaign campaign;
static Sample passed;
static Sample failed;
static int status;
static RuleSet *rules;

static void set_up(void)
{
    Error error;
    rules = rule_set_load_with_tests(NULL, 0, &error);
    campaign = (Campaign){
        .fields[REPORT_ID] = "R-1", .fields[DEVICE_NAME] = "Phone", .due = due, .due_count = 1};
    sample_init(&failed);
    sample_init(&passed);
    sample_pass(&passed);
}

static void tear_down(void)
{
    rule_set_free(rules);
}

TestSuite(certification, .init = set_up, .fini = tear_down);

/* `second` may be NULL. Sets `status`. */
static const char *certify(const Sample *first, const Sample *second, Run run)
{
    Writer *writer =
        certification_writer_new(&campaign, (CampaignRules){rules, NULL}, "2026-03-04");
    writer->add(writer, &first->result);
    if (second)
        writer->add(writer, &second->result);
    Buffer warning = {0};
    Error error;
    cr_assert(certification_conclude(writer, &run, &warning, &error), "%s", error.text);
    buffer_free(&warning);
    status = run.exit_status;
    return finish(writer, &run);
}

static void assert_doubt(Run run, const char *reason)
{
    const char *text = certify(&passed, NULL, run);
    assert_has(text, OVERALL("inconclusive"));
    assert_has(text, reason);
    cr_assert_eq(status, run.exit_status ? run.exit_status : EXIT_INCONCLUSIVE);
}

Test(certification, passes_when_all_that_is_due_passed)
{
    const char *text = certify(&passed, NULL, (Run){0});
    assert_has(text, OVERALL("pass"));
    assert_has(text, "IUT <b>has not</b> been shown");
    assert_has(text, "<dt>Laboratory manager<dd><em>not stated</em>");
    assert_has(text, "End of report R-1");
    cr_assert_eq(status, EXIT_PASS);
}

Test(certification, a_due_procedure_without_a_result_is_not_run)
{
    campaign.due_count = 2;
    assert_doubt((Run){0}, "Due but not run on the declared device: 1 of 2.");
}

Test(certification, a_later_pass_and_a_baseline_hide_no_failure)
{
    failed.result.excuse = EXCUSE_KNOWN;
    const char *text = certify(&failed, &passed, (Run){.exit_status = EXIT_PASS});
    assert_has(text, OVERALL("fail"));
    assert_has(text, "<td>yes<td>2<td>1<td>1<td>0<td><b class='verdict fail'>");
    assert_has(text, "IUT <b>has</b> been shown");
    cr_assert_eq(status, EXIT_FAIL);
}

Test(certification, a_failure_counts_although_it_was_not_due)
{
    failed.procedure.id = "Y.9";
    assert_has(certify(&passed, &failed, (Run){0}), OVERALL("fail"));
}

Test(certification, a_waiver_changes_the_exit_status_but_no_verdict)
{
    static const Waiver waiver = {.field = "b=RR", .reason = "ticket 7", .uses = 1};
    failed.result.waivers = &waiver;
    failed.result.step_count = 2;
    failed.result.excuse = failed.checks[1].excuse = EXCUSE_WAIVED;
    const char *text = certify(&failed, NULL, (Run){0});
    assert_has(text, OVERALL("fail"));
    assert_has(text, "<td>X.1<td>1<td>ticket 7<td>b=RR<td>1<td>1");
    cr_assert_eq(status, EXIT_PASS);
    failed.result.step_count = 4;
    assert_has(certify(&failed, NULL, (Run){0}), "step 3, PRACK: the capture lost it");
    cr_assert_eq(status, EXIT_INCONCLUSIVE);
}

Test(certification, another_device_is_no_evidence)
{
    campaign.fields[DEVICE_USER_AGENT] = "phone/1";
    assert_has(certify(&passed, NULL, (Run){0}), OVERALL("pass"));
    campaign.fields[DEVICE_USER_AGENT] = "Phone/2";
    assert_doubt((Run){0}, "its only runs are set apart");
    const char *text = certify(&failed, NULL, (Run){.exit_status = EXIT_FAIL});
    assert_has(text, OVERALL("inconclusive"));
    assert_has(text, "No statement can be made");
    cr_assert_eq(status, EXIT_INCONCLUSIVE);
}

Test(certification, tells_the_declared_device_from_others)
{
    static const struct {
        const char *name, *version, *declared, *header;
        DeviceMatch match;
    } CASES[] = {
        {"P", "1.0.3", "Ex/P1-1.0.3", "term-Ex/P1-1.0.3 mno/none", DEVICE_CONFIRMED},
        {"P", NULL, "Ex/P1-1.0.3", "Ex/P1-1.0.31", DEVICE_OTHER},
        {"P", NULL, "Ex/P1-1.0.3", "Ex/P1-1.0.3.1", DEVICE_OTHER},
        {"P", NULL, "Ex/P1-1.0.3", "Ex/P1-1.0.3b", DEVICE_OTHER},
        {"P", NULL, "1.0.3", "Ex/P1-11.0.3", DEVICE_OTHER},
        {"P", NULL, "Ex/P1", "Ex/P10-1.0.3", DEVICE_OTHER},
        {"P", NULL, "ex/p", "Ex/P1-1.0.3", DEVICE_CONFIRMED},
        {"P", "1.0.3", "Ex/P1-1.0", "Ex/P1-1.0.3", DEVICE_CONFIRMED},
        {"P", "v1.0.3 (build 7)", "Ex/P1", "Ex/P1-1.0.3", DEVICE_CONFIRMED},
        {"P", "1.0.3", "Ex/P1", "Ex/P1-1.0.31", DEVICE_OTHER},
        {"P", "1.0.3", "Ex/P1", "Ex/P1-2.0.0", DEVICE_UNSURE},
        {"P", "1.0.3", "Ex/P1", "Ex/P1 IMS/6.0", DEVICE_CONFIRMED},
        {"P", "B12", "Ex/P1", "Ex/P1-B123", DEVICE_OTHER},
        {"Ex P1", "1.0.3", NULL, "Ex/P1-1.0.3", DEVICE_CONFIRMED},
        {"Ex P1", "1.0.3", NULL, "Ex/P1-1.0.31", DEVICE_OTHER},
        {"Ex P1", "1.0.3", NULL, "Ex/P1", DEVICE_UNSURE},
        {"Ex P1", "1.0.3", NULL, "Other/Q-1.0.3", DEVICE_UNSURE},
        {"P", "1.0.3", "Ex/P1", NULL, DEVICE_SILENT},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        campaign.fields[DEVICE_NAME] = CASES[i].name;
        campaign.fields[DEVICE_VERSION] = CASES[i].version;
        campaign.fields[DEVICE_USER_AGENT] = CASES[i].declared;
        cr_expect_eq(device_match(&campaign, slice_of(CASES[i].header)), CASES[i].match, "case %zu",
                     i);
    }
}

Test(certification, a_newer_procedure_counts_for_the_one_whose_calls_it_took)
{
    campaign.due_count = 2;
    passed.procedure.replaces = &due[1];
    passed.procedure.replaces_count = 1;
    const char *text = certify(&passed, NULL, (Run){0});
    assert_has(text, OVERALL("pass"));
    assert_has(text, "C.44 has no run of its own: x.1, which took over");
}

Test(certification, a_pass_with_a_step_that_was_not_exercised_is_qualified)
{
    passed.steps[1] = passed.steps[3];
    assert_has(certify(&passed, NULL, (Run){0}),
               "Passed with steps that were not exercised: <span");
}

Test(certification, the_traces_must_be_judged_as_declared)
{
    Capability declared = {"e2ae", true};
    Capability given = declared;
    campaign.capabilities = &declared;
    campaign.capability_count = 1;
    RunSettings settings = {.capabilities = &given, .capability_count = 1};
    Run run = {.settings = &settings, .settings_count = 1};
    assert_has(certify(&passed, NULL, run), OVERALL("pass"));
    given.supported = false;
    assert_doubt(run, "not judged with e2ae=yes");
    settings.capability_count = 0;
    assert_doubt(run, "not judged with e2ae=yes");
    declared.supported = false;
    assert_has(certify(&passed, NULL, run), OVERALL("pass"));
}

Test(certification, incomplete_evidence_cannot_pass)
{
    assert_doubt((Run){.partial = true}, "interrupted");
    assert_doubt((Run){.judged_twice = true}, "judged in two ways");
    InputSummary *input = &(InputSummary){.path = "b.pcap", .error = "is empty"};
    assert_doubt((Run){.inputs = &input, .input_count = 1, .exit_status = EXIT_TROUBLE},
                 "not complete: b.pcap: is empty");
    passed.result.verdict = VERDICT_INCONCLUSIVE;
    assert_doubt((Run){0}, "1 run ended inconclusive");
}

Test(certification, lists_what_the_verdicts_do_not_cover)
{
    failed.rules[0].mark = MARK_INFERRED;
    const char *text = certify(&failed, &failed, (Run){0});
    assert_has(text, "<td>X.1<td>1<td>no registration<td>Route<td>2<td>1");
    assert_has(text, "<td>X.1<td>3<td>the capture lost it<td>PRACK<td>2<td>1");
    assert_has(text, "<td>X.1<td>4<td>no preconditions<td>UPDATE<td>2<td>1");
    assert_has(
        text, "<td>X.1<td>1<td>rule inferred from related clauses<td>Max-Forwards, b=RR<td>2<td>1");
    assert_has(text, "<i>5</i><mark>b=RR:0</mark>");
    cr_assert_eq(occurrences(text, "b=RS is read as b=RR"), 1);
}

Test(certification, the_campaign_stays_text)
{
    for (size_t i = 0; i < CAMPAIGN_FIELD_COUNT; i++)
        campaign.fields[i] = "\"</style><zz>";
    passed.result.device = NO_SLICE;
    const char *text = certify(&passed, NULL, (Run){0});
    assert_has(text, "content: \"Report \\000022 \\00003c /style");
    assert_lacks(text, "<zz");
}
