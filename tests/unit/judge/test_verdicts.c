/* The verdict rules: who is to blame when a call leaves its table. */
#include <criterion/criterion.h>

#include "judge/scenario.h"

#define NO_SECOND_PRACK "PRACK#2: drop\n200/PRACK#2: drop\n"
#define NO_UPDATE "UPDATE: drop\n200/UPDATE: drop\n"
#define REFUSED_WITH(status) "183: no body\n183: 183 Session Progress => " status "\n*: -RSeq\n"

/* `steps` has a letter for each step: pass, Fail, inconclusive, not applicable (-), not checked (?)
 * or note. */
static const Result *expect(const char *example, const char *script, Verdict verdict,
                            const char *steps)
{
    const Result *result = judge_example(example, script, NULL);
    char found[32] = "";
    for (size_t i = 0; i < result->step_count; i++)
        found[i] = "pFi-?n"[result->steps[i].verdict];
    cr_expect_str_eq(found, steps, "steps are %s, not %s: %s\n%s", found, steps, result->summary,
                     script);
    cr_expect_eq(result->verdict, verdict, "%s\n%s", result->summary, script);
    return result;
}

static const Check *failed_check(const Result *result, const char *step_id)
{
    const StepResult *step = step_of(result, step_id);
    for (size_t i = 0; i < step->check_count; i++)
        if (step->checks[i].verdict == VERDICT_FAIL)
            return &step->checks[i];
    cr_assert_fail("step %s has no failed check", step_id);
    return NULL;
}

Test(verdicts, a_fault_names_its_field_line_and_clause)
{
    const Result *result = expect("C.44-pass", "INVITE: bw=swb;max-red=220 => bw=swb;max-red=221",
                                  VERDICT_FAIL, "Fppppppppppp");
    const Check *check = failed_check(result, "2");
    cr_assert_str_eq(check->requirement->field, "audio EVS max-red");
    cr_assert_str_eq(check->requirement->expected, "0 to 220");
    cr_assert_str_eq(check->requirement->source, "TS 34.229-1 C.44 step 2, note 6");
    cr_assert(slice_equal(check->found, SLICE("221")));
    cr_assert_eq(check->line, 37);
}

Test(verdicts, one_fault_fails_one_step)
{
    expect("C.44-registered", "INVITE: ]:41001;branch => ]:5060;branch", VERDICT_FAIL,
           "Fppppppppppp");
    expect("A.5.1a-pass", "180: tag=f42387f1 => tag=other", VERDICT_FAIL, "pppppppFpppp");
    expect("A.5.1a-pass", "183: -Contact", VERDICT_FAIL, "ppFppppppppp");
}

Test(verdicts, a_message_that_a_stack_would_refuse_is_still_judged)
{
    const Result *result = expect("C.44-pass", "UPDATE: +From: <sip:again@example.com>;tag=2",
                                  VERDICT_FAIL, "pppppFpppppp");
    cr_assert_str_eq(failed_check(result, "7")->requirement->field, "From");
}

Test(verdicts, a_deviating_network_is_a_note_when_live_and_spoils_a_simulated_test)
{
    expect("C.44-pass", "183: b=AS:65 => b=AS:64", VERDICT_PASS, "ppnppppppppp");
    expect("C.44-pass", "simulator\n183: b=AS:65 => b=AS:64", VERDICT_INCONCLUSIVE, "ppippppppppp");
    expect("C.44-fail", "simulator\n183: b=AS:65 => b=AS:64", VERDICT_FAIL, "Fpippppppppp");
}

Test(verdicts, the_ue_is_not_asked_what_the_network_gave_no_cause_for)
{
    const Result *result =
        expect("C.44-pass", "180: -Require\n180: -RSeq\n" NO_SECOND_PRACK "*: 5 BYE => 4 BYE",
               VERDICT_PASS, "pppppppn--pp");
    cr_assert_not_null(strstr(result->summary, "1 step was not exercised"));
    expect("A.5.1a-pass",
           "procedure A.5.1a\nINVITE: br=5.9-24.4 => br=13.2\n183: br=5.9-24.4 => br=13.2",
           VERDICT_PASS, "nppppnpppppp");
    expect("A.16.2a-pass", "INVITE: -a=pcfg\n183: -a=acfg", VERDICT_PASS, "nppppppppp");
    expect("C.44-pass",
           "183: curr:qos local none => curr:qos local sendrecv\nUPDATE: remote none => remote "
           "sendrecv",
           VERDICT_PASS, "ppnppppppppp");
    expect("C.44-pass", "183: -a=conf\n" NO_UPDATE "*: 4 PRACK => 3 PRACK\n*: 5 BYE => 4 BYE",
           VERDICT_PASS, "ppnpp--ppppp");
}

Test(verdicts, a_step_left_out_fails_with_proof)
{
    expect("C.44-pass", "183: end\n183: repeat", VERDICT_FAIL, "pppF-???????");
    expect("C.44-pass", "200/INVITE: end\n200/INVITE: repeat", VERDICT_FAIL, "pppppppppppF");
    expect("A.5.1a-pass", "PRACK: end\nPRACK: repeat", VERDICT_FAIL, "ppppF???????");
    expect("C.44-pass", NO_UPDATE "*: 4 PRACK => 3 PRACK\n*: 5 BYE => 4 BYE", VERDICT_FAIL,
           "pppppF-ppppp");
    expect("C.44-pass", NO_SECOND_PRACK "*: 5 BYE => 4 BYE", VERDICT_FAIL, "ppppppppF-pp");
}

Test(verdicts, without_proof_it_is_inconclusive)
{
    expect("C.44-pass", "PRACK: drop", VERDICT_INCONCLUSIVE, "pppipppppppp");
    expect("C.44-pass", NO_UPDATE, VERDICT_INCONCLUSIVE, "pppppi?ppppp");
    expect("C.44-pass", "ACK: drop", VERDICT_INCONCLUSIVE, "pppppppppppi");
    expect("C.44-pass", "183: end", VERDICT_INCONCLUSIVE, "pppi????????");
    expect("A.5.1a-pass", "200/PRACK: drop", VERDICT_INCONCLUSIVE, "ppppippppppp");
    expect("A.5.1a-pass", "INVITE: end\nINVITE: repeat", VERDICT_INCONCLUSIVE, "p-i?????????");
}

Test(verdicts, ringing_before_the_caller_is_ready_fails_unless_the_update_may_be_lost)
{
    expect("A.5.1a-pass", NO_UPDATE "*: 4714 => 4713\n*: 4715 => 4714", VERDICT_FAIL,
           "pppppn-Fpppp");
    expect("A.5.1a-pass", NO_UPDATE, VERDICT_INCONCLUSIVE, "pppppi?ipppp");
}

Test(verdicts, refusing_a_valid_offer_fails_but_being_busy_does_not)
{
    expect("A.5.1a-pass", "183: end\n" REFUSED_WITH("488 Not Acceptable Here"), VERDICT_FAIL,
           "ppF--???????");
    expect("A.5.1a-pass", "183: end\n" REFUSED_WITH("486 Busy Here"), VERDICT_INCONCLUSIVE,
           "ppi?????????");
    expect("A.5.1a-pass",
           "183: end\nINVITE: RTP/AVP => RTP/SAVP\n" REFUSED_WITH("488 Not Acceptable Here"),
           VERDICT_INCONCLUSIVE, "npi?????????");
}

Test(verdicts, repeats_and_the_order_of_unrelated_responses_have_no_effect)
{
    expect("C.44-pass", "183: repeat\nINVITE: repeat", VERDICT_PASS, "pppppppppppp");
    expect("A.5.1a-pass", "200/PRACK#2: after 200/INVITE\n200/UPDATE: after 180", VERDICT_PASS,
           "pppppppppppp");
}

Test(verdicts, what_is_cut_cannot_fail_but_what_is_whole_can)
{
    expect("C.44-pass", "procedure C.44\nINVITE: cut a=rtpmap:104", VERDICT_INCONCLUSIVE,
           "ippppppppppp");
    expect("C.44-fail", "procedure C.44\nINVITE: cut a=rtpmap:104", VERDICT_FAIL, "Fppppppppppp");
}

Test(verdicts, a_guessed_procedure_fails_nothing_that_is_its_own)
{
    const Result *result = judge_example("A.5.1a-pass", "INVITE: cut a=rtpmap:97", "A.5.1a");
    cr_assert_eq(result->verdict, VERDICT_INCONCLUSIVE, "%s", result->summary);
}

Test(verdicts, a_masked_callee_hides_neither_the_procedure_nor_a_fault)
{
    const Result *result =
        judge_example("C.44-fail", "INVITE: +12025550199 => +1xxx\nINVITE: mask +1xxx", "C.44");
    cr_assert_eq(step_of(result, "2")->verdict, VERDICT_FAIL);
    cr_assert_str_eq(failed_check(result, "2")->requirement->field, "audio EVS max-red");
}

Test(verdicts, a_via_that_says_udp_over_tcp_fails_and_the_reverse_is_a_note)
{
    expect("C.44-pass", "UPDATE: tcp", VERDICT_FAIL, "pppppFpppppp");
    expect("C.44-pass", "*: SIP/2.0/UDP => SIP/2.0/TCP", VERDICT_PASS, "pppppppppppp");
}

Test(verdicts, an_export_may_say_tcp_for_what_runs_over_it)
{
#define TLS_OVER_TCP "*: SIP/2.0/UDP => SIP/2.0/TLS\nUPDATE: tcp\n"
    expect("C.44-pass", TLS_OVER_TCP, VERDICT_FAIL, "pppppFpppppp");
    expect("C.44-pass", TLS_OVER_TCP "UPDATE: export", VERDICT_PASS, "pppppppppppp");
    expect("C.44-pass", "UPDATE: tcp\nUPDATE: export", VERDICT_FAIL, "pppppFpppppp");
}

Test(verdicts, a_declared_capability_is_asked_for_and_an_undeclared_one_is_not)
{
    expect("C.44-pass", "set e2ae=yes", VERDICT_FAIL, "Fpnppppppppp");
    expect("C.44-no-ipsec", "", VERDICT_PASS, "pppppppppppp");
    expect("C.44-no-ipsec", "set ipsec=yes", VERDICT_FAIL, "Fppppppppppp");
}

Test(verdicts, a_call_that_fits_no_procedure_names_the_nearest)
{
    const Result *result =
        judge_example("C.44-pass", "INVITE: RTP/AVP 110 111 104 105 102 103 => RTP/AVP 8", NULL);
    cr_assert_null(result->procedure);
    cr_assert_eq(result->verdict, VERDICT_INCONCLUSIVE);
    cr_assert_not_null(strstr(result->summary, "the nearest is C."), "%s", result->summary);
}

Test(verdicts, a_first_invite_with_a_to_tag_is_a_fault_and_no_reinvite)
{
    const Result *result = judge_example(
        "A.15.1-pass", "INVITE: ;user=phone>~Call => ;user=phone>;tag=5dbc11b4~Call", "A.15.1");
    cr_assert_str_eq(failed_check(result, "1")->requirement->field, "To tag");
}

Test(verdicts, a_simulator_may_respell_the_sdp_that_it_copies)
{
    expect("C.44-pass",
           "simulator\n200/UPDATE: EVS/16000 => evs/16000/1\n200/UPDATE: ;max-red=220 => "
           "\n200/UPDATE: a=fmtp:110  => a=fmtp:110 max-red=220; ",
           VERDICT_PASS, "pppppppppppp");
    expect("C.44-pass", "simulator\n200/UPDATE: max-red=220 => max-red=0", VERDICT_INCONCLUSIVE,
           "ppppppippppp");
}

Test(verdicts, a_prack_is_found_although_its_response_is_cut_before_rseq)
{
    const Result *result = judge_example("C.44-pass", "183: cut Require", NULL);
    cr_assert_eq(step_of(result, "5")->message_index, 3);
    cr_assert_eq(result->verdict, VERDICT_INCONCLUSIVE);
}
