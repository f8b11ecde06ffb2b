<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.21a" spec="TS 34.229-1" title="MO speech call, WLAN" coverage="steps">
    <applies direction="originating" when="on-wlan !emergency !has-video has-amr|has-evs mentions-preconditions" priority="60"/>
    <limits>Only the steps, the default messages and the precondition option tag are known. The SDP of the UE fails only on what RFC 3264, RFC 3312, RFC 4566 and TS 24.229 ask.</limits>
    <reading>Over WLAN the UE needs no bearer, so the tables of C.21 and C.44, which start without resources, are not used.</reading>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4">
      <header name="Supported" contains="precondition"/>
      <sdp mark="inferred">
        <use block="base-session"/>
        <media type="audio"><use block="base-bandwidth"/></media>
      </sdp>
    </step>

    <step id="3" from="SS" message="100" answers="2" default="A.2.2" conditions="A1"/>
    <step id="4" from="SS" message="180" answers="2" reliable="yes" default="A.2.6" conditions="A1 A3"><sdp/></step>
    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1"/>
    <step id="6" from="SS" message="200" answers="5" default="A.3.1" conditions="A10"/>
    <step id="7" from="SS" message="200" answers="2" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="8" from="UE" message="ACK" acknowledges="7" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
