<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-12.12a" spec="TS 34.229-1" title="MO voice call without preconditions">
    <purpose id="1">The UE sets up a voice call without preconditions, on its security associations.</purpose>
    <purpose id="2">It releases the call with a BYE.</purpose>
    <premise when="in-eps ?preconditions-off has-amr !mentions-preconditions reliable@4 step:8 step:10">
      The UE is on E-UTRAN, and has preconditions switched off. Its user ends the call.
    </premise>

    <run procedure="C.21f" purpose="1">
      <change step="2" match="voice-call"><use block="offers-no-preconditions" also="TS 24.229 5.1.3.1"/></change>
      <add step="2"><use block="on-security-associations" mark="seen"/></add>
      <add step="5"><use block="on-security-associations" mark="seen"/></add>
      <add step="9"><use block="on-security-associations" mark="seen"/></add>
    </run>
    <step id="10" from="UE" message="BYE" dialog="8" match="confirmed" by-user="yes" default="A.2.8" conditions="A1" purpose="2">
      <use block="on-security-associations"/>
    </step>
    <step id="11" from="SS" message="200" answers="10" default="A.3.1" conditions="A10"/>
  </test>
</rules>
