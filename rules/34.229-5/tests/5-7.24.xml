<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.24" spec="TS 34.229-5" title="Forked MT voice call, cancelled" coverage="purposes">
    <purpose id="1">The UE answers the CANCEL of a call that it has not accepted with 200, and the INVITE with 487.</purpose>
    <premise when="in-5gs asks-preconditions@1">The UE is on NR, and the call has preconditions.</premise>

    <run procedure="A.5.1" until="10"><change step="1" match="!has-video"/></run>
    <step id="11" from="SS" message="CANCEL" dialog="1" after="1" stimulus="yes" default="CANCEL"/>
    <step id="12" from="UE" message="200" answers="11" default="A.3.1" conditions="A5 A11" purpose="1"/>
    <step id="13" from="UE" message="487" answers="1" default="error-response" purpose="1"/>
    <step id="14" from="SS" message="ACK" acknowledges="13" default="A.2.7"/>
  </test>
</rules>
