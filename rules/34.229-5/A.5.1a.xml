<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.5.1a" spec="TS 34.229-5" title="MT voice call, default configuration, 5GS">
    <applies direction="terminating" when="!has-video has-evs mentions-preconditions evs-default-first !on-other-access" priority="50"
             refusal="refuses-valid-request"/>
    <reading>Step 7: note 3 speaks of AMR; the EVS parameters are meant, and are not checked.</reading>
    <reading>Step 8: the 180 must be reliable and have no body, which is stricter than A.5.1.</reading>
    <reading>Steps 8 and 11: the UE must not ring or answer before the caller has reported its resources.</reading>
    <reading>Step 11 cites neither A2 nor A20 of A.3.1, but both hold by their definitions.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="65"/>
        <media type="audio">
          <formats equals="96 97 98 99 100"/>
          <use block="ss-default-audio"/>
          <use block="first-offer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="3" from="UE" message="183" answers="1" reliable="yes" cause="callee-preconditions lacks-resources@1"
          default="A.2.3" conditions="A2" except="Reason-Phrase">
      <header name="Require" contains="precondition" cause="callee-preconditions"/>
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" equals="0 0"/>
        <media type="audio" cause="has-audio@1">
          <use block="default-audio-answer"/>
          <group cause="callee-preconditions">
            <attribute name="curr:qos local" one-of="none|sendrecv"/>
            <attribute name="curr:qos remote" equals="none" cause="lacks-resources@1"/>
            <use block="local-mandatory"/>
            <use block="remote-mandatory"/>
            <attribute name="conf:qos remote" equals="sendrecv" cause="lacks-resources@1"/>
          </group>
        </media>
      </sdp>
    </step>

    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11 A22"/>

    <step id="6" from="SS" message="UPDATE" default="A.2.5" conditions="A3">
      <header name="Require" contains="precondition"/>
      <sdp>
        <use block="ss-session"/>
        <line type="o" word="1-3" equals="- 1111111111 1111111112" field="o= user, id and version"/>
        <bandwidth type="AS" equals="65"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <formats equals="96"/>
          <bandwidth type="AS" equals="65"/>
          <bandwidth type="RS" equals="0"/>
          <bandwidth type="RR" equals="2000"/>
          <codec name="EVS" rate="16000">
            <use block="mono"/>
            <param name="br" same-as="step 3" note="2"/>
            <param name="bw" same-as="step 3" note="2"/>
            <param name="max-red" equals="220"/>
          </codec>
          <use block="packet-times"/>
          <attribute name="curr:qos local" equals="sendrecv"/>
          <attribute name="curr:qos remote" same-as="step 3:curr:qos local" note="1"/>
          <use block="local-mandatory"/>
          <use block="remote-mandatory"/>
        </media>
      </sdp>
    </step>

    <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A2 A11 A22">
      <header name="Require" contains="precondition" cause="callee-preconditions has-qos@6 lists-precondition@6"/>
      <header name="Content-Type" equals="application/sdp" cause="has-sdp@6"/>
      <sdp cause="has-sdp@6">
        <use block="ue-session"/>
        <use block="next-origin" note="4"/>
        <bandwidth type="AS"/>
        <line type="t" equals="0 0"/>
        <media type="audio" cause="has-audio@6">
          <proto equals="RTP/AVP" cause="audio-avp@6"/>
          <use block="bandwidths"/>
          <codec name="EVS" rate="16000" cause="has-evs@6">
            <use block="mono"/>
            <fmtp note="3"/>
          </codec>
          <group cause="callee-preconditions has-qos@6">
            <attribute name="curr:qos local" equals="sendrecv"/>
            <attribute name="curr:qos remote" equals="sendrecv" cause="has-resources-both-ways@6"/>
            <use block="local-mandatory"/>
            <use block="remote-mandatory"/>
          </group>
        </media>
      </sdp>
    </step>

    <step id="8" from="UE" message="180" answers="1" reliable="yes" cause="allows-100rel@1" default="A.2.6" conditions="A2 A14">
      <header name="Require" contains="100rel" cause="allows-100rel@1"/>
      <use block="no-body" when="step:3" cause="reliable@3"/>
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
