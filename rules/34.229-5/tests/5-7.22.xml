<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.22" spec="TS 34.229-5" title="MT voice call, video is added and removed, with preconditions" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">When its user adds video, the UE sends a re-INVITE with audio, video and preconditions.</purpose>
    <purpose id="2">The UE acknowledges the 183 with a PRACK.</purpose>
    <purpose id="3">Once it has its resources for video, the UE says so in an UPDATE.</purpose>
    <purpose id="4">The UE acknowledges the 200.</purpose>
    <purpose id="5">The UE accepts a re-INVITE that removes video.</purpose>
    <premise when="in-5gs ?video-tag ?preconditions preconditions|video-has-qos step:4">The UE is on NR, and both ends use preconditions.</premise>

    <run id="1" procedure="A.5.1"><change step="1" match="voice-call"/></run>
    <step id="2" from="UE" message="INVITE" match="adds-video" stimulus="yes" by-user="yes" default="A.2.1" conditions="A5" purpose="1">
      <use block="adds-video-with-preconditions"/>
    </step>
    <step id="3" from="SS" message="100" answers="2" optional="yes"/>
    <step id="4" from="SS" message="183" answers="2" reliable="yes" match="video-has-qos" stimulus="yes"/>
    <step id="5" from="UE" message="PRACK" acknowledges="4" default="A.2.4" conditions="A1 A7" purpose="2"/>
    <step id="6" from="SS" message="200" answers="5"/>
    <step id="7" from="UE" message="UPDATE" cause="video-asks-confirmation@4 !video-has-resources@2 !video-has-resources@5"
          premise="video-has-resources" default="A.2.5" conditions="A1 A6" purpose="3">
      <use block="reports-video-resources"/>
    </step>
    <step id="8" from="SS" message="200" answers="7"/>
    <step id="9" from="SS" message="200" answers="2" stimulus="yes"/>
    <step id="10" from="UE" message="ACK" acknowledges="9" default="A.2.7" conditions="A1 A3" purpose="4"/>
    <step id="11" from="SS" message="INVITE" match="removes-video" stimulus="yes" default="A.2.9" conditions="A1 A5"/>
    <step id="12" from="UE" message="100" answers="11" optional="yes" default="A.2.2" conditions="A2"/>
    <step id="13" from="UE" message="200" answers="11" default="A.3.1" conditions="A5 A8 A11 A22" purpose="5">
      <use block="without-video" when="has-sdp|!follows-progress"/>
    </step>
    <step id="14" from="SS" message="ACK" acknowledges="13" default="A.2.7" conditions="A2 A3"/>
  </test>
</rules>
