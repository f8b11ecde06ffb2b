/* Finding the UE, and its hop among others. */
#include <criterion/criterion.h>

#include "judge/scenario.h"

static const char *ue_of(Scenario *scenario)
{
    scenario_judge(scenario);
    cr_assert_gt(scenario->result_count, 0);
    return scenario->results[0].ue ? scenario->results[0].ue : "none";
}

Test(parties, a_log_without_addresses_finds_the_ue_in_via_and_contact)
{
    cr_assert_str_eq(ue_of(scenario_new("A.15.1-pass", "log")), "2001:db8:a::17");
    cr_assert_str_eq(ue_of(scenario_new("A.5.1a-pass", "log")), "2001:db8:a::11");
    cr_assert_eq(judge_example("A.5.1a-pass", "log", NULL)->verdict, VERDICT_PASS);
}

Test(parties, one_via_and_a_user_agent_do_not_make_a_ue)
{
    cr_assert_str_eq(ue_of(scenario_new("C.44-no-ipsec",
                                        "*: -P-Access\n*: -P-Preferred\n*: +sip.instance => x")),
                     "none");
}

Test(parties, a_server_that_copies_the_access_network_is_no_ue)
{
    cr_assert_str_eq(
        ue_of(scenario_new("C.44-no-ipsec", "INVITE: +P-Asserted-Identity: <tel:+12025550100>")),
        "none");
}

Test(parties, a_probe_that_marks_both_directions_uplink_is_not_believed)
{
    Scenario *scenario = scenario_new("A.5.1a-pass", "");
    for (size_t i = 0; i < scenario->count; i++)
        scenario->messages[i].flags |= WIRE_UPLINK;
    cr_assert_str_eq(ue_of(scenario), "2001:db8:a::11");
}

Test(parties, two_programs_on_one_address_are_told_apart_by_their_tags)
{
    Scenario *scenario = scenario_new("A.15.1-pass", "");
    for (size_t i = 0; i < scenario->count; i++)
        scenario->messages[i].source.address = scenario->messages[i].destination.address =
            scenario->messages[0].source.address;
    scenario_judge(scenario);
    cr_assert_eq(scenario->results[0].verdict, VERDICT_PASS, "%s", scenario->results[0].summary);
}

Test(parties, a_core_capture_gives_a_result_for_each_phone)
{
    Scenario *scenario = scenario_new("A.15.1-pass", "*: Call-ID: => Call-ID: shared~X-Was:");
    const Scenario *callee = scenario_new("A.16.2a-pass", "*: Call-ID: => Call-ID: shared~X-Was:");
    size_t first = scenario->count;
    for (size_t i = 0; i < callee->count; i++) {
        scenario->messages[scenario->count] = callee->messages[i];
        scenario->messages[scenario->count++].time = scenario->messages[first - 1].time;
    }
    scenario_judge(scenario);
    size_t calls = 0;
    for (size_t i = 0; i < scenario->result_count; i++) {
        const Result *result = &scenario->results[i];
        if (result->kind == KIND_CALL)
            cr_assert_str_eq(result->procedure->id, calls++ ? "A.16.2a" : "A.15.1");
        cr_assert_eq(result->verdict, VERDICT_PASS, "%s", result->summary);
    }
    cr_assert_eq(calls, 2);
}

Test(parties, a_call_is_not_held_against_the_registration_of_another_phone_on_its_address)
{
    const char *stranger = "INVITE: +12025550125 => +12025550126\n";
    cr_assert_eq(judge_example("C.44-registered", stranger, "C.44")->verdict, VERDICT_FAIL);
    const char *script = "*: From: <sip:+12025550125@ims.example.com>;tag=2c3c2e05 => From: "
                         "<sip:+12025550126@ims.example.com>;tag=2c3c2e05\n"
                         "INVITE: Identity: <sip:+12025550125 => Identity: "
                         "<sip:+12025550126\nINVITE: 000025-0 => 000026-0";
    cr_assert_eq(judge_example("C.44-registered", script, "C.44")->verdict, VERDICT_PASS);
}
