<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.21" spec="TS 34.229-5" title="MO voice call, video is added and removed, without preconditions" coverage="purposes">
    <purpose id="1">The UE answers a re-INVITE that adds video, in a 183 or in the 200.</purpose>
    <purpose id="2">After a 183, the UE answers the PRACK and then the re-INVITE.</purpose>
    <purpose id="3">When its user removes video, the UE sends a re-INVITE that does so.</purpose>
    <purpose id="4">The UE acknowledges the 200 for that.</purpose>
    <premise when="in-5gs ?video-tag !preconditions|!mentions-preconditions@1.1 has-video@4">
      The UE is on NR and has preconditions switched off, and its user accepts video.
    </premise>

    <run id="1" procedure="A.4.2"><change step="1" match="voice-call ?preconditions-off"/></run>
    <step id="2" from="SS" message="INVITE" match="adds-video" stimulus="yes" default="A.2.9" conditions="A1 A5"/>
    <step id="3" from="UE" message="100" answers="2" optional="yes" default="A.2.2" conditions="A2"/>
    <either>
      <option>
        <step id="4" from="UE" message="200" answers="2" default="A.3.1" conditions="A5 A8 A11 A22" purpose="1">
          <sdp when="!has-sdp" needs-no-loss="yes"/>
          <group when="has-sdp"><use block="with-video"/><use block="uses-no-preconditions"/></group>
        </step>
        <step id="8" from="SS" message="ACK" acknowledges="4" default="A.2.7" conditions="A2 A3"/>
      </option>
      <option>
        <step id="4" from="UE" message="183" answers="2" match="has-sdp" default="A.2.3" conditions="A2" except="Reason-Phrase|Record-Route" purpose="1">
          <use block="with-video"/>
          <use block="uses-no-preconditions"/>
        </step>
        <step id="5" from="SS" message="PRACK" acknowledges="4" default="A.2.4" conditions="A3"/>
        <step id="6" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11 A22" purpose="2"/>
        <step id="7" from="UE" message="200" answers="2" default="A.3.1" conditions="A5 A8 A11 A22" purpose="2"/>
        <step id="8" from="SS" message="ACK" acknowledges="7" default="A.2.7" conditions="A2 A3"/>
      </option>
    </either>
    <step id="9" from="UE" message="INVITE" match="changes-streams" premise="removes-video" by-user="yes" default="A.2.1" conditions="A5" purpose="3">
      <use block="without-video"/>
    </step>
    <step id="10" from="SS" message="100" answers="9" optional="yes"/>
    <step id="11" from="SS" message="200" answers="9"/>
    <step id="12" from="UE" message="ACK" acknowledges="11" default="A.2.7" conditions="A1 A3" purpose="4"/>
  </test>
</rules>
