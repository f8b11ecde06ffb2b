<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.21f" spec="TS 34.229-1" title="MO speech call without preconditions, EPS" coverage="partial">
    <applies direction="originating" when="!emergency !has-video has-amr|has-evs !mentions-preconditions ims" priority="40"/>
    <limits>The steps follow the text of the standard. The SDP rows are those of test case 12.12a, which has the same steps.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <reading>EVS may be offered as well; the table has no rows for it.</reading>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4">
      <sdp source="TS 34.229-1 12.12a">
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio"><use block="amr-offer"/></media>
      </sdp>
    </step>

    <step id="3" from="SS" message="100" answers="2" default="A.2.2" conditions="A1"/>

    <step id="4" from="SS" message="183" answers="2" reliable="yes" default="A.2.3" conditions="A1">
      <sdp source="TS 34.229-1 12.12a"><media type="audio"><use block="ss-amr-answer"/></media></sdp>
    </step>

    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1"/>
    <step id="6" from="SS" message="200" answers="5" default="A.3.1" conditions="A10"/>
    <step id="7" from="SS" message="180" answers="2" default="A.2.6" conditions="A1"/>
    <step id="8" from="SS" message="200" answers="2" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="9" from="UE" message="ACK" acknowledges="8" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
