/* Every finding is silent on a good call, and is raised by the fault that it names. */
#include <criterion/criterion.h>

#include "judge/scenario.h"
#include "rules/model.h"

/* With no procedure, no failed step tells of a fault in the place of the finding. */
#define UNJUDGED(example) example, "no procedures\n"
#define MO UNJUDGED("C.44-pass")
#define MT UNJUDGED("A.5.1a-pass")
#define REGISTERED UNJUDGED("C.44-registered")
#define REINVITE                                                                                   \
    "INVITE: again\n$: ;user=phone>~Call => ;user=phone>;tag=5dbc11b4~Call\n$: 1 INVITE => 6 "     \
    "INVITE\n$: z9hG4bK => z9hG4bK6\n"

static const struct {
    const char *id, *example, *setup, *fault;
} faults[] = {
    {"rfc3261.syntax", MO, "183: +To: <sip:twice@example.com>"},
    {"rfc3261.mandatory-headers", MO, "UPDATE: -Max-Forwards"},
    {"rfc3261.cseq", MO, "UPDATE: 3 UPDATE => 3 PRACK"},
    {"rfc3261.branch-cookie", MO, "UPDATE: z9hG4bK => z9"},
    {"rfc3261.branch-reused", MO, "*: ;branch= => ;branch=z9hG4bK1;was="},
    {"rfc3261.invite-contact", MO, "INVITE: +Contact: <sip:second@example.com>"},
    {"rfc3261.420-unsupported", MO, "180: end\n180: 180 Ringing => 420 Bad Extension"},
    {"rfc3261.echo", MO, "180: From: <sip:+ => From: <sip:"},
    {"rfc3261.to-tag", MT, "180: ;tag=f42387f1 => "},
    {"rfc3261.content-length", MO, "180: Content-Length: 0 => Content-Length: 9"},
    {"rfc3261.content-type", MO, "183: -Content-Type"},
    {"rfc3261.cancel-mismatch", MO,
     "183: end\nINVITE: again\n$: no body\n$: INVITE sip:+ => CANCEL sip:\n$: 1 INVITE => 1 "
     "CANCEL"},
    {"rfc3261.record-route-copied", MT, "180: , <sip:pcscf.example.net;lr> => "},
    {"rfc3261.response-contact", MO, "200/INVITE: -Contact"},
    {"rfc3261.remote-target", MO, "UPDATE: UPDATE sip:callee => UPDATE sip:other"},
    {"rfc3261.route-set", MO, "UPDATE: -Route"},
    {"rfc3261.cseq-order", MO, "*: 3 UPDATE => 2 UPDATE"},
    {"rfc3261.invite-unanswered-offer", "A.6-pass", "", "200/INVITE: no body"},
    {"rfc3261.ack-without-answer", UNJUDGED("A.6-pass"), "INVITE: no body"},
    {"rfc3261.ack-missing", MO, "200/INVITE: end\n200/INVITE: repeat"},
    {"rfc3261.ack-cseq", MO, "ACK: 1 ACK => 5 ACK"},
    {"rfc3261.invite-overlap", UNJUDGED("A.15.1-pass"),
     "180: end\n" REINVITE "180: again\n$: 180 Ringing => 486 Busy Here\nPRACK: drop\n200/PRACK: "
     "drop\nUPDATE: drop\n200/UPDATE: drop\nINVITE#2: 6 INVITE => 2 INVITE"},
    {"rfc3261.early-bye", MO,
     "200/INVITE: drop\nACK: drop\n200/BYE: drop\n180: again\n$: SIP/2.0 180 Ringing => BYE "
     "sip:ue.example SIP/2.0\n$: 1 INVITE => 1 BYE\nBYE: drop"},
    {"rfc3262.reliable-headers", MO, "180: -Require"},
    {"rfc3262.reliable-100", MO, "100: +Require: 100rel"},
    {"rfc3262.not-supported", MO, "INVITE: 100rel, => "},
    {"rfc3262.rseq-step", MO, "*: : 122 => : 124"},
    {"rfc3262.before-prack", MO, "180: after 183"},
    {"rfc3262.prack-missing", MO, "183: end\n183: repeat"},
    {"rfc3262.rack", MO, "PRACK: 121 1 INVITE => 121 2 INVITE"},
    {"rfc3262.prack-unanswered-offer", "C.44-offer-in-prack", "", "200/PRACK: no body"},
    {"rfc3262.prack-without-answer", MO, "INVITE: no body"},
    {"rfc3264.offer-overlap", MO,
     "200/UPDATE: after PRACK#2\nPRACK#2: >v=0~o=- 1 9 IN IP4 192.0.2.1"},
    {"rfc3264.answer-streams", MO, "183: >m=video 0 RTP/AVP 99"},
    {"rfc3264.answer-time", MO, "183: t=0 0 => t=1 0"},
    {"rfc3264.answer-direction", MO, "INVITE: a=sendrecv => a=sendonly"},
    {"rfc3264.answer-format", MO, "183: EVS/16000/1 => G729/8000"},
    {"rfc3264.origin", MO, "200/UPDATE: 1111111112 => 1111111113"},
    {"rfc3264.changed-without-version", MO, "200/UPDATE: 1111111112 => 1111111111"},
    {"rfc3264.stream-removed", UNJUDGED("A.15.1-pass"), "UPDATE: -m=video"},
    {"rfc3264.payload-remapped", MO, "UPDATE: EVS/ => G722/"},
    {"rfc3311.contact", MO, "UPDATE: -Contact"},
    {"rfc3311.unanswered-offer", MO, "200/UPDATE: no body"},
    {"rfc3312.syntax", MO, "183: mandatory remote => mandatory remotel"},
    {"rfc3312.segments", MO, "183: -a=curr:qos remote"},
    {"rfc3312.strength-lowered", MO, "183: mandatory remote => optional remote"},
    {"rfc3312.rings-early", MT, "UPDATE: curr:qos local sendrecv => curr:qos local none"},
    {"rfc3312.100rel", MO, "INVITE: precondition, => "},
    {"rfc3312.allow-update", MO, "INVITE: UPDATE, => "},
    {"rfc4028.interval", MO, "INVITE: Session-Expires: 1800 => Session-Expires: 60"},
    {"rfc4028.retry-min-se", MO,
     "100: end\n100: 100 Trying => 422 Session Interval Too Small\nINVITE: again\n$: 1 INVITE => 2 "
     "INVITE\n$: z9hG4bK => z9hG4bK2"},
    {"rfc4028.interval-raised", MO, "200/INVITE: 1800 => 3600"},
    {"rfc4028.refresher", MT, "200/INVITE: ;refresher=uac => "},
    {"rfc4028.require-timer", MT, "200/INVITE: -Require"},
    {"rfc4566.line-order", MO, "183: >b=AS:1"},
    {"rfc4566.session-lines", MO, "183: -s="},
    {"rfc4566.connection", MO, "183: -c="},
    {"rfc4566.rtpmap", MO, "INVITE: -a=rtpmap:103"},
    {"rfc4566.fmtp", MO, "183: >a=fmtp:99 0-15"},
    {"ts24229.register-expiry", REGISTERED, "REGISTER: 600000 => 3600"},
    {"ts24229.register-path", REGISTERED, "REGISTER: -Supported"},
    {"ts24229.security-verify", REGISTERED, "PRACK: spi-c=1006200 => spi-c=1"},
    {"ts24229.sec-agree", MO, "PRACK: -Proxy-Require"},
    {"ts24229.protected-port", REGISTERED, "INVITE: ]:41001> => ]:5060>"},
    {"ts24229.service-route", REGISTERED, "INVITE: orig@scscf => other@scscf"},
    {"ts24229.access-network-info", MT, "183: -P-Access"},
    {"ts24229.require-precondition", MO, "INVITE: +Require: precondition"},
    {"ts24229.accept", MO, "INVITE: , application/3gpp-ims+xml => "},
    {"ts24229.answer-require-precondition", MT, "183: , precondition => "},
    {"ts24229.emergency-urn", UNJUDGED("A.6-pass"), "*: <urn:service:sos> => <tel:112>"},
    {"ts24229.bandwidth", MO, "UPDATE: -b=AS"},
    {"ts24229.first-offer-strength", MO, "INVITE: optional remote => mandatory remote"},
    {"ts24229.one-codec", "A.5.1a-pass", "",
     "183: RTP/AVP 96 98 => RTP/AVP 96 97 98\n183: >a=rtpmap:97 AMR-WB/16000"},
    {"ts24229.confirmation", MT, "183: -a=conf"},
    {"ts24229.cell-id", MO, "INVITE: utran-cell-id-3gpp=00101 => utran-cell-id-3gpp=00"},
    {"ts24229.release-cause", MO, "BYE: cause=1 => cause=16"},
    {"ir92.register-tags", REGISTERED, "REGISTER: ;audio => "},
    {"ir92.register-imei", REGISTERED, "REGISTER: urn:gsma:imei => urn:uuid"},
    {"ir92.register-user", REGISTERED, "REGISTER: b8186cd2768d@ => "},
    {"ir92.register-identity", REGISTERED,
     "200/REGISTER: end\nREGISTER#2: again\n$: +12025550125 => other\n$: 2 REGISTER => 3 REGISTER"},
    {"ir92.sec-agree", REGISTERED, "REGISTER: -Security-Client"},
    {"ir92.local-number", MO, "INVITE: INVITE sip:+1202 => INVITE sip:"},
    {"ir92.contact-audio", MT, "180: ;audio => "},
    {"ir92.mmtel-service", MO, "INVITE: -P-Preferred-Service"},
    {"ir92.first-direction", MO, "INVITE: a=sendrecv => a=inactive"},
    {"ir92.answer-direction", MT, "183: a=sendrecv => a=inactive"},
    {"ir92.release-cause", MO, "BYE: -Reason"},
    {"ir92.supported-199", MO, "INVITE: , 199 => "},
    {"ir92.sigcomp", MO, "INVITE: ;branch => ;comp=sigcomp;branch"},
    {"ir92.early-media", MO, "INVITE: -P-Early-Media"},
    {"ir92.session-timer", MO, "INVITE: Session-Expires: 1800 => Session-Expires: 900"},
    {"ir92.session-timer-answer", MT, "200/INVITE: refresher=uac => refresher=uas"},
    {"ir92.preconditions", MO "set preconditions=yes\n", "INVITE: -a=des"},
    {"ir92.update-codec", "C.44-pass", "",
     "UPDATE: RTP/AVP 110 => RTP/AVP 110 104\nUPDATE: >a=rtpmap:104 AMR-WB/16000"},
    {"ir92.amr-offered", MO, "INVITE: a=fmtp:102  => a=fmtp:102 mode-set=7;"},
    {"ir92.bandwidth", "A.15.1-pass", "", "INVITE: b=AS:50 => b=AS:49"},
    {"ir92.evs-configuration", "C.44-pass", "", "INVITE: -24.4 => -32"},
    {"ir92.evs-parameters", "C.44-pass", "", "INVITE: bw=swb; => bw=swb;cmr=1;"},
    {"ir92.evs-fallback", "C.44-pass", "", "INVITE: br=5.9-24.4 => br=5.9-13.2"},
    {"ir92.evs-answer-mode-set", "A.5.1a-pass", "", "*: br=5.9-24.4 => br=5.9-13.2"},
    {"ir92.evs-channel-aware", "A.5.1a-pass", "", "INVITE: bw=nb-swb; => bw=nb-swb;ch-aw-recv=2;"},
    {"ir92.user-agent", MO, "INVITE: PRD-IR92/13 => Phone"},
    {"ir92.server", MT, "200/INVITE: Server: => User-Agent:"},
    {"ir92.audio-profile", MO, "INVITE: >a=tcap:1 RTP/AVPF"},
    {"ir92.rtcp-bandwidth", MO, "INVITE: -b=RS"},
    {"ir92.rtcp-off", MT, "183: b=RS:0 => b=RS:600"},
    {"ir92.bandwidth-efficient", "C.44-pass", "",
     "INVITE: a=fmtp:104  => a=fmtp:104 octet-align=1;"},
    {"ir92.packet-time", MT, "183: maxptime:240 => maxptime:80"},
    {"ir92.emergency-location", UNJUDGED("A.6-pass"), "set location=yes"},
    {"ts26114.codec-order", "C.44-pass", "", "INVITE: RTP/AVP 110 111 104 => RTP/AVP 104 110 111"},
    {"ts26114.amr-parameters", MO, "INVITE: capability=2 => capability=1"},
    {"ts26114.telephone-event", "C.44-pass", "", "INVITE: 102 103 => 102"},
    {"ir94.register-video", UNJUDGED("A.15.1-registered"), "REGISTER: ;video => "},
    {"ir94.accept-contact", UNJUDGED("A.15.1-pass"), "INVITE: mmtel\";video => mmtel\""},
    {"ir94.contact-video", "A.16.2a-pass", "", "180: ;video => "},
    {"ir94.hold-both", UNJUDGED("A.15.1-pass"),
     "ACK: end\n" REINVITE "$: 240~a=sendrecv => 240~a=sendonly"},
    {"ir94.orientation", "A.15.1-pass", "", "INVITE: -a=extmap"},
    {"ir94.h264", "A.15.1-pass", "", "INVITE: 42e01f => 640c1e"},
    {"ir94.avpf", UNJUDGED("A.15.1-pass"), "INVITE: RTP/AVPF => RTP/AVP"},
    {"ir94.rtx-time", "A.15.1-pass", "",
     "INVITE: 115 116 => 115 116 117\nINVITE: >a=rtpmap:117 rtx/90000"},
    {"ir94.feedback", "A.15.1-pass", "", "INVITE: -a=rtcp-fb:* ccm fir"},
};

static const Finding *find(const char *id, const char *example, const char *setup,
                           const char *fault)
{
    Scenario *scenario =
        scenario_new(example, arena_printf(scenario_arena(), "profiles\n%s%s", setup, fault));
    scenario_judge(scenario);
    for (const Result *result = scenario->results;
         result < scenario->results + scenario->result_count; result++)
        for (size_t i = 0; i < result->finding_count; i++)
            if (strcmp(result->findings[i].id, id) == 0)
                return &result->findings[i];
    return NULL;
}

Test(findings, each_is_raised_by_its_fault_and_not_without_it)
{
    const Model *model = rule_set_model(scenario_rules());
    for (const FindingRule *rule = model->findings; rule < model->findings + model->finding_count;
         rule++) {
        size_t i = 0;
        while (i < COUNT_OF(faults) && strcmp(faults[i].id, rule->id) != 0)
            i++;
        cr_assert_lt(i, COUNT_OF(faults), "no fault raises %s", rule->id);
        cr_expect_null(find(rule->id, faults[i].example, faults[i].setup, ""), "%s: a false alarm",
                       rule->id);
        cr_expect_not_null(find(rule->id, faults[i].example, faults[i].setup, faults[i].fault),
                           "%s: not raised", rule->id);
        scenario_reset();
    }
}

Test(findings, name_the_party_at_fault)
{
    cr_assert_eq(find("rfc4566.session-lines", MO, "183: -s=")->party, PARTY_NETWORK);
    cr_assert_eq(find("rfc4566.session-lines", MO, "INVITE: -s=")->party, PARTY_UE);
    cr_assert_eq(find("rfc3262.prack-missing", MO, "183: end\n183: repeat")->party, PARTY_UE);
}

Test(findings, change_no_verdict_and_need_their_profile)
{
    const Result *result = judge_example("A.15.1-pass", "profiles\nINVITE: , 199 => ", NULL);
    cr_assert_eq(result->verdict, VERDICT_PASS);
    cr_assert_eq(result->finding_count, 1);
    cr_assert_eq(judge_example("A.15.1-pass", "INVITE: , 199 => ", NULL)->finding_count, 0);
}

Test(findings, do_not_repeat_a_failed_step)
{
    cr_assert_null(find("rfc4566.session-lines", "C.44-pass", "", "INVITE: -s="));
    cr_assert_null(find("rfc3262.prack-missing", "C.44-pass", "", "183: end\n183: repeat"));
}
