<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.20" spec="TS 34.229-1" title="Emergency registration, EPS" coverage="partial">
    <applies kind="registration" direction="originating" when="ims opens-registration registers-for-emergency" priority="40"
             if-lost="ue-registers-for-emergency|registers-for-emergency"/>
    <limits>The default messages are those of V14.7.0. Identities and the authentication response are not compared with the SIM. Conditions A31 of step 3 and A21 of step 4 are not known.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <reading>Of several attempts the last initial REGISTER begins it. A REGISTER that rejects a challenge or asks for resynchronisation is no step.</reading>
    <reading>The rows of the security agreement are asked only of a UE that shows IPsec or is declared to use it, and after the 401 only if that has Security-Server.</reading>

    <step id="1" from="UE" message="REGISTER" default="A.1.1" conditions="A1 A7"/>
    <step id="2" from="SS" message="401" answers="1" default="A.1.2" conditions="A1"/>
    <step id="3" from="UE" message="REGISTER" cause="step:2" match="answers-challenge" default="A.1.1" conditions="A2 A7"/>
    <step id="4" from="SS" message="200" answers="3" default="A.1.3" conditions="A3 A21"/>
  </procedure>
</rules>
