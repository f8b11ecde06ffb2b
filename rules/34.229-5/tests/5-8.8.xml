<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.8" spec="TS 34.229-5" title="Unconditional forwarding of an MO call" coverage="purposes">
    <purpose id="1">After a 181, the UE completes the set-up of its call.</purpose>
    <premise when="in-5gs !follows-progress">The UE is on NR, and the call is forwarded before anyone is reached.</premise>

    <run procedure="A.4.1" purpose="1">
      <change step="1" match="voice-call" purpose="none"/>
      <insert after="2">
        <step id="2A" from="SS" message="181" answers="1" stimulus="yes"/>
        <step id="2B" from="UE" message="PRACK" acknowledges="2A" when="reliable@2A" default="A.2.4" conditions="A1 A7"/>
        <step id="2C" from="SS" message="200" answers="2B"/>
      </insert>
      <change step="6" dialog="3" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
    </run>
    <never id="13" from="UE" message="CANCEL" dialog="1" when="!step:11" for="at-once" of="2A" by-user="yes" purpose="1"/>
  </test>
</rules>
