<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.38" spec="TS 34.229-5" title="Communication waiting, the waiting call is cancelled" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">During a call, the UE takes a second call as far as a 180 that says that it waits.</purpose>
    <purpose id="2">The UE answers the CANCEL of the waiting call with 200, and its INVITE with 487.</purpose>
    <premise when="in-5gs step:2.8 step:3">The UE is on NR, and has communication waiting switched on.</premise>

    <run id="1" procedure="A.4.1"><change step="1" match="voice-call"/></run>
    <run id="2" procedure="A.5.1" until="10" dialog="new" during="1.1" purpose="1">
      <change step="1" match="!has-video" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <add step="8"><use block="says-call-waits"/></add>
    </run>
    <step id="3" from="SS" message="CANCEL" dialog="2.1" after="2.1" stimulus="yes" default="CANCEL"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A11" purpose="2"/>
    <step id="5" from="UE" message="487" answers="2.1" default="error-response" purpose="2"/>
    <step id="6" from="SS" message="ACK" acknowledges="5" default="A.2.7"/>
  </test>
</rules>
