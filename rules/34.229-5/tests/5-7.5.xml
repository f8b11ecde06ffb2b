<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.5" spec="TS 34.229-5" title="MO voice call without preconditions" coverage="purposes">
    <purpose id="1">The INVITE offers a voice call without preconditions.</purpose>
    <purpose id="2">The UE acknowledges the 183 with a PRACK.</purpose>
    <purpose id="3">The UE acknowledges the 200.</purpose>
    <premise when="in-5gs !preconditions|!mentions-preconditions reliable@3">The UE is on NR, and has preconditions switched off.</premise>

    <run procedure="A.4.2">
      <change step="1" match="voice-call ?preconditions-off" stimulus="yes" purpose="1">
        <use block="offers-audio"/>
        <use block="offers-no-preconditions"/>
      </change>
      <change step="4" purpose="2"/>
      <change step="8" purpose="3"/>
    </run>
  </test>
</rules>
