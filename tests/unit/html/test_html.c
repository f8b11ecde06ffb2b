#include <stdlib.h>

#include "base/buffer.h"
#include "journey.h"
#include "report/html/limits.h"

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
    passed.result.verdict_leads = failed.result.verdict_leads = true;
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
                                 "table 2 (rule inferred from related clauses)",
                                 "RFC 3326 (rule not checked against",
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
    sample.result.verdict_leads = true;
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
    sample.result.verdict_leads = true;
    sample.result.excuse = sample.steps[0].excuse = sample.checks[1].excuse = EXCUSE_WAIVED;
    const char *text = page(&sample.result,
                            (Run){.failed = 1, .waived = 1, .waivers = waivers, .waiver_count = 2});
    assert_has(text, "id='excused'");
    assert_has(text, "<b class='verdict waived'>fail, waived");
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
    result->misfit = result->outcome.cause = sample.rules[1].changed_by = bad;
    result->access = slice_of(bad);
    Journey journey;
    journey_init(&journey, &sample);
    journey.nodes[2] = (PathNode){.address = bad, .role = bad};
    journey.hops[1].changes = &bad;
    journey.messages[1].method = slice_of(bad);
    journey.phase.name = journey.evidence.text = journey.evidence.sender = bad;
    journey.evidence.summary = journey.media[0].kind = journey.media[0].sender = bad;
    journey.media[0].codec = bad;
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
    assert_has(text, "<a href='#r1'>The first that is like it");
    cr_assert_eq(occurrences(text, "id='r999-step-"), 0);
    cr_assert_eq(occurrences(text, "id='r1000-step-2'"), 1);
    char note[128];
    snprintf(
        note, sizeof(note),
        "%zu of all 1000 are shown in full, 100 with only their ladder and faults, %zu without",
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
    assert_has(text, "<span class='gist'>Refused after 1.5 s.</span>");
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
    sample.result.outcome.state = "of another kind";
    writer->add(writer, &sample.result);
    const char *text = finish(writer, &(Run){.passed = HTML_LISTED_RESULTS + 6});
    cr_assert_eq(occurrences(text, " data-results="), HTML_LISTED_RESULTS + 1);
    cr_assert_eq(occurrences(text, "id='r20006-step-1'"), 1);
    cr_assert_eq(occurrences(text, "5 are only counted"), 1);
    cr_assert_eq(occurrences(text, "others (18006)"), 1);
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

Test(html, frames_lead_to_rungs_messages_and_plots)
{
    Sample sample;
    Journey journey;
    sample_init(&sample);
    journey_init(&journey, &sample);
    sample.result.outcome.text = "See frames 3, 6 and 99. Frame 3, line 5; frame 8; mainframe 3.";
    assert_has(page(&sample.result, (Run){.failed = 1}),
               "See <a href='#r1-frame-3'>frames 3</a>, <a href='#r1-frame-6'>6</a> and 99.</b> "
               "<a href='#r1-step-1'>Frame 3</a>, line 5; <a href='#r1-media'>frame 8</a>; "
               "mainframe 3.");
}

Test(html, a_path_that_no_trace_gives_is_not_drawn)
{
    Sample sample;
    Journey journey;
    sample_init(&sample);
    journey_init(&journey, &sample);
    cr_assert_eq(occurrences(page(&sample.result, (Run){.failed = 1}), "class='node'"), 3);
    journey.path.message_count = 1000000;
    cr_assert_eq(occurrences(page(&sample.result, (Run){.failed = 1}), "class='node'"), 2);
}

Test(html, a_frame_that_two_joined_files_have_is_no_link)
{
    Sample sample;
    sample_init(&sample);
    sample.messages[1].frame = 3;
    sample.result.outcome.text = "See frame 3 and frame 11.";
    assert_has(page(&sample.result, (Run){.failed = 1}),
               "See frame 3 and <a href='#r1-frame-11'>frame 11</a>.");
}

Test(html, a_plot_has_the_packets_and_the_losses_in_their_place)
{
    Sample sample;
    Journey journey;
    sample_init(&sample);
    journey_init(&journey, &sample);
    const char *text = page(&sample.result, (Run){.failed = 1});
    assert_has(text, "class='got' fill='gray' d='M0 0h498v100h-498zM499 20h499v80h-499z'");
    assert_has(text, "class='lost' fill='red' d='M499 0h499v20h-499z'");
    assert_has(text, "audio from the network</b> <small>no packet seen");
}

Test(html, a_call_with_endless_holds_keeps_the_one_that_fails)
{
    Sample passed;
    Sample failed;
    sample_init(&passed);
    sample_pass(&passed);
    sample_init(&failed);
    Writer *writer = html_writer_new();
    writer->add(writer, &passed.result);
    passed.result.kind = failed.result.kind = KIND_HOLD;
    passed.result.continues = failed.result.continues = true;
    for (size_t i = 0; i < 100; i++)
        writer->add(writer, &passed.result);
    writer->add(writer, &failed.result);
    const char *text = finish(writer, &(Run){.passed = 101, .failed = 1});
    cr_assert_eq(occurrences(text, "class='result'"), 1);
    assert_has(text, "and 81 more results");
    assert_has(text, "id='r102-step-1-line-5'");
}

Test(html, a_misfit_a_changed_rule_and_purposes_are_told)
{
    Sample sample;
    sample_init(&sample);
    const char *files[] = {"own.xml"};
    Purpose purposes[] = {{"1", "offers RTCP"}};
    sample.procedure.coverage = COVERAGE_COMPLETE;
    sample.procedure.changed_by = files;
    sample.procedure.purposes = purposes;
    sample.procedure.changed_by_count = sample.procedure.purpose_count = 1;
    sample.rules[1].changed_by = files[0];
    sample.steps[0].purpose = "1";
    sample.result.misfit = "the call has video";
    const char *text = page(&sample.result, (Run){.failed = 1});
    assert_has(text, "<em class='misfit'>the call has video");
    assert_has(text, "changed rule");
    assert_has(text, "Rules: changed by own.xml.");
    assert_lacks(text, "every row of the table");
    assert_has(text, "fail</b> <b>Purpose 1:</b> offers RTCP <a href='#r1-step-1'>");
}
