<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's own rules in version 1 of the language. Every release must load this file as it is. -->
<rules version="1">
  <capability name="house-tag" text="the UE sends the operator's feature tag"/>

  <condition name="dials-emergency" text="the UE dials an emergency service">
    <header name="Request-URI" like="urn:service:sos*"/>
  </condition>

  <block id="house-audio">
    <bandwidth type="AS" min="30" max="80"/>
    <codec name="EVS" rate="16000"><param name="br" one-of="5.9-24.4|9.6-24.4"/></codec>
    <attribute name="ptime" equals="20"/>
  </block>

  <procedure id="OP.1" spec="House rules" title="Emergency call with the operator's audio">
    <applies direction="originating" when="dials-emergency" priority="100"/>
    <step id="1" from="UE" message="INVITE" default="A.2.1" conditions="SOS A4">
      <header name="Contact" param="+house.tag" when="house-tag"/>
      <sdp><media type="audio"><use block="house-audio"/></media></sdp>
    </step>
    <step id="2" from="SS" message="180" answers="1" optional="yes"/>
    <step id="3" from="SS" message="200" answers="1"/>
    <step id="4" from="UE" message="ACK" acknowledges="3" default="A.2.7">
      <header name="User-Agent" same-as="step 1" severity="note"/>
    </step>
  </procedure>

  <finding id="house.no-subject" source="House rules 2" from="UE" method="INVITE" message="request" text="The INVITE has a Subject">
    <header name="Subject" absent="yes"/>
  </finding>
</rules>
