<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.13" spec="TS 34.229-1" title="MT speech call with preconditions" coverage="partial"
        refusal="refuses-valid-request">
    <limits>The SDP rows are those of C.11, which takes them from related clauses.</limits>
    <purpose id="1">The UE accepts a speech call with preconditions from a caller that has no resources yet.</purpose>
    <purpose id="2">It answers the network's BYE.</purpose>
    <premise when="in-eps amr-call ?preconditions callee-preconditions comes-to-a-verdict step:14|wrongly-refused">
      The UE is on E-UTRAN, and has preconditions switched on. The network ends the call.
    </premise>

    <run procedure="C.11" until="13" purpose="1">
      <change step="1" match="!has-video asks-preconditions lacks-resources" stimulus="yes"/>
      <change step="4" cause="" match=""><use block="uses-preconditions" mark="seen"/></change>
      <change step="3" purpose="none"/>
      <change step="11" when="step:9 reliable@9"/>
    </run>
    <step id="14" from="SS" message="BYE" dialog="1" match="confirmed" default="A.2.8" conditions="A3"/>
    <step id="15" from="UE" message="200" answers="14" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
  </test>
</rules>
