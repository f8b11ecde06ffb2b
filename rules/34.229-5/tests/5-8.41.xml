<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.41" spec="TS 34.229-5" title="Forwarding of an MO call on no reply" coverage="purposes">
    <purpose id="1">After a 181 and a new 183, the UE goes through the set-up again, from the PRACK to the ACK.</purpose>
    <premise when="in-5gs ?preconditions mentions-preconditions@1">The UE is on NR, and uses preconditions.</premise>
    <reading>The new 183 may open another early dialog. Its PRACK may carry the offer.</reading>

    <run procedure="A.4.1" until="10"><change step="1" match="voice-call"/></run>
    <step id="10A" from="SS" message="181" answers="1" after="8" match="step:8" stimulus="yes"/>
    <step id="10B" from="UE" message="PRACK" acknowledges="10A" when="reliable@10A" default="A.2.4" conditions="A1 A7" purpose="1"/>
    <step id="10C" from="SS" message="200" answers="10B"/>
    <run id="11" procedure="A.4.1" from="3" purpose="1">
      <change step="3" after="10A" stimulus="yes"/>
      <change step="6" dialog="3" after="3" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
      <change step="8" after="3"/>
    </run>
    <never id="12" from="UE" message="CANCEL" dialog="1" when="!step:11.11" for="at-once" of="10A" by-user="yes" purpose="1"/>
  </test>
</rules>
