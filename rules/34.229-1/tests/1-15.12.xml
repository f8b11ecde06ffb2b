<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.12" spec="TS 34.229-1" title="MT hold without announcement" refusal="refuses-valid-request">
    <purpose id="1">The UE answers a re-INVITE that holds the call, and no longer offers to send.</purpose>
    <purpose id="2">It answers the re-INVITE that resumes the call with sendrecv.</purpose>
    <premise when="in-eps step:5 !ue-holds">The UE is on E-UTRAN, and does not hold the call itself.</premise>
    <reading>The run begins with the hold, whichever side made the call.</reading>

    <run procedure="C.9">
      <change step="1" dialog="any" match="confirmed !has-video puts-on-hold" stimulus="yes"/>
      <change step="3" purpose="1"/>
    </run>
    <step id="5" from="SS" message="INVITE" match="resumes" stimulus="yes" default="A.2.9" conditions="A1 A5"/>
    <step id="6" from="UE" message="100" answers="5" optional="yes" default="A.2.2" conditions="A2"/>
    <step id="7" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11" purpose="2">
      <use block="ue-hold-answer"/>
      <sdp if-present="yes"><media type="audio">
        <direction equals="sendrecv" cause="sends@request !ue-holds" field="direction, resumed"/>
      </media></sdp>
    </step>
    <step id="8" from="SS" message="ACK" acknowledges="7" default="A.2.7" conditions="A2 A3"/>
    <step id="9" from="SS" message="BYE" default="A.2.8" conditions="A3"/>
    <step id="10" from="UE" message="200" answers="9" default="A.3.1" conditions="A5 A8 A11"/>
  </test>
</rules>
