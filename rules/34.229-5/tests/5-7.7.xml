<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.7" spec="TS 34.229-5" title="MT voice call without preconditions" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE answers with a 183 that has SDP and no preconditions.</purpose>
    <purpose id="2">The UE answers the PRACK.</purpose>
    <purpose id="3">The UE rings, and sends a 200 when its user accepts the call.</purpose>
    <premise when="in-5gs !preconditions simulator|reliable@3">
      The UE is on NR and has preconditions switched off. It has no resources when the INVITE comes.
    </premise>

    <run procedure="A.5.2">
      <change step="1" match="has-audio !has-video !mentions-preconditions allows-100rel" stimulus="yes"/>
      <change step="3" optional="" match="" premise="simulator|reliable" purpose="1">
        <use block="offers-audio"/>
        <use block="uses-no-preconditions"/>
      </change>
      <change step="5" purpose="2"/>
      <change step="8" purpose="3"/>
      <change step="10" purpose="3"/>
      <change step="11" purpose="3"/>
    </run>
  </test>
</rules>
