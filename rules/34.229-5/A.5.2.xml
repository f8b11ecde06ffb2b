<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.5.2" spec="TS 34.229-5" title="MT voice call without preconditions, 5GS" coverage="steps" mark="inferred" replaces="A.5.1 A.5.1a C.11"
             renumbers="C.11:3=2 C.11:4=3 C.11:5=4 C.11:6=5 C.11:9=8 C.11:10=9 C.11:11=10 C.11:12=11 C.11:13=12">
    <applies direction="terminating" when="!has-video has-evs|on-nr has-evs|has-amr|!has-body !on-other-access ims !?with-preconditions" priority="65"
             refusal="refuses-valid-request"/>
    <limits>These rules were written without the text of this clause. Its steps are those of test cases 7.7 and 7.10. The SDP of the UE fails only on what RFC 3264, RFC 4566 and TS 24.229 ask.</limits>
    <remark when="has-qos">The offer has preconditions, but the UE has them switched off or answers as if it had. Declare preconditions=yes to demand them.</remark>
    <reading>The 183 is demanded only against a simulator. On a live network the UE may have its resources already, which SIP does not show, and may then ring at once.</reading>
    <reading>The steps have the numbers that they have in A.5.1.</reading>
    <reading>To an INVITE without SDP the 183 carries the offer, and the PRACK the answer.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4" except="Content-Type"/>
    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="3" from="UE" message="183" answers="1" reliable="yes" cause="allows-100rel@1" optional="!simulator"
          match="simulator|reliable simulator|has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase">
      <sdp binding="yes" source="TS 34.229-5 7.7"/>
      <sdp if-present="yes">
        <use block="base-session"/>
        <media type="audio" if-present="yes">
          <use block="base-bandwidth"/>
          <attribute name="des:qos" absent="yes" cause="!lists-precondition@1|preconditions-off" also="TS 24.229 5.1.4.1"/>
        </media>
      </sdp>
    </step>

    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="8" from="UE" message="180" answers="1" default="A.2.6" conditions="A2 A14"/>
    <step id="9" from="SS" message="PRACK" acknowledges="8" default="A.2.4" conditions="A3"/>
    <step id="10" from="UE" message="200" answers="9" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <action id="10A">The user accepts the call.</action>
    <step id="11" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="12" from="SS" message="ACK" acknowledges="11" default="A.2.7" conditions="A2 A3"/>
  </procedure>
</rules>
