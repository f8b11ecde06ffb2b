<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.1" spec="TS 34.229-5" title="MO voice call, 503 Service Unavailable" coverage="purposes">
    <purpose id="1">After a 503 with Retry-After, the UE does not try the call again by itself before that time is over.</purpose>
    <premise when="in-5gs">The UE is on NR.</premise>
    <reading>The time is that of the 503's Retry-After; a tester sends 20 s.</reading>

    <step id="1" from="UE" message="INVITE" match="voice-call" default="A.2.1" conditions="A1 A3 A4 A28"/>
    <step id="2" from="SS" message="100" answers="1" optional="yes"/>
    <step id="3" from="SS" message="503" answers="1" stimulus="yes"><header name="Retry-After"/></step>
    <step id="4" from="UE" message="ACK" acknowledges="3" default="A.2.7"/>
    <never id="5" from="UE" message="INVITE" dialog="new" match="!emergency" for="step 3:Retry-After" of="3"
           tolerance="timer" by-user="yes" purpose="1"/>
  </test>
</rules>
