#include <stdio.h>

#include "fixture.h"
#include "report/limits.h"
#include "report/text/terminal.h"

TestSuite(writers, .init = enter_scratch, .fini = leave_scratch);

Test(writers, a_failure_shows_line_expected_found_and_source)
{
    Example example;
    example_fail(&example);
    cr_assert_eq(report_one((ReportOptions){0}, &example.result), EXIT_FAIL);
    const char *text = read_file("view.txt");
    assert_has(text, "   34.229    C.44 FAIL\n"
                     "   fails     audio EVS max-red is missing; expected 0 to 220 (step 2 INVITE, "
                     "frame 3, line 7) [C.44 step 2, note 6 (rule inferred from related clauses)]\n"
                     "             > a=fmtp:96 br=5.9-24.4\n");
    assert_lacks(text, "Request-URI");
    report_one((ReportOptions){.verbose = true}, &example.result);
    text = read_file("view.txt");
    assert_has(text,
               "        audio EVS max-red at frame 3, line 7\n"
               "          > a=fmtp:96 br=5.9-24.4\n"
               "          expected  0 to 220\n"
               "          found     (absent)\n"
               "          source    C.44 step 2, note 6 (rule inferred from related clauses)\n");
    assert_has(text, "pass  Request-URI");
}

Test(writers, a_long_reason_wraps_under_its_step_on_a_terminal)
{
    Example example;
    example_fail(&example);
    example.steps[2].reason = "the network went on without it, so nothing could be said of it";
    report_one((ReportOptions){.verbose = true}, &example.result);
    assert_has(read_file("view.txt"), "not-applicable  the network went on");
    Writer *writer = terminal_writer_new((TerminalOptions){.verbose = true, .width = 50});
    example.result.call_number = 1;
    writer->add(writer, &example.result);
    FILE *out = fopen("narrow.txt", "w");
    cr_assert(writer->finish(writer, &(Run){0}, out, &(Error){0}));
    fclose(out);
    writer->free(writer);
    assert_has(read_file("narrow.txt"), "not-applicable\n"
                                        "        the network went on without it, so nothing\n"
                                        "        could be said of it\n");
}

Test(writers, a_log_is_cited_by_its_own_lines)
{
    static const LogLine LINES[7] = {{101, 0}, [6] = {120, 0}};
    Example example;
    example_fail(&example);
    example.messages[0].log_lines = LINES;
    example.messages[0].log_line_count = COUNT_OF(LINES);
    report_one((ReportOptions){0}, &example.result);
    assert_has(read_file("view.txt"), "(step 2 INVITE, line 120)");
}

Test(writers, a_release_is_told_with_its_call)
{
    Example example;
    example_pass(&example);
    ProcedureInfo release = {.id = "C.32", .spec = "", .title = "", .coverage = COVERAGE_STEPS};
    for (View view = VIEW_REPORT; view <= VIEW_LIST; view++) {
        Reports *reports = start((ReportOptions){.view = view, .format = TABLE_CSV});
        reports_add_result(reports, &example.result);
        Result later = example.result;
        later.kind = KIND_RELEASE;
        later.procedure = &release;
        reports_add_result(reports, &later);
        cr_assert_eq(finish(reports), EXIT_PASS);
        cr_assert_eq(occurrences(read_file("view.txt"), "\n"), view == VIEW_REPORT ? 4 : 2);
        if (view == VIEW_REPORT)
            assert_has(read_file("view.txt"),
                       "C.44 pass. C.32 release pass (steps and default messages");
    }
    assert_has(read_file("view.txt"), ",pass,release pass,");
}

Test(writers, many_calls_end_with_counts_by_device)
{
    Example example;
    example_fail(&example);
    example.result.outcome.cause = "no bearer";
    example.result.outcome.party = PARTY_NETWORK;
    Reports *reports = start((ReportOptions){.markdown = "summary.md"});
    for (int i = 0; i < 65; i++) {
        example.result.device = i < 2 ? SLICE("Old|1") : SLICE("New");
        reports_add_result(reports, &example.result);
    }
    finish(reports);
    const char *text = read_file("view.txt");
    assert_has(text, "C.44               0      65             0\n");
    assert_has(text, "65  C.44 step 2: audio EVS max-red  on New (63), Old|1 (2)\n"
                     "            #1, call.pcap frame 3\n");
    assert_has(text, "65  no bearer (network)  on");
    assert_has(read_file("summary.md"), "| no bearer (network) | 65 | New (63), Old\\|1 (2) |\n");
}

Test(writers, past_their_limits_the_summaries_count_what_they_leave_out)
{
    Example example;
    example_fail(&example);
    char field[32];
    example.rules[1].field = field;
    Reports *reports = start((ReportOptions){.markdown = "summary.md"});
    for (int i = 0; i < GLANCE_ROW_LIMIT + 20; i++) {
        snprintf(field, sizeof(field), "field %d", i);
        reports_add_result(reports, &example.result);
    }
    finish(reports);
    const char *summary = read_file("summary.md");
    assert_has(summary, "| others | 20010 | |");
    assert_has(summary, "more, which the other reports have");
    cr_assert_lt(strlen(summary), 2 * MARKDOWN_DETAIL_LIMIT);
}

Test(writers, junit_makes_an_error_of_an_inconclusive_result_without_steps)
{
    Example example;
    example_pass(&example);
    example.result.verdict = VERDICT_INCONCLUSIVE;
    example.result.procedure = NULL;
    example.result.step_count = 0;
    cr_assert_eq(report_one((ReportOptions){.junit = "a.xml"}, &example.result), EXIT_INCONCLUSIVE);
    assert_has(read_file("a.xml"), "name=\"verdict\"><error type=\"inconclusive\"");
    assert_lacks(read_file("a.xml"), "<failure");
}

Test(writers, junit_names_differ_without_their_punctuation)
{
    Example example;
    example_fail(&example);
    example.rules[0].field = "audio EVS maxred";
    Reports *reports = start((ReportOptions){.junit = "a.xml", .junit_fields = true});
    example.result.input = "a-b.pcap";
    reports_add_result(reports, &example.result);
    example.result.input = "a_b.pcap";
    reports_add_result(reports, &example.result);
    finish(reports);
    const char *xml = read_file("a.xml");
    assert_has(xml,
               "classname=\"a-b_pcap.C_44 call 1\" name=\"step 2 UE INVITE: audio EVS maxred\"/>");
    assert_has(xml, "classname=\"a_b_pcap.C_44 call 2\" "
                    "name=\"step 2 UE INVITE: audio EVS max-red (no. 2)\"><failure");
}

Test(writers, a_trace_cannot_make_the_ci_server_attach_a_file)
{
    Example example;
    example_fail(&example);
    example.result.summary = "[[ATTACHMENT|notes.txt]]";
    report_one((ReportOptions){.junit = "a.xml"}, &example.result);
    assert_has(read_file("a.xml"), "[ [ATTACHMENT|notes.txt]]");
}

Test(writers, a_partial_run_is_marked_and_is_no_pass)
{
    Example example;
    example_pass(&example);
    Reports *reports = start((ReportOptions){.json = "a.json", .junit = "a.xml"});
    reports_add_result(reports, &example.result);
    int status = 0;
    Error error;
    cr_assert(reports_finish(reports, true, &status, &error));
    cr_assert_eq(status, EXIT_INCONCLUSIVE);
    assert_has(read_file("view.txt"), "; partial; exit status 3");
    assert_has(read_file("a.xml"), "<error type=\"partial\"");
    reports = start((ReportOptions){0});
    reports_merge(reports, (const char *[]){"a.json"}, 1, NULL);
    cr_assert_eq(finish(reports), EXIT_INCONCLUSIVE);
}
