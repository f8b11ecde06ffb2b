<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-11.1" spec="TS 34.229-1" title="De-registration by the network" coverage="purposes">
    <limits>Only its requirement was available. That the UE ends its dialogs after the event rejected, and drops its security associations, is not judged.</limits>
    <purpose id="1">The UE answers a NOTIFY that ends its registration.</purpose>
    <purpose id="2">If the event is deactivated, it starts an initial registration.</purpose>
    <premise when="in-eps leaves-no-registration">The UE is on E-UTRAN, and the NOTIFY is about its own contact.</premise>
    <reading>The standard sets no deadline for the REGISTER. It fails only if none comes at all.</reading>

    <step id="1" from="SS" message="NOTIFY" dialog="any" match="reg-event deactivates-contact|rejects-contact" stimulus="yes"/>
    <step id="2" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11" purpose="1"/>
    <step id="3" from="UE" message="REGISTER" dialog="new" when="deactivates-contact@1" default="A.1.1" conditions="A1"
          match="!expires-now !registers-for-emergency !answers-lost-challenge" unless="ends-registration|answers-lost-challenge" purpose="2">
      <delay within="reaction" of="1" when="none-comes"/>
    </step>
  </test>
</rules>
