<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.12" spec="TS 34.229-1" title="MO voice call with preconditions" coverage="partial">
    <limits>The rows of the set-up are those of C.21, which was written without its text.</limits>
    <purpose id="1">The UE sets up a voice call with preconditions, on its security associations.</purpose>
    <purpose id="2">It releases the call with a BYE.</purpose>
    <premise when="in-eps ?preconditions has-amr !has-evs mentions-preconditions has-qos@4 reliable@9 step:12 step:14">
      The UE is on E-UTRAN and uses preconditions, as does the far end. Its user ends the call.
    </premise>

    <run procedure="C.21" purpose="1">
      <change step="2" match="voice-call"/>
      <add step="2"><use block="on-security-associations" mark="seen"/></add>
      <add step="5"><use block="on-security-associations" mark="seen"/></add>
      <add step="7"><use block="on-security-associations" mark="seen"/></add>
      <add step="10"><use block="on-security-associations" mark="seen"/></add>
      <add step="13"><use block="on-security-associations" mark="seen"/></add>
    </run>
    <step id="14" from="UE" message="BYE" dialog="12" match="confirmed" by-user="yes" default="A.2.8" conditions="A1" purpose="2">
      <use block="on-security-associations"/>
    </step>
    <step id="15" from="SS" message="200" answers="14" default="A.3.1" conditions="A10"/>
  </test>
</rules>
