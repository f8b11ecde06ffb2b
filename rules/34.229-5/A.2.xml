<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.2" spec="TS 34.229-5" title="Registration, 5GS" coverage="partial">
    <applies kind="registration" direction="originating" when="on-nr ims opens-registration !registers-for-emergency" priority="45"
             if-lost="on-nr !registered !ue-registers-for-emergency"/>
    <limits>The default messages are those of V14.7.0. Identities and the authentication response are not compared with the SIM. A PUBLISH alongside is not judged.</limits>
    <reading>Of several attempts the last initial REGISTER begins it. A REGISTER that rejects a challenge or asks for resynchronisation is no step.</reading>
    <reading>The rows of the security agreement are asked only of a UE that shows IPsec or is declared to use it, and after the 401 only if that has Security-Server.</reading>
    <reading>Without the subscription in the trace the result is inconclusive: the capture may have ended or left it out.</reading>

    <step id="1" from="UE" message="REGISTER" default="A.1.1" conditions="A1"/>
    <step id="2" from="SS" message="401" answers="1" default="A.1.2" conditions="A1"/>
    <step id="3" from="UE" message="REGISTER" cause="step:2" match="answers-challenge" default="A.1.1" conditions="A2 A32"/>
    <step id="4" from="SS" message="200" answers="3" default="A.1.3" conditions="A2"/>
    <step id="5" from="UE" message="SUBSCRIBE" match="initial !expires-now" default="A.1.4" conditions="A1 A7"/>
    <step id="6" from="SS" message="200" answers="5" default="A.1.5"/>
    <step id="7" from="SS" message="NOTIFY" when="step:5" default="A.1.6"/>
    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11 A22"/>
  </procedure>
</rules>
