<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.25" spec="TS 34.229-1" title="MO video call, EPS" coverage="steps">
    <applies direction="originating" when="!emergency has-video has-amr|has-evs ims" priority="40"/>
    <limits>Only the steps and the default messages are known. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask; its other precondition lines are compared with C.44, as notes.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <remark when="!has-qos">The offer has no preconditions. No table for that is known, so this one is used without its precondition rows and steps.</remark>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4" mark="inferred">
      <header name="Supported" contains="precondition" when="has-qos" also="TS 24.229 5.1.3.1"/>
      <sdp>
        <use block="base-session"/>
        <media type="audio">
          <use block="base-bandwidth"/>
          <use block="base-offer-qos" when="has-qos"/>
        </media>
        <use block="base-video"/>
      </sdp>
    </step>

    <step id="3" from="SS" message="100" answers="2" default="A.2.2" conditions="A1"/>
    <step id="4" from="SS" message="183" answers="2" reliable="yes" default="A.2.3" conditions="A1"/>

    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1" mark="inferred">
      <group when="has-sdp">
        <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
        <sdp if-present="yes"><use block="base-second-offer"/><use block="base-video"/></sdp>
      </group>
    </step>

    <step id="6" from="SS" message="200" answers="5" default="A.3.1" conditions="A10"/>

    <step id="7" from="UE" message="UPDATE" when="!step:5|!has-sdp@5 has-qos@2" cause="step:4 asks-confirmation@4"
          optional="has-resources@2" default="A.2.5" conditions="A1" mark="inferred">
      <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
      <sdp><use block="base-second-offer"/><use block="base-video"/></sdp>
    </step>

    <step id="8" from="SS" message="200" answers="7" default="A.3.1" conditions="A1 A10"/>

    <step id="9" from="SS" message="180" answers="2" reliable="yes" default="A.2.6" conditions="A1 A3"/>
    <step id="10" from="UE" message="PRACK" acknowledges="9" default="A.2.4" conditions="A1"/>
    <step id="11" from="SS" message="200" answers="10" default="A.3.1" conditions="A10"/>
    <step id="12" from="SS" message="200" answers="2" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="13" from="UE" message="ACK" acknowledges="12" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
