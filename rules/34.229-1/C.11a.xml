<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.11a" spec="TS 34.229-1" title="MT speech call, WLAN" coverage="steps" replaces="C.11 C.45">
    <applies direction="terminating" when="on-wlan !has-video has-amr|has-evs" priority="45" refusal="refuses-valid-request"/>
    <limits>Only the steps and the default messages are known. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask.</limits>
    <reading>The answer may come in the 183, the 180 or the 200. The table has no UPDATE, so one that the caller sends is not judged.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4"><sdp/></step>
    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="2A" from="UE" message="183" answers="1" reliable="yes" optional="yes" match="reliable|has-sdp"
          default="A.2.3" conditions="A2" except="Reason-Phrase">
      <use block="callee-requires-precondition"/>
      <sdp cause="has-sdp@request" mark="inferred"><use block="wlan-answer"/></sdp>
    </step>
    <step id="2B" from="SS" message="PRACK" acknowledges="2A" default="A.2.4" conditions="A3"/>
    <step id="2C" from="UE" message="200" answers="2B" default="A.3.1" conditions="A5 A8 A11"/>

    <step id="3" from="UE" message="180" answers="1" optional="yes" default="A.2.6" conditions="A2">
      <sdp if-present="yes" mark="inferred"><use block="wlan-answer"/></sdp>
      <use block="caller-is-ready"/>
    </step>
    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11"/>
    <action id="5A">The user accepts the call.</action>

    <step id="6" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11">
      <sdp if-present="yes" mark="inferred"><use block="wlan-answer"/></sdp>
      <use block="caller-is-ready" when="!step:3"/>
    </step>
    <step id="7" from="SS" message="ACK" acknowledges="6" default="A.2.7" conditions="A2 A3"/>
  </procedure>

  <block id="wlan-answer">
    <use block="base-session"/>
    <media type="audio" if-present="yes"><use block="base-bandwidth"/></media>
  </block>
</rules>
