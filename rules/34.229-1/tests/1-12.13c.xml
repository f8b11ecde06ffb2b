<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.13c" spec="TS 34.229-1" title="MT speech call, only the caller uses preconditions" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">A UE with preconditions switched off accepts a speech call without them, although the caller supports them.</purpose>
    <purpose id="2">It answers the network's BYE.</purpose>
    <premise when="in-eps amr-call !preconditions comes-to-a-verdict step:14|wrongly-refused">
      The UE is on E-UTRAN, and has preconditions switched off. The network ends the call.
    </premise>
    <reading>The steps are those of C.11, without its UPDATE. The purpose names no provisional response, so none is demanded; those that come are judged.</reading>

    <run procedure="C.11" until="13" purpose="1">
      <change step="1" match="has-audio !has-video lists-precondition !requires-precondition" stimulus="yes"/>
      <change step="4" cause="" optional="yes"><use block="uses-no-preconditions" mark="seen"/></change>
      <change step="6" when="step:4 reliable@4"/>
      <remove step="8" reason="the call has no preconditions"/>
      <remove step="7" reason="the call has no preconditions"/>
      <change step="9"><use block="uses-no-preconditions"/></change>
      <change step="12"><use block="uses-no-preconditions"/></change>
      <change step="3" purpose="none"/>
      <change step="11" when="step:9 reliable@9"/>
    </run>
    <step id="14" from="SS" message="BYE" dialog="1" match="confirmed" default="A.2.8" conditions="A3"/>
    <step id="15" from="UE" message="200" answers="14" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
  </test>
</rules>
