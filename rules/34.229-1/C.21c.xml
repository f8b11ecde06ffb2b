<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.21c" spec="TS 34.229-1" title="MO speech call without preconditions, fixed broadband" coverage="partial" replaces="C.21f"
             renumbers="C.21f:7=4 C.21f:8=7 C.21f:9=8">
    <applies direction="originating" when="!mentions-preconditions on-fixed-access !emergency !has-video has-amr|has-evs" priority="60"/>
    <limits>The steps and the offer follow the text of the standard; the network's answer is not compared.</limits>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4">
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <bandwidth type="AS"/>
          <bandwidth type="RS"/>
          <bandwidth type="RR" min="1" expected="above 0"/>
          <codec name="AMR" rate="8000">
            <use block="mono"/>
            <param name="mode-change-capability" equals="2"/>
            <use block="max-red"/>
          </codec>
          <codec name="telephone-event"/>
          <use block="ue-ecn"/>
          <use block="packet-times"/>
        </media>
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
