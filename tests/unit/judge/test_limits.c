/* What lies beyond a limit is either checked or makes the step inconclusive. */
#include <criterion/criterion.h>

#include "judge/scenario.h"
#include "sip/limits.h"

/* The verdict on the INVITE of C.44, with `count` pieces put into the script. */
static Verdict verdict_with(const char *before, const char *piece, size_t count, const char *after)
{
    char *script =
        arena_alloc(scenario_arena(), strlen(before) + count * strlen(piece) + strlen(after) + 1);
    char *end = stpcpy(script, before);
    while (count--)
        end = stpcpy(end, piece);
    stpcpy(end, after);
    return step_of(judge_example("C.44-pass", script, "C.44"), "2")->verdict;
}

Test(limits, every_sdp_line_of_a_name_is_checked)
{
    cr_expect_eq(verdict_with("INVITE: >", "b=AS:49~", 1500, "b=AS:49"), VERDICT_PASS);
    cr_expect_eq(verdict_with("INVITE: >", "b=AS:49~", 1500, "b=AS:many"), VERDICT_FAIL);
}

Test(limits, too_many_parameters_of_a_header_neither_fail_nor_pass)
{
    const char *start = "INVITE: ;+g.3gpp.icsi-ref => ";
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT - 8, ";+g.3gpp.icsi-ref"), VERDICT_PASS);
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT + 8, ";+g.3gpp.icsi-ref"),
                 VERDICT_INCONCLUSIVE);
}

Test(limits, too_many_parameters_of_the_request_uri_do_not_pass)
{
    const char *start = "INVITE:  SIP/2.0~ => ";
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT - 8, " SIP/2.0~"), VERDICT_PASS);
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT + 8, " SIP/2.0~"), VERDICT_INCONCLUSIVE);
}

Test(limits, too_many_parameters_of_a_codec_neither_fail_nor_pass)
{
    const char *start = "INVITE: bw=swb;max-red=220 => bw=swb";
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT - 8, ";max-red=220"), VERDICT_PASS);
    cr_expect_eq(verdict_with(start, ";x", PARAMETER_LIMIT + 8, ";max-red=220"),
                 VERDICT_INCONCLUSIVE);
    cr_expect_eq(verdict_with("INVITE: bw=swb;max-red=220 => bw=swb;max-red=220", ";x",
                              PARAMETER_LIMIT + 8, ";dtx=0"),
                 VERDICT_INCONCLUSIVE);
}
