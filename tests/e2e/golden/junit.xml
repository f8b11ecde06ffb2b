<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="sipverdict" tests="21" failures="1" errors="0">
<testsuite name="C.44-fail.pcap: C.44 call 1" tests="12" failures="1" errors="0" skipped="0" time="25.474">
<properties>
<property name="verdict" value="fail"/>
<property name="health" value="unknown"/>
<property name="call_id" value="b5d2b169ee795f8fb43086d3"/>
<property name="ue" value="192.0.2.24"/>
<property name="device" value="PRD-IR92/13 term-Example/Phone1-1.0.3 device-type/smart-phone mno-custom/none"/>
</properties>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 2 UE INVITE"><failure type="fail" message="fail: audio EVS max-red">fail: audio EVS max-red
audio EVS max-red at frame 1, line 37
  &gt; a=fmtp:110 br=9.6-24.4;bw=swb
  expected  0 to 220
  found     (absent)
  source    TS 34.229-1 C.44 step 2, note 6
audio EVS max-red at frame 1, line 39
  &gt; a=fmtp:111 br=5.9-24.4;bw=nb-swb
  expected  0 to 220
  found     (absent)
  source    TS 34.229-1 C.44 step 2, note 6
input     C.44-fail.pcap
Call-ID   b5d2b169ee795f8fb43086d3
device    PRD-IR92/13 term-Example/Phone1-1.0.3 device-type/smart-phone mno-custom/none
outcome   Answered after 4.0 s, released by the UE after 21 s (its Reason: user ends call).
timing    ringing after 734 ms, answered after 4.0 s, lasted 21.4 s
</failure></testcase>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 3 SS 100"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 4 SS 183"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 5 UE PRACK"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 6 SS 200 (PRACK)"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 7 UE UPDATE"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 8 SS 200 (UPDATE)"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 9 SS 180"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 10 UE PRACK"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 11 SS 200 (PRACK)"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 12 SS 200 (INVITE)"/>
<testcase classname="C_44-fail_pcap.C_44 call 1" name="step 13 UE ACK"/>
<system-out>step 2 INVITE: audio EVS max-red is missing (expected: 0 to 220), and 1 more field differs
outcome   Answered after 4.0 s, released by the UE after 21 s (its Reason: user ends call).
timing    ringing after 734 ms, answered after 4.0 s, lasted 21.4 s
</system-out>
</testsuite>
<testsuite name="C.44-fail.pcap: C.32 release 1" tests="2" failures="0" errors="0" skipped="0" time="0.047">
<properties>
<property name="verdict" value="pass"/>
<property name="health" value="unknown"/>
<property name="call_id" value="b5d2b169ee795f8fb43086d3"/>
<property name="ue" value="192.0.2.24"/>
<property name="device" value="PRD-IR92/13 term-Example/Phone1-1.0.3 device-type/smart-phone mno-custom/none"/>
</properties>
<testcase classname="C_44-fail_pcap.C_32 release 1" name="step 2 UE BYE"/>
<testcase classname="C_44-fail_pcap.C_32 release 1" name="step 3 SS 200 (BYE)"/>
<system-out>1 step of the UE passes
outcome   Released by the UE and confirmed.
</system-out>
</testsuite>
<testsuite name="emergency.txt: A.6 call 1" tests="5" failures="0" errors="0" skipped="0" time="23.496">
<properties>
<property name="verdict" value="pass"/>
<property name="health" value="unknown"/>
<property name="call_id" value="b4878eabf08b2ec1ba69dba3"/>
<property name="ue" value="192.0.2.35"/>
</properties>
<testcase classname="emergency_txt.A_6 call 1" name="step 1 UE INVITE"/>
<testcase classname="emergency_txt.A_6 call 1" name="step 2 SS 100"/>
<testcase classname="emergency_txt.A_6 call 1" name="step 3 SS 180"/>
<testcase classname="emergency_txt.A_6 call 1" name="step 4 SS 200 (INVITE)"/>
<testcase classname="emergency_txt.A_6 call 1" name="step 5 UE ACK"/>
<system-out>2 steps of the UE pass
outcome   Answered after 2.0 s, released by the UE after 21 s (its Reason: user ends call).
timing    ringing after 326 ms, answered after 2.0 s, lasted 21.4 s
finding   line 17: The INVITE does not list 199 in Supported (Supported: 100rel) [ir92.supported-199, UE, IR.92 2.2.5]
finding   line 2: User-Agent does not have the form PRD-IR92/version term-vendor/model [ir92.user-agent, UE, IR.92 2.6]
</system-out>
</testsuite>
<testsuite name="emergency.txt: A.7 release 1" tests="2" failures="0" errors="0" skipped="0" time="0.049">
<properties>
<property name="verdict" value="pass"/>
<property name="health" value="unknown"/>
<property name="call_id" value="b4878eabf08b2ec1ba69dba3"/>
<property name="ue" value="192.0.2.35"/>
</properties>
<testcase classname="emergency_txt.A_7 release 1" name="step 1 UE BYE"/>
<testcase classname="emergency_txt.A_7 release 1" name="step 2 SS 200 (BYE)"/>
<system-out>1 step of the UE passes
outcome   Released by the UE and confirmed.
coverage  steps and default messages only: The clause itself was not seen. Its steps and default messages are inferred from C.32.
</system-out>
</testsuite>
</testsuites>
