<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.4" spec="TS 34.229-5" title="MO voice call with preconditions" coverage="purposes">
    <purpose id="1">The INVITE offers a voice call with preconditions.</purpose>
    <purpose id="2">The UE acknowledges the 183 with a PRACK.</purpose>
    <purpose id="3">Once it has its resources, the UE says so in an UPDATE.</purpose>
    <purpose id="4">The UE acknowledges the reliable 180 with a PRACK.</purpose>
    <purpose id="5">The UE acknowledges the 200.</purpose>
    <premise when="in-5gs ?preconditions preconditions|mentions-preconditions has-qos@3 !step:11|reliable@8">The UE is on NR, and both ends use preconditions.</premise>
    <reading>If the INVITE or the first PRACK already reports the resources, no UPDATE is due, and purpose 3 is not exercised.</reading>

    <run procedure="A.4.1">
      <change step="1" match="voice-call" stimulus="yes" purpose="1"><use block="offers-preconditions"/></change>
      <change step="3" match="has-qos" stimulus="yes"/>
      <change step="4" purpose="2"/>
      <change step="6" when="" optional="" cause="asks-confirmation@3 !has-resources@1 !has-resources@4" premise="has-resources" purpose="3">
        <use block="reports-resources"/>
      </change>
      <change step="9" purpose="4"/>
      <change step="12" purpose="5"/>
    </run>
  </test>
</rules>
