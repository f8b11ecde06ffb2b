<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.46" spec="TS 34.229-1" title="Re-registration" coverage="partial">
    <applies kind="registration" direction="originating" when="ims refreshes" priority="30"
             if-lost="registered"/>
    <limits>The default messages are those of V14.7.0. Identities and the authentication response are not compared with the SIM. The time of the refresh is not judged.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <remark when="!registered">The trace lacks the registration before it, so this may also be the end of an initial registration.</remark>
    <reading>The network may authenticate the UE again. The table has no steps for that; here they are 2A to 2C, in place of step 2.</reading>

    <step id="1" from="UE" message="REGISTER" default="A.1.1" conditions="A2 A17"/>
    <step id="2" from="SS" message="200" answers="1" when="!challenged@1" default="A.1.3" conditions="A2"/>
    <step id="2A" from="SS" message="401" answers="1" when="challenged@1" default="A.1.2" conditions="A1" mark="inferred"/>
    <step id="2B" from="UE" message="REGISTER" when="step:2A" match="answers-challenge" default="A.1.1" conditions="A2 A17" mark="inferred"/>
    <step id="2C" from="SS" message="200" answers="2B" when="step:2A" default="A.1.3" conditions="A2" mark="inferred"/>
  </procedure>
</rules>
