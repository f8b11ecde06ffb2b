<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.2" spec="TS 34.229-1" title="Registration, EPS" coverage="steps" mark="inferred">
    <applies kind="registration" direction="originating" when="ims opens-registration !registers-for-emergency" priority="40"
             if-lost="ims !registered !ue-registers-for-emergency"/>
    <limits>These rules were written without the text of this clause. Its steps are taken from C.2a and C.2c, and their numbers are unconfirmed. The default messages are those of V14.7.0. Identities and the authentication response are not compared with the SIM.</limits>
    <reading>Of several attempts the last initial REGISTER begins it. A REGISTER that rejects a challenge or asks for resynchronisation is no step.</reading>
    <reading>The rows of the security agreement are asked only of a UE that shows IPsec or is declared to use it, and after the 401 only if that has Security-Server.</reading>
    <reading>Without the subscription in the trace the result is inconclusive: the capture may have ended or left it out.</reading>

    <action id="1-3">The UE gets a bearer and finds its P-CSCF.</action>
    <step id="4" from="UE" message="REGISTER" default="A.1.1" conditions="A1"/>
    <step id="5" from="SS" message="401" answers="4" default="A.1.2" conditions="A1"/>
    <step id="6" from="UE" message="REGISTER" cause="step:5" match="answers-challenge" default="A.1.1" conditions="A2"/>
    <step id="7" from="SS" message="200" answers="6" default="A.1.3" conditions="A2"/>
    <step id="8" from="UE" message="SUBSCRIBE" match="initial !expires-now" default="A.1.4" conditions="A1"/>
    <step id="9" from="SS" message="200" answers="8" default="A.1.5"/>
    <step id="10" from="SS" message="NOTIFY" when="step:8" default="A.1.6"/>
    <step id="11" from="UE" message="200" answers="10" default="A.3.1" conditions="A5 A8 A11"/>
  </procedure>
</rules>
