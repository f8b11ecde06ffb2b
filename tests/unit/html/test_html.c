#include <stdlib.h>

#include "base/buffer.h"
#include "report/html/limits.h"
#include "sample.h"

static const char *page(const Result *result, Run run)
{
    Writer *writer = html_writer_new();
    writer->add(writer, result);
    return finish(writer, &run);
}

Test(html, failures_come_first_whatever_their_order)
{
    Sample passed;
    Sample failed;
    sample_init(&passed);
    sample_pass(&passed);
    sample_init(&failed);
    Writer *writer = html_writer_new();
    writer->add(writer, &passed.result);
    writer->add(writer, &failed.result);
    const char *text = finish(writer, &(Run){.passed = 1, .failed = 1, .exit_status = EXIT_FAIL});
    assert_has(text, "<h1 class='fail'>1 of 2 results failed");
    assert_has(text, "id='r2'");
    cr_assert_lt(strstr(text, "id='r2'"), strstr(text, "id='r1'"));
}

Test(html, tells_all_that_is_known_of_a_result)
{
    Sample sample;
    sample_init(&sample);
    const char *text = page(&sample.result, (Run){.failed = 1});
    const char *const parts[] = {"The caller gave up.",
                                 "ringing after 2.0 s",
                                 "CANCEL has no Reason",
                                 "its SDP is inferred",
                                 "table 2 <i class='tag'>inferred",
                                 "RFC 3326 <i class='tag'>recalled",
                                 "no registration",
                                 "b=RS is read as b=RR",
                                 "PRACK, missing",
                                 "×7",
                                 "not exercised",
                                 "id='r1-step-1-line-5'><mark>b=RR:0</mark>",
                                 "href='#r1-message-3'"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(text, parts[i]);
}

Test(html, an_interrupted_run_does_not_look_like_a_pass)
{
    Sample sample;
    sample_init(&sample);
    sample_pass(&sample);
    Run run = {.passed = 1, .partial = true, .exit_status = EXIT_INCONCLUSIVE};
    assert_has(page(&sample.result, run), "<h1 class='inconclusive'>Partial run: 1 of 1");
}

Test(html, a_waived_failure_stays_a_failure_and_gives_its_reason)
{
    Sample sample;
    sample_init(&sample);
    const Waiver waivers[] = {
        {.field = "b=RR", .reason = "ticket 7", .uses = 1},
        {.step = "9", .reason = "old", .until = "2020-01-01", .expired = true}};
    sample.result.waivers = waivers;
    sample.result.excuse = sample.steps[0].excuse = sample.checks[1].excuse = EXCUSE_WAIVED;
    const char *text = page(&sample.result,
                            (Run){.failed = 1, .waived = 1, .waivers = waivers, .waiver_count = 2});
    assert_has(text, "id='excused' data-verdict='fail'");
    assert_has(text, "Waived: ticket 7");
    assert_has(text, "<b>expired</b>");
}

Test(html, every_text_of_a_result_is_escaped)
{
    Sample sample;
    sample_init(&sample);
    const char *bad = "'\"><zz>";
    sample.procedure = (ProcedureInfo){.id = bad,
                                       .spec = bad,
                                       .title = bad,
                                       .coverage = COVERAGE_STEPS,
                                       .limits = bad,
                                       .readings = &bad,
                                       .reading_count = 1};
    sample.rules[1] = (Requirement){bad, bad, bad, MARK_SEEN, NULL};
    Result *result = &sample.result;
    result->input = result->ue = result->remark = result->summary = result->outcome.text =
        result->outcome.state = sample.steps[0].id = sample.steps[2].message =
            sample.steps[2].reason = sample.checks[1].reason = sample.finding.id =
                sample.finding.text = sample.finding.source = sample.messages[1].input = bad;
    result->call_id = result->device = result->from = result->to = sample.checks[1].found =
        sample.checks[1].wanted = sample.messages[0].text = sample.messages[0].method =
            slice_of(bad);
    const char *text = page(result, (Run){.failed = 2, .notices = &bad, .notice_count = 1});
    assert_has(text, "&#39;&quot;&gt;&lt;zz&gt;");
    assert_lacks(text, "<zz");
}

Test(html, a_rare_failure_keeps_its_detail_among_many)
{
    Sample sample;
    sample_init(&sample);
    Writer *writer = html_writer_new();
    for (size_t i = 0; i < 999; i++)
        writer->add(writer, &sample.result);
    sample.rules[1].field = "rare";
    writer->add(writer, &sample.result);
    const char *text = finish(writer, &(Run){.failed = 1000});
    size_t full = occurrences(text, "-step-2'><p");
    cr_assert(full > HTML_FULL_RESULTS && full < 800, "%zu in full", full);
    cr_assert_eq(occurrences(text, "class='ladder'"), full + HTML_FAULT_RESULTS);
    cr_assert_eq(occurrences(text, "-step-1'><p"), full + HTML_FAULT_RESULTS);
    cr_assert_eq(occurrences(text, "id='r999-step-"), 0);
    cr_assert_eq(occurrences(text, "id='r1000-step-2'"), 1);
    char note[128];
    snprintf(note, sizeof(note),
             "%zu of these are shown in full, 100 with only their ladder and faults, %zu without",
             full, 900 - full);
    cr_assert_eq(occurrences(text, note), 1);
}

Test(html, a_call_without_a_procedure_leads_with_its_outcome)
{
    Sample sample;
    sample_init(&sample);
    sample.result.procedure = NULL;
    sample.result.verdict = VERDICT_INCONCLUSIVE;
    sample.result.summary = "nothing fits";
    sample.result.outcome.text = "Refused after 1.5 s. Look at the log.";
    const char *text = page(&sample.result, (Run){.inconclusive = 1});
    assert_has(text, "<b>no procedure</b> <span>Refused after 1.5 s. <i");
    assert_has(text, "<p>nothing fits</p>");
}

Test(html, results_and_devices_past_their_limits_are_counted)
{
    Sample sample;
    sample_init(&sample);
    sample_pass(&sample);
    Writer *writer = html_writer_new();
    char device[32];
    for (unsigned i = 0; i < HTML_LISTED_RESULTS + 5; i++) {
        snprintf(device, sizeof(device), "Phone/%u", i);
        sample.result.device = slice_of(device);
        writer->add(writer, &sample.result);
    }
    const char *text = finish(writer, &(Run){.passed = HTML_LISTED_RESULTS + 5});
    cr_assert_eq(occurrences(text, " data-procedure="), HTML_LISTED_RESULTS);
    cr_assert_eq(occurrences(text, "5 are only counted"), 1);
    cr_assert_eq(occurrences(text, "others (18005)"), 1);
}

Test(html, a_very_long_call_keeps_its_late_failure)
{
    enum { COUNT = 100000 };
    Sample sample;
    sample_init(&sample);
    ResultMessage *messages = calloc(COUNT, sizeof(*messages));
    for (size_t i = 0; i < COUNT; i++)
        messages[i] = sample.messages[0];
    sample.result.messages = messages;
    sample.result.message_count = COUNT;
    sample.result.step_count = 1;
    sample.steps[0].message_index = COUNT - 1;
    const char *text = page(&sample.result, (Run){.failed = 1});
    free(messages);
    cr_assert_eq(occurrences(text, "class='rung "), HTML_RUNGS + 1);
    cr_assert_eq(occurrences(text, "<mark>b=RR:0"), 1);
    cr_assert_eq(occurrences(text, "99849 later messages"), 1);
}

Test(html, a_very_long_message_keeps_its_marked_line)
{
    Sample sample;
    sample_init(&sample);
    Buffer message = {0};
    buffer_printf(&message, "%*s\n", HTML_TEXT_LENGTH + 9, "long");
    for (size_t i = 1; i < HTML_MESSAGE_LINES + 7; i++)
        buffer_add_string(&message, "a=x\n");
    buffer_add_string(&message, "b=RR:0\n");
    sample.messages[0].text = buffer_slice(&message);
    sample.checks[1].line = HTML_MESSAGE_LINES + 8;
    const char *text = page(&sample.result, (Run){.failed = 1});
    buffer_free(&message);
    assert_has(text, "[9 more bytes left out]");
    assert_has(text, "<mark>b=RR:0");
    assert_has(text, "7 unmarked lines are left out");
}
