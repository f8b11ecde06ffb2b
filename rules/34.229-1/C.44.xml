<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.44" spec="TS 34.229-1" title="MO speech call with EVS, EPS">
    <applies direction="originating" when="!emergency !has-video has-evs mentions-preconditions" priority="50"/>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits the call, so this EPS table is used.</remark>
    <reading>The steps are those of C.21, which are inferred from the tables and test cases that cite them.</reading>
    <reading>A listed SDP line must be present, and other lines are allowed. Session and media b=AS are two lines. A codec counts only if the m= line lists it. A declined stream fails.</reading>
    <reading>With several payloads of one codec, forbidden parameters and ranges apply to each.</reading>
    <reading>The addresses in c= and o= must be of their stated type; one that is not the signalling address is a note.</reading>
    <reading>ECN lines are never required of the UE. a=3ge2ae and a=crypto are, with e2ae=yes; the printed a=crypto is malformed, so only its shape is checked.</reading>
    <reading>Steps 7 and 8 fall away when the PRACK carries the second offer.</reading>
    <reading>PRACK and UPDATE fail on the rows that they share with BYE, and on those of RFC 3262 and RFC 3311. Their sec-agree and Security-Verify rows are notes.</reading>
    <reading>A Via that says UDP over TCP fails. One that says TCP over UDP is a note, because exports write every message as UDP.</reading>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <use block="bandwidths"/>
          <codec name="EVS" rate="16000">
            <use block="mono" note="5"/>
            <use block="max-red" note="6"/>
            <use block="evs-forbidden" note="7"/>
          </codec>
          <codec name="AMR-WB" rate="16000">
            <use block="mono" note="5"/>
            <param name="mode-change-capability" equals="2"/>
            <use block="max-red" note="6"/>
            <use block="amr-forbidden" note="8"/>
          </codec>
          <codec name="AMR" rate="8000">
            <use block="mono" note="5"/>
            <param name="mode-change-capability" equals="2"/>
            <use block="max-red" note="6"/>
            <use block="amr-forbidden" note="8"/>
          </codec>
          <codec name="telephone-event" note="4"/>
          <use block="ue-ecn" note="2"/>
          <use block="packet-times"/>
          <use block="e2ae" when="e2ae" note="3"/>
          <use block="first-offer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="3" from="SS" message="100" answers="2" default="A.2.2" conditions="A1"/>

    <step id="4" from="SS" message="183" answers="2" reliable="yes" default="A.2.3" conditions="A1">
      <header name="Require" contains="precondition"/>
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="65"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <bandwidth type="AS" equals="65"/>
          <bandwidth type="RS" same-as="step 2" note="5"/>
          <bandwidth type="RR" same-as="step 2" note="5"/>
          <codec name="EVS" rate="16000">
            <payload same-as="step 2" note="1"/>
            <use block="mono"/>
            <param name="br" same-as="step 2" note="8"/>
            <param name="br-send" same-as="step 2" note="8"/>
            <param name="br-recv" same-as="step 2" note="8"/>
            <param name="bw" same-as="step 2" note="9"/>
            <param name="bw-send" same-as="step 2:bw" note="9"/>
            <param name="bw-recv" same-as="step 2:bw" note="9"/>
            <param name="max-red" equals="220"/>
          </codec>
          <use block="ecn" when="has-ecn@2 ?ecn" note="2"/>
          <use block="packet-times"/>
          <direction equals="inactive" when="audio-inactive@2" note="7"/>
          <use block="e2ae" when="e2ae" note="3"/>
          <use block="ss-answer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1">
      <group when="has-sdp">
        <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
        <sdp if-present="yes"><use block="second-evs-offer"/></sdp>
      </group>
    </step>

    <step id="6" from="SS" message="200" answers="5" default="A.3.1" conditions="A10">
      <use block="ss-second-answer" when="has-sdp@5"/>
    </step>

    <step id="7" from="UE" message="UPDATE" when="!step:5|!has-sdp@5" cause="step:4 asks-confirmation@4"
          optional="has-resources@2" default="A.2.5" conditions="A1">
      <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
      <sdp><use block="second-evs-offer"/></sdp>
    </step>

    <step id="8" from="SS" message="200" answers="7" default="A.3.1" conditions="A1 A10">
      <use block="ss-second-answer"/>
    </step>

    <step id="9" from="SS" message="180" answers="2" reliable="yes" default="A.2.6" conditions="A1 A3"/>
    <step id="10" from="UE" message="PRACK" acknowledges="9" default="A.2.4" conditions="A1"/>
    <step id="11" from="SS" message="200" answers="10" default="A.3.1" conditions="A10"/>
    <step id="12" from="SS" message="200" answers="2" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="13" from="UE" message="ACK" acknowledges="12" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
