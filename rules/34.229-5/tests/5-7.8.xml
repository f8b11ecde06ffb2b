<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.8" spec="TS 34.229-5" title="MT voice call, only the UE uses preconditions" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE sets up a call without preconditions when the INVITE does not list their option tag.</purpose>
    <premise when="in-5gs preconditions">The UE is on NR, and has preconditions switched on.</premise>
    <reading>The purpose names no provisional response, so none is demanded; those that come are judged.</reading>

    <run procedure="A.5.2" purpose="1">
      <change step="1" match="has-audio !has-video !lists-precondition" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <change step="3" optional="yes"><use block="uses-no-preconditions"/></change>
      <change step="8" optional="yes"><use block="uses-no-preconditions"/></change>
      <change step="11"><use block="uses-no-preconditions"/></change>
    </run>
  </test>
</rules>
