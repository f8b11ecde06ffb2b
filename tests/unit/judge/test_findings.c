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
#define CANCEL                                                                                     \
    "183: end\nINVITE: again\n$: no body\n$: INVITE sip => CANCEL sip\n$: 1 INVITE => 1 CANCEL\n"
#define NO_REQUIRE "$: -Require\n$: -Proxy-Require\n"
#define REFUSED_WITH(status) "100: end\n100: 100 Trying => " status "\n"
#define RETRY "INVITE: again\n$: 1 INVITE => 2 INVITE\n$: z9hG4bK => z9hG4bK2\n"
#define OPTIONS "*: UPDATE => OPTIONS\n"
#define LOSE_183 "183: drop\nPRACK: drop\n200/PRACK: drop\n"

static const struct {
    const char *id, *example, *setup, *fault;
} faults[] = {
    {"rfc3261.syntax", MO, "183: +To: <sip:twice@example.com>"},
    {"rfc3261.mandatory-headers", MO, "UPDATE: -Max-Forwards"},
    {"rfc3261.cseq", MO, "UPDATE: 3 UPDATE => 3 PRACK"},
    {"rfc3261.max-forwards", MO, "INVITE: Max-Forwards: 70 => Max-Forwards: 10"},
    {"rfc3261.branch-cookie", MO, "UPDATE: z9hG4bK => z9"},
    {"rfc3261.branch-unique", MO, "*: ;branch= => ;branch=z9hG4bK1;was="},
    {"rfc3261.invite-contact", MO, "INVITE: +Contact: <sip:second@example.com>"},
    {"rfc3261.allow", MO REFUSED_WITH("405 Method Not Allowed") "$: +Allow: BYE\n", "$: -Allow"},
    {"rfc3261.unsupported", MO, "180: end\n180: 180 Ringing => 420 Bad Extension"},
    {"rfc3261.echo", MO, "180: From: <sip:+ => From: <sip:"},
    {"rfc3261.to-tag", MT, "180: ;tag=f42387f1 => "},
    {"rfc3261.to-tag-constant", MT, "180: tag=f42387f1 => tag=other"},
    {"rfc3261.content-length", MO, "180: Content-Length: 0 => Content-Length: 9"},
    {"rfc3261.content-type", MO, "183: -Content-Type"},
    {"rfc3261.cancel-fields", MO CANCEL, "CANCEL: CANCEL sip:+ => CANCEL sip:"},
    {"rfc3261.cancel-require", MO CANCEL NO_REQUIRE, "CANCEL: +Require: sec-agree"},
    {"rfc3261.record-route", MT, "180: , <sip:pcscf.example.net;lr> => "},
    {"rfc3261.response-contact", MO, "200/INVITE: -Contact"},
    {"rfc3261.remote-target", MO, "UPDATE: UPDATE sip:callee => UPDATE sip:other"},
    {"rfc3261.route-set", MO, "UPDATE: -Route"},
    {"rfc3261.cseq-order", MO, "*: 3 UPDATE => 2 UPDATE"},
    {"rfc3261.answer-in-response", "A.6-pass", "", "200/INVITE: no body"},
    {"rfc3261.offer-in-response", MO "INVITE: no body\n", "183: no body"},
    {"rfc3261.answer-in-ack", UNJUDGED("A.6-pass"), "INVITE: no body"},
    {"rfc3261.ack", MO, "200/INVITE: end\n200/INVITE: repeat"},
    {"rfc3261.ack-cseq", MO, "ACK: 1 ACK => 5 ACK"},
    {"rfc3261.invite-order", UNJUDGED("A.15.1-pass"),
     "180: end\n" REINVITE "180: again\n$: 180 Ringing => 486 Busy Here\nPRACK: drop\n200/PRACK: "
     "drop\nUPDATE: drop\n200/UPDATE: drop\nINVITE#2: 6 INVITE => 2 INVITE"},
    {"rfc3261.bye-order",
     MO "ACK: drop\n200/BYE: drop\nBYE: drop\n200/INVITE: 200 OK => 486 Busy Here\n",
     "180: again\n$: SIP/2.0 180 Ringing => BYE sip:ue.example SIP/2.0\n$: 1 INVITE => 1 BYE\n486: "
     "after BYE"},
    {"rfc3262.reliable-headers", MO, "180: -Require"},
    {"rfc3262.unreliable-100", MO, "100: +Require: 100rel"},
    {"rfc3262.supported", MO, "INVITE: 100rel, => "},
    {"rfc3262.required", MT "180: end\n180: -Require\n180: -RSeq\n", "INVITE: +Require: 100rel"},
    {"rfc3262.rseq-step", MO, "*: : 122 => : 124"},
    {"rfc3262.response-order", MO, "180: after 183"},
    {"rfc3262.success-order", MO, "200/INVITE: after 183"},
    {"rfc3262.prack", MO, "183: end\n183: repeat"},
    {"rfc3262.rack", MO, "PRACK: 121 1 INVITE => 121 2 INVITE"},
    {"rfc3262.answer-in-response", "C.44-offer-in-prack", "", "200/PRACK: no body"},
    {"rfc3262.answer-in-prack", MO, "INVITE: no body"},
    {"rfc3264.offer-order", MO,
     "200/UPDATE: after PRACK#2\nPRACK#2: >v=0~o=- 1 9 IN IP4 192.0.2.1"},
    {"rfc3264.answer-streams", MO, "183: >m=video 0 RTP/AVP 99"},
    {"rfc3264.answer-time", MO, "183: t=0 0 => t=1 0"},
    {"rfc3264.answer-direction", MO, "INVITE: a=sendrecv => a=sendonly"},
    {"rfc3264.answer-format", MO, "183: EVS/16000/1 => G729/8000"},
    {"rfc3264.answer-payload-number", MO, "183: AVP 110 => AVP 120\n183: :110 => :120"},
    {"rfc3264.origin", MT, "UPDATE: 1111111112 => 1111111113"},
    {"rfc3264.version", MO, "200/UPDATE: 1111111112 => 1111111111"},
    {"rfc3264.offer-streams", UNJUDGED("A.15.1-pass"), "UPDATE: -m=video"},
    {"rfc3264.disabled-stream", MO, "UPDATE: m=audio 50010 => m=audio 0"},
    {"rfc3264.payload-mapping", MO, "UPDATE: EVS/ => G722/"},
    {"rfc3311.contact", MO, "UPDATE: -Contact"},
    {"rfc3311.answer-in-response", MO, "200/UPDATE: no body"},
    {"rfc3312.syntax", MO, "183: mandatory remote => mandatory remotel"},
    {"rfc3312.segments", MO, "183: -a=curr:qos remote"},
    {"rfc3312.answer-strength", MO, "183: mandatory remote => optional remote"},
    {"rfc3312.ringing-order", MT, "UPDATE: curr:qos local sendrecv => curr:qos local none"},
    {"rfc3312.option-tags", MO, "INVITE: precondition, => "},
    {"rfc3312.allow-update", MO, "INVITE: UPDATE, => "},
    {"rfc4028.interval", MO, "INVITE: Session-Expires: 1800 => Session-Expires: 60"},
    {"rfc4028.refusal-min-se", MO REFUSED_WITH("422 Too Small") "$: +Min-SE: 3600\n", "$: -Min-SE"},
    {"rfc4028.supported", MO, "INVITE: timer, => "},
    {"rfc4028.retry-min-se", MO REFUSED_WITH("422 Too Small") RETRY "$: +Min-SE: 1800\n",
     "$: -Min-SE"},
    {"rfc4028.response-interval", MO, "200/INVITE: 1800 => 3600"},
    {"rfc4028.refresher", MT, "200/INVITE: ;refresher=uac => "},
    {"rfc4028.require-timer", MT, "200/INVITE: -Require"},
    {"rfc4566.line-order", MO, "183: >b=AS:1"},
    {"rfc4566.session-lines", MO, "183: -s="},
    {"rfc4566.connection", MO, "183: -c="},
    {"rfc4566.rtpmap", MO, "INVITE: -a=rtpmap:103"},
    {"rfc4566.fmtp", MO, "183: >a=fmtp:99 0-15"},
    {"ts24229.register-expiry", REGISTERED, "REGISTER: 600000 => 3600"},
    {"ts24229.challenge-keys", REGISTERED, "401: Digest  => Digest ik=\"00\","},
    {"ts24229.register-path", REGISTERED, "REGISTER: -Supported"},
    {"ts24229.challenge-answer", REGISTERED, "REGISTER#2: spi-c=1041000 => spi-c=7"},
    {"rfc3329.security-verify", REGISTERED, "PRACK: spi-c=1006200 => spi-c=1"},
    {"rfc3329.sec-agree", MO, "PRACK: -Proxy-Require"},
    {"ts24229.protected-port", REGISTERED, "INVITE: ]:41001> => ]:5060>"},
    {"ts24229.service-route", REGISTERED, "INVITE: orig@scscf => other@scscf"},
    {"ts24229.access-network-info", MT, "183: -P-Access"},
    {"ts24229.require-precondition", MO, "INVITE: +Require: precondition"},
    {"ts24229.accept", MO, "INVITE: , application/3gpp-ims+xml => "},
    {"ts24229.answer-require-precondition", MT, "183: , precondition => "},
    {"ts24229.bandwidth", MO, "UPDATE: -b=AS"},
    {"ts24229.release-cause", MO, "BYE: cause=1 => cause=16"},
    {"ir92.register-tags", REGISTERED, "REGISTER: ;audio => "},
    {"ir92.register-sms", REGISTERED "set sms-over-ip=yes\n", "REGISTER: ;+g.3gpp.smsip => "},
    {"ir92.register-imei", REGISTERED, "REGISTER: urn:gsma:imei => urn:uuid"},
    {"ir92.register-user", REGISTERED, "REGISTER: b8186cd2768d@ => "},
    {"ir92.register-identity", REGISTERED,
     "200/REGISTER: end\nREGISTER#2: again\n$: +12025550125 => other\n$: 2 REGISTER => 3 REGISTER"},
    {"ir92.sec-agree", REGISTERED, "REGISTER: -Security-Client"},
    {"ir92.local-number", MO, "INVITE: INVITE sip:+1202 => INVITE sip:"},
    {"ir92.contact-audio", MT, "180: ;audio => "},
    {"ir92.mmtel-service", MO, "INVITE: -P-Preferred-Service"},
    {"ir92.first-offer-direction", MO, "INVITE: a=sendrecv => a=inactive"},
    {"ir92.answer-direction", MT, "183: a=sendrecv => a=inactive"},
    {"ir92.late-offer", MT "INVITE: no body\n", "183: m=audio => m=video"},
    {"ir92.release-cause", MO, "BYE: -Reason"},
    {"ir92.supported-199", MO, "INVITE: , 199 => "},
    {"ir92.sigcomp", MO, "INVITE: ;branch => ;comp=sigcomp;branch"},
    {"ir92.early-media", MO, "INVITE: -P-Early-Media"},
    {"ir92.session-timer", MO, "INVITE: Session-Expires: 1800 => Session-Expires: 900"},
    {"ir92.session-timer-answer", MT, "200/INVITE: refresher=uac => refresher=uas"},
    {"ir92.options-service", MO OPTIONS, "OPTIONS: -Contact"},
    {"ir92.preconditions", MO "set preconditions=yes\n", "INVITE: -a=des"},
    {"ir92.update-codec", "C.44-pass", "",
     "UPDATE: RTP/AVP 110 => RTP/AVP 110 104\nUPDATE: >a=rtpmap:104 AMR-WB/16000"},
    {"ir92.answer-preconditions", MT,
     "INVITE: -a=des\nINVITE: -a=curr\nINVITE: , precondition => "},
    {"ir92.amr-offer", MO, "INVITE: a=fmtp:102  => a=fmtp:102 mode-set=7;"},
    {"ir92.bandwidth", "A.15.1-pass", "", "INVITE: b=AS:50 => b=AS:49"},
    {"ir92.evs-offer-configuration", "C.44-pass", "", "INVITE: -24.4 => -32"},
    {"ir92.evs-offer-parameters", "C.44-pass", "", "INVITE: bw=swb; => bw=swb;cmr=1;"},
    {"ir92.evs-fallback", "C.44-pass", "", "INVITE: br=5.9-24.4 => br=5.9-13.2"},
    {"ir92.evs-answer-configuration", MT, "183: br=5.9-24.4 => br=9.6-24.4"},
    {"ir92.evs-answer-mode-set", "A.5.1a-pass", "", "*: br=5.9-24.4 => br=5.9-13.2"},
    {"ir92.evs-answer-parameters", MT, "183: bw=nb-swb; => bw=nb-swb;cmr=1;"},
    {"ir92.evs-channel-aware", "A.5.1a-pass", "", "INVITE: bw=nb-swb; => bw=nb-swb;ch-aw-recv=2;"},
    {"ir92.user-agent", MO, "INVITE: PRD-IR92/13 => Phone"},
    {"ir92.server", MT, "200/INVITE: Server: => User-Agent:"},
    {"ir92.audio-profile", MO, "INVITE: >a=tcap:1 RTP/AVPF"},
    {"ir92.rtcp-bandwidth", MO, "INVITE: -b=RS"},
    {"ir92.rtcp-off", MT, "183: b=RS:0 => b=RS:600"},
    {"ir92.bandwidth-efficient", "C.44-pass", "",
     "INVITE: a=fmtp:104  => a=fmtp:104 octet-align=1;"},
    {"ir92.packet-time", MT, "183: maxptime:240 => maxptime:80"},
    {"ir92.registered-address", REGISTERED, "INVITE: UDP [2001:db8:a::25] => UDP [2001:db8:a::26]"},
    {"ir92.emergency-location", UNJUDGED("A.6-pass"), "set location=yes"},
    {"ts26114.telephone-event", "C.44-pass", "", "INVITE: 102 103 => 102"},
    {"ts26114.answer-telephone-event", MT, "183: RTP/AVP 96 98 => RTP/AVP 96"},
    {"ir94.register-video", UNJUDGED("A.15.1-registered"), "REGISTER: ;video => "},
    {"ir94.accept-contact", UNJUDGED("A.15.1-pass"), "INVITE: mmtel\";video => mmtel\""},
    {"ir94.contact-video", "A.16.2a-pass", "", "180: ;video => "},
    {"ir94.options-video", UNJUDGED("A.15.1-pass") OPTIONS, "OPTIONS: ;video => "},
    {"ir94.hold", UNJUDGED("A.15.1-pass"),
     "ACK: end\n" REINVITE "$: 240~a=sendrecv => 240~a=sendonly"},
    {"ir94.orientation", "A.15.1-pass", "", "INVITE: -a=extmap"},
    {"ir94.preconditions", UNJUDGED("A.15.1-pass") "set preconditions=yes\n", "INVITE: -a=des"},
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

static size_t fault_of(const char *id)
{
    size_t i = 0;
    while (i < COUNT_OF(faults) && strcmp(faults[i].id, id) != 0)
        i++;
    return i;
}

Test(findings, each_is_raised_by_its_fault_and_not_without_it)
{
    const Model *model = rule_set_model(scenario_rules());
    size_t timed = 0;
    for (const FindingRule *rule = model->findings; rule < model->findings + model->finding_count;
         rule++) {
        /* These span calls; see tests/e2e/test_time_findings.py. */
        timed += rule->rows.items->kind == ROW_DELAY;
        if (rule->rows.items->kind == ROW_DELAY)
            continue;
        size_t i = fault_of(rule->id);
        cr_assert_lt(i, COUNT_OF(faults), "no fault raises %s", rule->id);
        cr_expect_null(find(rule->id, faults[i].example, faults[i].setup, ""), "%s: a false alarm",
                       rule->id);
        cr_expect_not_null(find(rule->id, faults[i].example, faults[i].setup, faults[i].fault),
                           "%s: not raised", rule->id);
        scenario_reset();
    }
    cr_expect_eq(model->finding_count - timed, COUNT_OF(faults));
}

static const struct {
    const char *id, *example, *setup, *change;
} lookalikes[] = {
    /* What the capture lost */
    {"rfc3261.answer-in-response", MO LOSE_183,
     "UPDATE: drop\n200/UPDATE: drop\n180: drop\nPRACK: drop\n200/PRACK: drop"},
    {"rfc3261.bye-order", MT,
     "200/INVITE: drop\nACK: drop\n180: again\n$: SIP/2.0 180 Ringing => BYE sip:caller.example "
     "SIP/2.0\n$: 4711 INVITE => 1 BYE\nBYE: drop\n200/BYE: drop"},
    {"rfc3262.rseq-step", MO, "*: : 122 => : 123\n*: 5 BYE => 6 BYE\n*: 4 PRACK => 5 PRACK"},
    /* Forks and retries */
    {"rfc3261.cancel-fields", MO CANCEL,
     "INVITE: again\n$: z9hG4bK => z9hG4bK2\nCANCEL: after INVITE#2"},
    {"ts24229.require-precondition", MO REFUSED_WITH("421 Extension Required") RETRY,
     "$: +Require: precondition"},
    {"ir92.session-timer", MO REFUSED_WITH("422 Too Small") RETRY,
     "$: Session-Expires: 1800 => Session-Expires: 3600"},
    {"rfc3264.offer-streams", MO "ACK: end\n" REINVITE "$: 6 INVITE => 5 INVITE\n",
     "UPDATE: >m=video 5000 RTP/AVP 34\n200/UPDATE: no body\n200/UPDATE: 200 OK => 488 No"},
    /* What the standards allow */
    {"rfc3261.route-set", MO,
     "UPDATE: -Route\nUPDATE: +Route: <sip:callee@callee.example.net:6543>"},
    {"rfc3262.prack", MO, "183: end\n183: -Require\n183: repeat"},
    {"rfc3264.origin", MO, "200/UPDATE: 1111111112 => 1111111119"},
    {"rfc4028.response-interval", MO, "INVITE: timer, => \n200/INVITE: 1800 => 3600"},
    {"ts24229.register-expiry", REGISTERED, "401: end\nREGISTER: -Contact"},
    {"ts24229.access-network-info", MT,
     "183: end\n183: 183 Session Progress => 486 Busy Here\n486: -P-Access"},
};

Test(findings, are_not_raised_by_what_only_looks_like_their_fault)
{
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++) {
        cr_assert_lt(fault_of(lookalikes[i].id), COUNT_OF(faults), "no finding is %s",
                     lookalikes[i].id);
        cr_expect_null(find(lookalikes[i].id, lookalikes[i].example, lookalikes[i].setup,
                            lookalikes[i].change),
                       "%s: a false alarm", lookalikes[i].id);
        scenario_reset();
    }
}

static void expect_no_finding(Scenario *scenario, const char *damage)
{
    scenario_judge(scenario);
    for (const Result *result = scenario->results;
         result < scenario->results + scenario->result_count; result++)
        for (size_t i = 0; i < result->finding_count; i++)
            cr_expect(strncmp(result->findings[i].id, "ir94.", 5) == 0, "%s: %s", damage,
                      result->findings[i].id);
    scenario_reset();
}

/* These phones have no video, so IR.94 is not theirs to meet. */
static const char *const voice_calls[] = {"C.44-registered", "C.44-offer-in-prack",
                                          "A.5.1a-registered", "A.6-registered"};

Test(findings, are_not_raised_by_any_run_of_lost_messages)
{
    for (size_t call = 0; call < COUNT_OF(voice_calls); call++) {
        size_t count = scenario_new(voice_calls[call], "")->count;
        for (size_t first = 0; first < count; first++) {
            for (size_t end = first + 1; end <= count; end++) {
                Scenario *scenario = scenario_new(voice_calls[call], "profiles\nno procedures");
                memmove(&scenario->messages[first], &scenario->messages[end],
                        (count - end) * sizeof(WireMessage));
                scenario->count -= end - first;
                expect_no_finding(scenario, arena_printf(scenario_arena(), "%s without %zu to %zu",
                                                         voice_calls[call], first + 1, end));
            }
        }
    }
}

Test(findings, are_not_raised_by_a_cut_message)
{
    enum { STRIDE = 37 };
    for (size_t call = 0; call < COUNT_OF(voice_calls); call++) {
        size_t count = scenario_new(voice_calls[call], "")->count;
        for (size_t at = 0; at < count; at++) {
            size_t length = scenario_new(voice_calls[call], "")->messages[at].text.length;
            for (size_t kept = STRIDE; kept < length; kept += STRIDE) {
                Scenario *scenario = scenario_new(voice_calls[call], "profiles\nno procedures");
                scenario->messages[at].text.length = kept;
                scenario->messages[at].flags |= WIRE_CUT;
                expect_no_finding(scenario, arena_printf(scenario_arena(), "%s with %zu cut at %zu",
                                                         voice_calls[call], at + 1, kept));
            }
        }
    }
}

Test(findings, name_the_party_at_fault)
{
    cr_assert_eq(find("rfc4566.session-lines", MO, "183: -s=")->party, PARTY_NETWORK);
    cr_assert_eq(find("rfc4566.session-lines", MO, "INVITE: -s=")->party, PARTY_UE);
    cr_assert_eq(find("rfc3262.prack", MO, "183: end\n183: repeat")->party, PARTY_UE);
}

Test(findings, name_the_thing_that_is_wrong)
{
    cr_expect(strstr(find("rfc3261.mandatory-headers", MO, "UPDATE: -Max-Forwards")->text,
                     "(missing: Max-Forwards)"));
    cr_expect(strstr(find("rfc3264.origin", MT, "UPDATE: 12 IN IP6 2001 => 12 IN IP6 2002")->text,
                     "(o= address: 2002"));
    cr_expect(strstr(find("rfc3261.syntax", MO, "180: +Route: sip:a\n180: +Path: <b>")->text,
                     "; expected a URI in <>); also Path"));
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
    cr_assert_null(find("rfc3262.prack", "C.44-pass", "", "183: end\n183: repeat"));
}
