<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.6" spec="TS 34.229-5" title="Emergency voice call, 5GS">
    <applies direction="originating" when="emergency has-evs !on-other-access" priority="50"/>
    <reading>Step 1 asks for EVS; the text of Release 16 asks for AMR-WB there.</reading>
    <reading>Step 1 cites only condition A28, but A6, A7 or A19 holds too. A6, no registration, is taken to hold if the caller is anonymous and the trace shows neither a registration nor IPsec.</reading>
    <reading>The MMTel feature tag and service are not asked of an emergency INVITE, because the step does not cite A3.</reading>
    <reading>Step 4 keeps b=AS:37 and mode-change-capability=2 as printed, although they stem from an AMR-WB version.</reading>

    <step id="1" from="UE" message="INVITE" default="A.2.1" conditions="SOS A4 A28">
      <sdp>
        <use block="ue-session"/>
        <line type="t" form="time"/>
        <media type="audio">
          <bandwidth type="AS"/>
          <codec name="EVS" rate="16000" note="2"><use block="mono"/></codec>
        </media>
      </sdp>
    </step>

    <step id="2" from="SS" message="100" answers="1" default="A.2.2" conditions="A1"/>
    <step id="3" from="SS" message="180" answers="1" default="A.2.6" conditions="A4 A14"/>

    <step id="4" from="SS" message="200" answers="1" default="A.3.1" conditions="A6 A22">
      <header name="Content-Type" equals="application/sdp" when="!manual-ecall !automatic-ecall"/>
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="37"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <bandwidth type="AS" equals="37"/>
          <bandwidth type="RS" equals="0"/>
          <bandwidth type="RR" equals="0"/>
          <codec name="EVS" rate="16000">
            <payload same-as="step 1" note="1"/>
            <use block="ss-amr-parameters"/>
          </codec>
          <use block="packet-times"/>
        </media>
      </sdp>
    </step>

    <step id="5" from="UE" message="ACK" acknowledges="4" default="A.2.7" conditions="A1 A3"/>
  </procedure>
</rules>
