<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.2a" spec="TS 34.229-1" title="Registration with GIBA" coverage="steps" replaces="C.2">
    <applies kind="registration" direction="originating" when="!?has-authorization !?offers-security accepted ims !on-nr !registers-for-emergency !?registered"
             priority="42"/>
    <limits>The steps follow the text of the standard. The default messages are those of V14.7.0. The identity is not compared with the IMSI.</limits>
    <reading>It is taken for a REGISTER that has neither credentials nor Security-Client, and is accepted without a challenge.</reading>
    <reading>Without the subscription in the trace the result is inconclusive: the capture may have ended or left it out.</reading>

    <action id="1-3">The UE gets a bearer and finds its P-CSCF.</action>
    <step id="4" from="UE" message="REGISTER" default="A.1.1" conditions="A1">
      <header name="Authorization" absent="yes"/>
    </step>
    <step id="5" from="SS" message="200" answers="4" default="A.1.3" conditions="A2"/>
    <step id="6" from="UE" message="SUBSCRIBE" match="initial !expires-now" default="A.1.4"/>
    <step id="7" from="SS" message="200" answers="6" default="A.1.5"/>
    <step id="8" from="SS" message="NOTIFY" when="step:6" default="A.1.6"/>
    <step id="9" from="UE" message="200" answers="8" default="A.3.1" conditions="A5 A8 A11"/>
  </procedure>

  <condition name="has-authorization" text="the REGISTER has Authorization">
    <header name="Authorization"/>
  </condition>
</rules>
