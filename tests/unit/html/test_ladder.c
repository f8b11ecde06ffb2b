#include "journey.h"
#include "report/ladder/closer.h"
#include "report/ladder/ladder.h"

static const char *show(const Result *result, bool colour)
{
    Writer *writer = show_writer_new(colour, true);
    writer->add(writer, result);
    return finish(writer, &(Run){0});
}

Test(ladder, an_absent_step_stands_where_it_was_due)
{
    Sample sample;
    sample_init(&sample);
    const char *text = show(&sample.result, false);
    assert_has(
        text,
        "    0.000      3     1  |------------- INVITE +SDP ------------->| FAIL\n"
        "    0.250      4     2  |<------ 183 Session Progress x7 --------| pass\n"
        "                     3  |............ PRACK, missing ...........>| inconclusive\n"
        "   32.000     11        |---------------- CANCEL --------------->|  <== ends the call\n");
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

Test(ladder, a_forbidden_message_is_not_missing)
{
    Sample sample;
    sample_init(&sample);
    sample.steps[2].message = "no INVITE";
    const char *text = show(&sample.result, false);
    assert_has(text, ". no INVITE .");
    assert_lacks(text, "missing");
}

Test(ladder, a_step_that_the_call_never_reached_is_listed_but_not_drawn)
{
    Sample sample;
    sample_init(&sample);
    sample.steps[3].verdict = VERDICT_NOT_CHECKED;
    const char *text = show(&sample.result, false);
    cr_assert_eq(occurrences(text, "UPDATE"), 1);
    assert_has(text, "== step 4: UPDATE from UE, missing: not checked");
}

Test(show, a_long_phrase_leaves_room_for_the_repeats)
{
    Sample sample;
    sample_init(&sample);
    sample.messages[1].text = SLICE("SIP/2.0 183 please hold on, your call matters to us\r\n");
    assert_has(show(&sample.result, false), "|< 183 please hold on, your call ... x7 -| pass");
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
    Writer *writer = show_writer_new(false, false);
    writer->add(writer, &sample.result);
    sample.result.kind = KIND_RELEASE;
    sample.result.continues = true;
    writer->add(writer, &sample.result);
    const char *text = finish(writer, &(Run){0});
    cr_assert_eq(occurrences(text, "| SIP/2.0 183"), 1);
    cr_assert_eq(occurrences(text, "| b=RR:0"), 2);
}

Test(show, draws_every_node_with_the_core_and_the_media)
{
    Sample sample;
    Journey journey;
    sample_init(&sample);
    journey_init(&journey, &sample);
    sample.result.outcome.party = PARTY_NETWORK;
    sample.result.outcome.frame = 6;
    const char *text = show(&sample.result, false);
    assert_has(
        text,
        "  3     1  |-------- INVITE +SDP ------->|                             | FAIL hop 1\n"
        "    0.004      5        |                             |---------- INVITE ---------->| hop "
        "2\n"
        "    0.250      4     2  |<- 183 Session Progress x7 --|");
    const char *const parts[] = {
        "192.0.2.5                     192.0.2.5:6060\n",
        "  6        ! PCRF -> P-CSCF  Rx AA-Answer: refused  <== first sign of trouble\n",
        " 10        : audio from the phone: last of 90 packets\n                     3  |...",
        "hop 2     P-CSCF 192.0.2.5 -> 192.0.2.5:6060, frame 5: sent on after 4 ms, final response",
        "P-CSCF 192.0.2.5 removed EVS\n",
        "set-up    routing 250 ms\n",
        "1 | INVITE sip:onward SIP/2.0\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(text, parts[i]);
}

/* One message a second: "I", "B" or "C" for a request, or the status of a response to the INVITE.
 */
static ptrdiff_t closer_of(const char *flow, Health health, int64_t duration)
{
    ResultMessage messages[8] = {0};
    Result result = {.messages = messages, .outcome = {.health = health, .duration = duration}};
    for (Slice rest = slice_of(flow); rest.length; result.message_count++) {
        Slice word = slice_next_word(&rest);
        uint64_t status = 0;
        messages[result.message_count] =
            (ResultMessage){.status = slice_to_u64(word, &status) ? (unsigned)status : 0,
                            .method = slice_of(*word.data == 'B'   ? "BYE"
                                               : *word.data == 'C' ? "CANCEL"
                                                                   : "INVITE"),
                            .time = (int64_t)result.message_count * SECOND};
    }
    const ResultMessage *closer = closing_message(&result);
    return closer ? closer - messages : -1;
}

Test(ladder, finds_the_message_that_ended_the_call)
{
    static const struct {
        const char *flow;
        Health health;
        int64_t duration;
        ptrdiff_t closer;
    } CASES[] = {
        {"I 407 I 503", HEALTH_FAILED, TIME_UNKNOWN, 3},
        {"I 407 I 180", HEALTH_FAILED, TIME_UNKNOWN, -1},
        {"I 407", HEALTH_UNKNOWN, TIME_UNKNOWN, -1},
        {"I 180 C 487", HEALTH_NOT_CONNECTED, TIME_UNKNOWN, 2},
        {"I 180 C 486", HEALTH_NOT_CONNECTED, TIME_UNKNOWN, 3},
        {"I C 200 B", HEALTH_NOT_CONNECTED, SECOND, 3},
        {"I 200 I 488 B", HEALTH_IMPAIRED, 3 * SECOND, 4},
        {"I 200 B B", HEALTH_OK, SECOND, 2},           /* they cross */
        {"I 200 200 B B", HEALTH_OK, 3 * SECOND, 4},   /* the first ends a fork */
        {"I 200 200 B", HEALTH_OK, TIME_UNKNOWN, -1},  /* and the call goes on */
        {"I 180 I 488 B", HEALTH_OK, TIME_UNKNOWN, 4}, /* the capture lost the 200 */
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        cr_assert_eq(closer_of(CASES[i].flow, CASES[i].health, CASES[i].duration), CASES[i].closer,
                     "%s", CASES[i].flow);
}
