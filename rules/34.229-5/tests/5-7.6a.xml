<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.6a" spec="TS 34.229-5" title="MT voice call with preconditions, default configuration" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE answers with a 183 that accepts preconditions and the default EVS configuration.</purpose>
    <purpose id="2">The UE answers the PRACK for the 183.</purpose>
    <purpose id="3">The UE answers the UPDATE with SDP, and then rings.</purpose>
    <purpose id="4">The UE answers the PRACK for the 180.</purpose>
    <purpose id="5">When its user accepts the call, the UE sends a 200.</purpose>
    <purpose id="6">The UE answers the BYE.</purpose>
    <premise when="in-5gs ?preconditions preconditions|mentions-preconditions@3 evs-default-first@3">
      The UE is on NR, uses preconditions, and has the default EVS configuration.
    </premise>

    <run procedure="A.5.1a">
      <change step="1" match="!has-video asks-preconditions lacks-resources evs-default-first" stimulus="yes"/>
      <change step="3" cause="" purpose="1">
        <group when="declines-preconditions">
          <header name="Require" contains="precondition"/>
          <sdp if-present="yes"><media type="audio" if-present="yes"><use block="states-qos"/></media></sdp>
        </group>
      </change>
      <change step="5" purpose="2"/>
      <change step="6" stimulus="yes"/>
      <change step="7" purpose="3"/>
      <change step="8" purpose="3"/>
      <change step="10" purpose="4"/>
      <change step="11" purpose="5"/>
    </run>
    <run id="13" procedure="A.8" purpose="6"/>
  </test>
</rules>
