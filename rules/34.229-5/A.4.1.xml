<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.4.1" spec="TS 34.229-5" title="MO voice call with preconditions, 5GS" coverage="partial" mark="inferred">
    <applies direction="originating" when="on-nr !emergency !has-video has-evs mentions-preconditions" priority="60"/>
    <limits>These rules were written without the text of this clause. Its steps are taken from test case 7.4a, and its SDP is compared with the audio of A.15.1. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask; other differences are notes.</limits>
    <reading>Steps 6 and 7 fall away when the PRACK carries the second offer.</reading>

    <step id="1" from="UE" message="INVITE" default="A.2.1" conditions="A1 A3 A4 A28 A29 A30 A31">
      <header name="Supported" contains="precondition" when="has-qos" also="TS 24.229 5.1.3.1"/>
      <sdp mark="recalled">
        <use block="base-session"/>
        <bandwidth type="AS"/>
        <media type="audio">
          <use block="5gs-audio-offer"/>
          <attribute name="curr:qos local" equals="none"/>
          <use block="base-offer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="2" from="SS" message="100" answers="1" default="A.2.2" conditions="A1"/>

    <step id="3" from="SS" message="183" answers="1" reliable="yes" default="A.2.3" conditions="A1">
      <header name="Require" contains="precondition"/>
      <sdp mark="recalled"><media type="audio"><use block="ss-answer-qos"/></media></sdp>
    </step>

    <step id="4" from="UE" message="PRACK" acknowledges="3" default="A.2.4" conditions="A1 A7"/>
    <step id="5" from="SS" message="200" answers="4" default="A.3.1" conditions="A10 A22"/>

    <step id="6" from="UE" message="UPDATE" when="!step:4|!has-sdp@4" cause="step:3 asks-confirmation@3"
          optional="has-resources@1" default="A.2.5" conditions="A1 A6">
      <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
      <sdp mark="recalled"><use block="base-second-offer"/></sdp>
    </step>

    <step id="7" from="SS" message="200" answers="6" default="A.3.1" conditions="A1 A10 A22"/>
    <step id="8" from="SS" message="180" answers="1" reliable="yes" default="A.2.6" conditions="A1 A3"/>
    <step id="9" from="UE" message="PRACK" acknowledges="8" default="A.2.4" conditions="A1 A7"/>
    <step id="10" from="SS" message="200" answers="9" default="A.3.1" conditions="A10"/>
    <step id="11" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="12" from="UE" message="ACK" acknowledges="11" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
