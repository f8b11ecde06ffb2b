<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.21" spec="TS 34.229-1" title="MO speech call, EPS" coverage="partial" mark="inferred">
    <applies direction="originating" when="!emergency !has-video !has-evs has-amr mentions-preconditions ims" priority="40"/>
    <limits>These rules were written without the text of this clause. Its steps are taken from the tables that cite them, its first offer from test case 12.12a, and its second offer from C.44.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <reading>The rows of the UE that are taken from related clauses are binding. The second offer has the codec that was agreed.</reading>
    <reading>Steps 7 and 8 fall away when the PRACK carries the second offer.</reading>

    <action id="1">The user starts the call.</action>

    <step id="2" from="UE" message="INVITE" default="A.2.1" conditions="A3 A4" binding="yes">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio">
          <use block="amr-offer"/>
          <use block="first-offer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="3" from="SS" message="100" answers="2" default="A.2.2" conditions="A1"/>

    <step id="4" from="SS" message="183" answers="2" reliable="yes" default="A.2.3" conditions="A1">
      <header name="Require" contains="precondition"/>
      <sdp>
        <media type="audio">
          <use block="ss-amr-answer"/>
          <use block="ss-answer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1" binding="yes">
      <group when="has-sdp">
        <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
        <sdp if-present="yes"><use block="second-amr-offer"/></sdp>
      </group>
    </step>

    <step id="6" from="SS" message="200" answers="5" default="A.3.1" conditions="A10">
      <use block="ss-second-answer" when="has-sdp@5"/>
    </step>

    <step id="7" from="UE" message="UPDATE" when="!step:5|!has-sdp@5" cause="step:4 asks-confirmation@4"
          optional="has-resources@2" default="A.2.5" conditions="A1" binding="yes">
      <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
      <sdp><use block="second-amr-offer"/></sdp>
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
