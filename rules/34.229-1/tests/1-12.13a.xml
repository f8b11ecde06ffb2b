<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.13a" spec="TS 34.229-1" title="MT speech call with preconditions, the caller has its resources"
        refusal="refuses-valid-request">
    <purpose id="1">The UE accepts a speech call with preconditions from a caller whose resources are ready.</purpose>
    <purpose id="2">It answers the network's BYE.</purpose>
    <premise when="in-eps amr-call ?preconditions callee-preconditions step:4|wrongly-refused comes-to-a-verdict step:14|wrongly-refused">
      The UE is on E-UTRAN, and has preconditions switched on. The network ends the call.
    </premise>
    <reading>The steps have the numbers of C.11, without its UPDATE.</reading>

    <run procedure="C.11" until="13" purpose="1">
      <change step="1" match="!has-video asks-preconditions has-resources" stimulus="yes"/>
      <change step="4" cause="" match=""><use block="uses-preconditions" mark="seen"/></change>
      <remove step="8" reason="the caller sends no UPDATE"/>
      <remove step="7" reason="the caller sends no UPDATE"/>
      <change step="3" purpose="none"/>
      <change step="11" when="step:9 reliable@9"/>
    </run>
    <step id="14" from="SS" message="BYE" dialog="1" match="confirmed" default="A.2.8" conditions="A3"/>
    <step id="15" from="UE" message="200" answers="14" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
  </test>
</rules>
