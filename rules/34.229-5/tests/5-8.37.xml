<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.37" spec="TS 34.229-5" title="Communication waiting, the waiting call is answered" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">During a call, the UE takes a second call as far as a 180 that says that it waits.</purpose>
    <purpose id="2">When its user ends the first call, the UE sends a BYE.</purpose>
    <purpose id="3">When its user accepts the waiting call, the UE sends a 200.</purpose>
    <premise when="in-5gs step:2.8 step:3.1 step:4">
      The UE is on NR and has communication waiting switched on, and its user ends the first call for the second.
    </premise>

    <run id="1" procedure="A.4.1"><change step="1" match="voice-call"/></run>
    <run id="2" procedure="A.5.1" until="10" dialog="new" during="1.1" purpose="1">
      <change step="1" match="!has-video" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <add step="8"><use block="says-call-waits"/></add>
    </run>
    <run id="3" procedure="A.7" dialog="1.11" purpose="2"><change step="1" after="2.1" by-user="yes"/></run>
    <step id="4" from="UE" message="200" answers="2.1" by-user="yes" default="A.3.1" conditions="A5 A8 A11 A22" purpose="3"/>
    <step id="5" from="SS" message="ACK" acknowledges="4" default="A.2.7" conditions="A2 A3"/>
  </test>
</rules>
