<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.26" spec="TS 34.229-1" title="MT video call, EPS" coverage="steps">
    <applies direction="terminating" when="has-video has-amr|has-evs ims" priority="40" refusal="refuses-valid-request"/>
    <limits>Only the steps and the default messages are known. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask; its other precondition lines are compared with A.5.1a, as notes.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <remark when="!has-qos">The offer has no preconditions. No table for that is known, so this one is used without its precondition rows and steps.</remark>
    <remark when="has-qos declines-preconditions">The UE has preconditions switched off or answers as if it had, so they are not asked of it. Declare preconditions=yes to demand them.</remark>
    <reading>Steps 7 and 8 fall away when the caller's resources are ready at once, as in test case 12.13a.</reading>
    <reading>Steps 14 and 15, the release, have a result of their own, whoever hangs up.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4">
      <sdp><media type="audio"/><media type="video"/></sdp>
    </step>

    <step id="3" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="4" from="UE" message="183" answers="1" reliable="yes" cause="callee-preconditions lacks-resources@1"
          match="callee-preconditions|reliable callee-preconditions|has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request" mark="inferred"><use block="base-first-answer"/><use block="base-video"/></sdp>
    </step>

    <step id="5" from="SS" message="PRACK" acknowledges="4" default="A.2.4" conditions="A3"/>
    <step id="6" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11"/>

    <step id="7" from="SS" message="UPDATE" optional="!lacks-resources@1|declines-preconditions" default="A.2.5" conditions="A3">
      <header name="Require" contains="precondition" mark="inferred"/>
      <sdp/>
    </step>

    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request" mark="inferred"><use block="base-second-answer"/><use block="base-video"/></sdp>
    </step>

    <step id="9" from="UE" message="180" answers="1" optional="yes" default="A.2.6" conditions="A2">
      <use block="caller-is-ready"/>
    </step>

    <step id="10" from="SS" message="PRACK" acknowledges="9" default="A.2.4" conditions="A3"/>
    <step id="11" from="UE" message="200" answers="10" default="A.3.1" conditions="A5 A8 A11"/>
    <action id="11A">The user accepts the call.</action>

    <step id="12" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11">
      <use block="caller-is-ready" when="!step:9"/>
    </step>

    <step id="13" from="SS" message="ACK" acknowledges="12" default="A.2.7" conditions="A2 A3"/>
    <action id="14">The network sends BYE; see C.33.</action>
    <action id="15">The UE answers it; see C.33.</action>
  </procedure>
</rules>
