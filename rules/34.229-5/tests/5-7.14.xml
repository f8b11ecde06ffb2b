<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.14" spec="TS 34.229-5" title="MO video call with preconditions" coverage="purposes">
    <purpose id="1">The INVITE offers a video call with preconditions.</purpose>
    <purpose id="2">The UE acknowledges the 183 with a PRACK.</purpose>
    <purpose id="3">Once it has its resources, the UE says so in an UPDATE.</purpose>
    <purpose id="4">The UE acknowledges the reliable 180 with a PRACK.</purpose>
    <purpose id="5">The UE acknowledges the 200.</purpose>
    <premise when="in-5gs ?video-tag ?preconditions preconditions|mentions-preconditions has-qos@3 !step:11|reliable@8 has-evs">
      The UE is on NR and has EVS, and both ends use preconditions.
    </premise>
    <reading>If the INVITE or the first PRACK already reports the resources, no UPDATE is due, and purpose 3 is not exercised.</reading>

    <run procedure="A.15.1">
      <change step="1" match="has-video !emergency" stimulus="yes" purpose="1"/>
      <change step="3" match="has-qos" stimulus="yes"/>
      <change step="4" purpose="2"/>
      <change step="6" optional="" cause="asks-confirmation@3 !has-resources@1 !has-resources@4" premise="has-resources !has-resources@4" purpose="3"/>
      <change step="9" purpose="4"/>
      <change step="12" purpose="5"/>
    </run>
  </test>
</rules>
