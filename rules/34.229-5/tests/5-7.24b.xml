<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.24b" spec="TS 34.229-5" title="Forked MO voice call, both early dialogs are answered" coverage="purposes">
    <purpose id="1">The UE takes a second early dialog as far as the first.</purpose>
    <purpose id="2">The UE acknowledges a 200 that comes when the other dialog has been answered, and ends the later dialog at once.</purpose>
    <premise when="in-5gs ?preconditions mentions-preconditions@1 !uses-gruu@1 step:14">
      The UE is on NR, uses preconditions and no GRUU, and does not suppress forking.
    </premise>
    <reading>The second early dialog is built as in C.27 of TS 34.229-1, so its PRACK may carry the offer. Either dialog may be answered first.</reading>

    <run procedure="A.4.1" until="10">
      <change step="1" match="voice-call"/>
      <change step="8" dialog="3" optional="yes"/>
    </run>
    <run id="11" procedure="A.4.1" from="3" until="10" purpose="1">
      <change step="3" dialog="new" match="step:3" stimulus="yes"/>
      <change step="6" dialog="3" after="3" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
      <change step="8" dialog="3" optional="yes"/>
    </run>
    <step id="12" from="SS" message="200" answers="1" stimulus="yes" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="13" from="UE" message="ACK" acknowledges="12" default="A.2.7" conditions="A1 A3"/>
    <step id="14" from="SS" message="200" answers="1" stimulus="yes" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="15" from="UE" message="ACK" acknowledges="14" default="A.2.7" conditions="A1 A3" purpose="2"/>
    <step id="16" from="UE" message="BYE" dialog="14" within="at-once" of="14" tolerance="timer" default="A.2.8" conditions="A1 A8" purpose="2"/>
    <step id="17" from="SS" message="200" answers="16"/>
    <never id="18" from="UE" message="BYE" dialog="12" when="!step:16" for="at-once" of="14" by-user="yes" purpose="2"/>
  </test>
</rules>
