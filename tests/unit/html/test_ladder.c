#include "report/ladder/ladder.h"
#include "sample.h"

static const char *show(const Result *result, bool colour)
{
    Writer *writer = show_writer_new(colour);
    writer->add(writer, result);
    return finish(writer, &(Run){0});
}

Test(ladder, an_absent_step_stands_where_it_was_due)
{
    Sample sample;
    sample_init(&sample);
    const char *text = show(&sample.result, false);
    assert_has(text, "    0.000     1  |------------- INVITE +SDP ------------->| FAIL\n"
                     "    0.250     2  |<------ 183 Session Progress x7 --------| pass\n"
                     "              3  |............ PRACK, missing ...........>| inconclusive\n"
                     "   32.000        |---------------- CANCEL --------------->|\n");
    assert_lacks(text, "UPDATE");
    assert_lacks(text, "\033");
}

Test(ladder, messages_keep_trace_order_and_can_serve_two_steps)
{
    Sample sample;
    sample_init(&sample);
    sample.steps[0].message_index = NO_MESSAGE;
    sample.steps[1].message_index = 2;
    sample.steps[2].message_index = 1;
    sample.steps[3].message_index = 1;
    Arena arena = {0};
    Ladder ladder = ladder_build(&sample.result, &arena);
    const StepResult *order[] = {&sample.steps[0], NULL, &sample.steps[2], &sample.steps[3],
                                 &sample.steps[1]};
    cr_assert_eq(ladder.count, COUNT_OF(order));
    for (size_t i = 0; i < ladder.count; i++)
        cr_assert_eq(ladder.rungs[i].step, order[i], "rung %zu", i);
    arena_free(&arena);
}

Test(show, a_long_phrase_leaves_room_for_the_repeats)
{
    Sample sample;
    sample_init(&sample);
    sample.messages[1].text = SLICE("SIP/2.0 183 please hold on, your call matters to us\r\n");
    assert_has(show(&sample.result, false), "|<- 183 please hold on, your cal... x7 --| pass");
}

Test(show, marks_the_failed_line_and_the_finding)
{
    Sample sample;
    sample_init(&sample);
    const char *text = show(&sample.result, false);
    assert_has(text, "       4 | v=0\n>>     5 | b=RR:0\n"
                     "         ^ FAIL b=RR: expected above 0, found 0\n"
                     "           table 2 (rule inferred from related clauses)\n");
    assert_has(text, "! finding rfc.reason: CANCEL has no Reason");
    cr_assert_eq(occurrences(text, ">> "), 1);
}

Test(show, a_log_keeps_its_own_line_numbers)
{
    Sample sample;
    sample_init(&sample);
    const LogLine lines[] = {{1201, 0}, {1203, 0}, {0, 0}, {1204, 0}, {1207, 0}};
    sample.messages[0].log_lines = lines;
    sample.messages[0].log_line_count = COUNT_OF(lines);
    assert_has(show(&sample.result, false),
               "    1203 | Max-Forwards: 70\n         |\n    1204 | v=0\n>>  1207 | b=RR:0\n");
}

Test(show, a_failure_past_the_last_line_is_still_told)
{
    Sample sample;
    sample_init(&sample);
    sample.checks[1].line = 99;
    assert_has(show(&sample.result, false), "5 | b=RR:0\n         ! FAIL b=RR");
}

Test(show, the_trace_cannot_steer_the_terminal)
{
    Sample sample;
    sample_init(&sample);
    sample.messages[1].text = SLICE("SIP/2.0 183 \033[2J\r\nX: \033[2J\r\n");
    sample.result.call_id = sample.checks[1].found = SLICE("\033[2J");
    const char *text = show(&sample.result, true);
    assert_has(text, "\033[1;31mFAIL");
    assert_has(text, "X: \\x1b[2J");
    assert_lacks(text, "\033[2J");
}

Test(show, a_release_repeats_only_its_marked_messages)
{
    Sample sample;
    sample_init(&sample);
    Writer *writer = show_writer_new(false);
    writer->add(writer, &sample.result);
    sample.result.kind = KIND_RELEASE;
    sample.result.continues = true;
    writer->add(writer, &sample.result);
    const char *text = finish(writer, &(Run){0});
    cr_assert_eq(occurrences(text, "| SIP/2.0 183"), 1);
    cr_assert_eq(occurrences(text, "| b=RR:0"), 2);
}
