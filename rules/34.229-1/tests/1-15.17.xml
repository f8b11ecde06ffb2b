<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.17" spec="TS 34.229-1" title="Creating and leaving a conference" coverage="partial" refusal="refuses-valid-request">
    <limits>The offers are compared with C.21, which was written without its text. The tables of SUBSCRIBE and NOTIFY were not available.</limits>
    <purpose id="1">The UE creates a conference at the conference factory.</purpose>
    <purpose id="2">When its user leaves, the UE sends a BYE to the conference's final URI, and answers any NOTIFY.</purpose>
    <premise when="in-eps ?preconditions to-default-factory has-amr mentions-preconditions has-qos@4 step:14">
      The UE is on E-UTRAN and uses preconditions. Its user leaves the conference.
    </premise>

    <run procedure="C.10" purpose="1">
      <change step="2" match="voice-call creates-conference" stimulus="yes"><use block="to-default-factory" mark="inferred"/></change>
      <change step="8" stimulus="yes"/>
      <change step="10" after="8"/>
      <add step="2"><use block="on-security-associations" mark="seen"/></add>
      <add step="5"><use block="on-security-associations" mark="seen"/></add>
      <add step="7"><use block="on-security-associations" mark="seen"/></add>
      <add step="9"><use block="on-security-associations" mark="seen"/></add>
      <add step="10"><use block="on-security-associations" mark="seen"/></add>
    </run>
    <step id="14" from="UE" message="BYE" dialog="8" after="8" by-user="yes" default="A.2.8" conditions="A1" purpose="2">
      <use block="on-security-associations"/>
    </step>
    <step id="15" from="SS" message="200" answers="14" default="A.3.1" conditions="A10"/>
    <step id="16" from="SS" message="NOTIFY" dialog="10" when="step:10" optional="yes" match="conference-event" default="A.5.3"/>
    <step id="17" from="UE" message="200" answers="16" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
  </test>
</rules>
