<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.5.1" spec="TS 34.229-5" title="MT voice call with preconditions, 5GS" coverage="partial">
    <applies direction="terminating" when="!has-video has-evs !on-other-access ims !?offer-for-a.5.1a" priority="60" refusal="refuses-valid-request"/>
    <limits>The steps and the offer follow the text of the standard. The UE's answers are compared with A.5.1a. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask; other differences are notes.</limits>
    <reading>It is chosen over A.5.1a unless the offer begins with the default EVS configuration. The 180 need not be reliable.</reading>
    <reading>Steps 6 and 7 fall away when the caller's resources are ready at once, as in test case 12.13a.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="65"/>
        <media type="audio"><use block="ss-a.5.1-audio"/></media>
      </sdp>
    </step>

    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="3" from="UE" message="183" answers="1" reliable="yes" cause="callee-preconditions lacks-resources@1"
          match="callee-preconditions|reliable callee-preconditions|has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request">
        <use block="ue-session" also="RFC 4566 5"/>
        <bandwidth type="AS"/>
        <line type="t" equals="0 0"/>
        <media type="audio" cause="has-audio@request">
          <proto equals="RTP/AVP" cause="audio-avp@request"/>
          <use block="bandwidths"/>
          <codec name="EVS" rate="16000" cause="has-evs@request"><use block="mono"/><fmtp/></codec>
          <use block="first-answer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11 A22"/>

    <step id="6" from="SS" message="UPDATE" optional="!lacks-resources@1|declines-preconditions" default="A.2.5" conditions="A3">
      <header name="Require" contains="precondition" mark="inferred"/>
      <sdp/>
    </step>

    <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A5 A8 A11 A22" mark="inferred">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request">
        <use block="ue-session" also="RFC 4566 5"/>
        <use block="second-answer-origin"/>
        <bandwidth type="AS"/>
        <line type="t" equals="0 0"/>
        <media type="audio" cause="has-audio@request">
          <proto equals="RTP/AVP" cause="audio-avp@request"/>
          <use block="bandwidths"/>
          <codec name="EVS" rate="16000" cause="has-evs@request"><use block="mono"/><fmtp/></codec>
          <use block="second-answer-qos"/>
        </media>
      </sdp>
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
