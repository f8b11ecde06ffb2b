<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-11.1" spec="TS 34.229-5" title="Manual eCall, the MSD is acknowledged" coverage="purposes">
    <limits>The content of the MSD is not read.</limits>
    <purpose id="1">The UE starts an emergency registration.</purpose>
    <purpose id="2">It answers the challenge with AKAv1-MD5.</purpose>
    <purpose id="3">It sends an INVITE with the MSD to urn:service:sos.ecall.manual.</purpose>
    <purpose id="4">It acknowledges the 200 that confirms the MSD.</purpose>
    <purpose id="5">It answers the network's BYE.</purpose>
    <premise when="in-5gs manual-ecall registers-for-emergency@1">The UE is on NR, and its user starts an eCall.</premise>
    <reading>The run is that of an emergency INVITE and the registration that it uses.</reading>

    <run procedure="C.20">
      <change step="1" match="opens-registration !expires-now" purpose="1"/>
      <change step="3" conditions="A2 A32" purpose="2">
        <header name="Contact" uri-param="sos" when="registers-for-emergency@1 !registers-for-emergency"/>
        <header name="Authorization" param="algorithm" equals="AKAv1-MD5" when="!ipsec"/>
      </change>
    </run>
    <step id="5" from="UE" message="INVITE" dialog="new" match="emergency registers-for-emergency@1|!under-emergency-registration"
          unless="begins-registration" stimulus="yes" by-user="yes" default="A.2.1" conditions="SOS A4 A20 A28" purpose="3">
      <sdp><use block="base-session"/><media type="audio"/></sdp>
    </step>
    <step id="6" from="SS" message="200" answers="5" stimulus="yes" default="A.3.1" conditions="A6 A22">
      <body-part type="application/EmergencyCallData.Control+xml" xpath="//*[local-name()='ack'][@received='true' or @received='1']"
                 expected="an acknowledgement that the MSD was received"/>
    </step>
    <step id="7" from="UE" message="ACK" acknowledges="6" default="A.2.7" conditions="A1 A3" purpose="4"/>
    <step id="8" from="SS" message="BYE" default="A.2.8" conditions="A3"/>
    <step id="9" from="UE" message="200" answers="8" default="A.3.1" conditions="A5 A8 A11 A22" purpose="5"/>
  </test>
</rules>
