<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.16.1" spec="TS 34.229-5" title="MT video call with preconditions, 5GS" coverage="partial">
    <applies direction="terminating" when="!?no-video has-evs !on-other-access ims !?offer-for-a.16.2a" priority="60" refusal="refuses-valid-request"/>
    <limits>The steps and the audio of the offer follow the text of the standard. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask; its other precondition lines are compared with A.5.1a, as notes.</limits>
    <remark when="!has-qos">The offer has no preconditions. No table for that is known, so this one is used without its precondition rows and steps.</remark>
    <remark when="has-qos declines-preconditions">The UE has preconditions switched off or answers as if it had, so they are not asked of it. Declare preconditions=yes to demand them.</remark>
    <reading>It is chosen over A.16.2a when the offer has preconditions, or does not begin with the default EVS configuration. The 180 need not be reliable.</reading>
    <reading>Steps 6 and 7 fall away when the caller's resources are ready at once, as in test case 12.13a.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4 A7 A8">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <bandwidth type="AS" equals="540"/>
        <media type="audio"><use block="ss-a.5.1-audio"/></media>
        <media type="video"/>
      </sdp>
    </step>

    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="3" from="UE" message="183" answers="1" reliable="yes" cause="callee-preconditions lacks-resources@1"
          match="callee-preconditions|reliable callee-preconditions|has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request" mark="inferred"><use block="base-first-answer"/><use block="base-video"/></sdp>
    </step>

    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11 A22"/>

    <step id="6" from="SS" message="UPDATE" optional="!lacks-resources@1|declines-preconditions" default="A.2.5" conditions="A3">
      <header name="Require" contains="precondition" mark="inferred"/>
      <sdp/>
    </step>

    <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A5 A8 A11 A22" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request" mark="inferred"><use block="base-second-answer"/><use block="base-video"/></sdp>
    </step>

    <step id="8" from="UE" message="180" answers="1" default="A.2.6" conditions="A2 A14">
      <use block="caller-is-ready"/>
    </step>

    <step id="9" from="SS" message="PRACK" acknowledges="8" default="A.2.4" conditions="A3"/>
    <step id="10" from="UE" message="200" answers="9" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <action id="10A">The user accepts the call.</action>

    <step id="11" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11 A22">
      <use block="caller-is-ready" when="!step:8"/>
    </step>

    <step id="12" from="SS" message="ACK" acknowledges="11" default="A.2.7" conditions="A2 A3"/>
  </procedure>
</rules>
