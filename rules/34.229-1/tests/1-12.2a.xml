<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.2a" spec="TS 34.229-1" title="MO call, 504 Server Time-out">
    <purpose id="1">After a 504 that asks for restoration, the UE performs an initial registration.</purpose>
    <premise when="in-eps asks-for-restoration">The UE is on E-UTRAN, and the 504 asserts a node of its registration's Service-Route or Path.</premise>
    <reading>The standard sets no deadline for step 5, so the tolerance reaction is used. The subscription of steps 9 to 12 is judged if the trace has it.</reading>

    <run procedure="C.21" until="2"><change step="2" match="voice-call"/></run>
    <step id="3" from="SS" message="504" answers="2" match="?asks-for-restoration" stimulus="yes"/>
    <step id="4" from="UE" message="ACK" acknowledges="3" default="A.2.7"/>
    <step id="5" from="UE" message="REGISTER" dialog="new" after="3" match="!expires-now !registers-for-emergency !answers-lost-challenge"
          unless="answers-lost-challenge" within="reaction" of="3" default="A.1.1" conditions="A1" purpose="1"/>
    <step id="6" from="SS" message="401" answers="5" default="A.1.2" conditions="A1"/>
    <step id="7" from="UE" message="REGISTER" cause="step:6" match="answers-challenge" default="A.1.1" conditions="A2" purpose="1"/>
    <step id="8" from="SS" message="200" answers="7" default="A.1.3" conditions="A2"/>
    <step id="9" from="UE" message="SUBSCRIBE" when="step:8" optional="yes" match="subscribes-to-reg"
          default="A.1.4" conditions="A1" purpose="1"/>
    <step id="10" from="SS" message="200" answers="9" default="A.1.5"/>
    <step id="11" from="SS" message="NOTIFY" when="step:9" optional="yes" match="reg-event" default="A.1.6"/>
    <step id="12" from="UE" message="200" answers="11" default="A.3.1" conditions="A5 A8 A11" purpose="1"/>
  </test>
</rules>
