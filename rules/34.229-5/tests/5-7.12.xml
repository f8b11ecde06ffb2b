<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.12" spec="TS 34.229-5" title="MO voice call, only the UE uses preconditions" coverage="purposes">
    <purpose id="1">The INVITE offers a voice call with preconditions.</purpose>
    <purpose id="2">The UE acknowledges a 183 that has no preconditions with a PRACK.</purpose>
    <purpose id="3">The UE acknowledges the 200.</purpose>
    <premise when="in-5gs ?preconditions preconditions|mentions-preconditions@1">The UE is on NR, and uses preconditions.</premise>
    <reading>The purposes name no UPDATE, so one is neither demanded nor forbidden.</reading>

    <run procedure="A.4.1" until="2">
      <change step="1" match="voice-call" purpose="1"><use block="offers-preconditions"/></change>
    </run>
    <run procedure="A.4.2" from="3">
      <change step="3" match="reliable has-sdp !has-qos !requires-precondition" stimulus="yes"/>
      <change step="4" purpose="2"/>
      <change step="8" purpose="3"/>
    </run>
  </test>
</rules>
