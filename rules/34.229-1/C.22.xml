<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.22" spec="TS 34.229-1" title="Emergency speech call, EPS" coverage="partial">
    <applies direction="originating" when="emergency ims" priority="40"/>
    <limits>Of the SDP, only the UE's codec and its c= line are known.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <reading>As in A.6, the kind of emergency call follows from the trace, and the MMTel feature tag is not asked for.</reading>

    <step id="1" from="UE" message="INVITE" default="A.2.1" conditions="SOS A4 A27">
      <sdp>
        <use block="base-session"/>
        <media type="audio">
          <any field="codec" expected="AMR/8000 or AMR-WB/16000, with one channel">
            <codec name="AMR" rate="8000"><use block="mono"/></codec>
            <codec name="AMR-WB" rate="16000"><use block="mono"/></codec>
          </any>
        </media>
      </sdp>
    </step>

    <step id="2" from="SS" message="100" answers="1" default="A.2.2" conditions="A1"/>
    <step id="3" from="SS" message="180" answers="1" default="A.2.6" conditions="A4 A13"/>
    <step id="4" from="SS" message="200" answers="1" default="A.3.1" conditions="A6 A21"><sdp/></step>
    <step id="5" from="UE" message="ACK" acknowledges="4" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
