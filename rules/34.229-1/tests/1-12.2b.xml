<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.2b" spec="TS 34.229-1" title="MO call without preconditions, 503 Service Unavailable" coverage="purposes">
    <purpose id="1">After a 503 with Retry-After, the UE does not try the call again by itself before that time is over.</purpose>
    <premise when="in-eps !mentions-preconditions@2">The UE is on E-UTRAN, and uses no preconditions.</premise>
    <reading>The steps are those of 12.2, with C.21f in the place of C.21.</reading>

    <run procedure="C.21f" until="3"><change step="2" match="voice-call"/></run>
    <step id="4" from="SS" message="503" answers="2" stimulus="yes"><header name="Retry-After"/></step>
    <step id="5" from="UE" message="ACK" acknowledges="4" default="A.2.7"/>
    <never id="6" from="UE" message="INVITE" dialog="new" match="!emergency" for="step 4:Retry-After" of="5"
           tolerance="timer" by-user="yes" purpose="1"/>
  </test>
</rules>
