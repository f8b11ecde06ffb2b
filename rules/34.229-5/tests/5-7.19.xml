<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.19" spec="TS 34.229-5" title="MT voice call, switch to the AMR-WB IO mode of EVS" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">In a call with EVS, the UE accepts a re-INVITE that switches to the AMR-WB IO mode.</purpose>
    <premise when="in-5gs ?preconditions preconditions|has-qos@peer-sdp">The UE is on NR, and uses preconditions.</premise>
    <reading>An answer accepts the switch if its EVS has evs-mode-switch=1; without that parameter it means the primary mode. It may stand in a 183 or in the 200.</reading>
    <reading>Either side may have made the call.</reading>

    <either>
      <run id="1" procedure="A.5.1"><change step="1" match="voice-call"/></run>
      <run id="1" procedure="A.4.1"><change step="1" match="voice-call"/></run>
    </either>
    <step id="2" from="SS" message="INVITE" match="confirmed in-io-mode ?in-primary-mode@peer-sdp" stimulus="yes"
          default="A.2.9" conditions="A1 A5"/>
    <step id="3" from="UE" message="100" answers="2" optional="yes" default="A.2.2" conditions="A2"/>
    <step id="4" from="UE" message="183" answers="2" optional="yes" match="has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase|Record-Route" purpose="1">
      <use block="accepts-io-mode"/>
    </step>
    <step id="5" from="UE" message="200" answers="2" default="A.3.1" conditions="A5 A8 A11 A22" purpose="1">
      <sdp when="!step:4 !has-sdp" needs-no-loss="yes"/>
      <use block="accepts-io-mode" when="!step:4 has-sdp"/>
    </step>
    <step id="6" from="SS" message="ACK" acknowledges="5" default="A.2.7" conditions="A2 A3"/>
  </test>

  <block id="accepts-io-mode">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="evs-mode-switch" equals="1" also="TS 26.445 A.3.1"/></codec>
    </media></sdp>
  </block>
  <condition name="in-io-mode" text="the first EVS payload has evs-mode-switch=1"><use block="accepts-io-mode"/></condition>
  <condition name="in-primary-mode" text="the SDP has EVS in its primary mode" when="has-evs !in-io-mode"/>
</rules>
