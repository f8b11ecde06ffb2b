<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.24a" spec="TS 34.229-5" title="Forked MO voice call, one early dialog is terminated" coverage="purposes">
    <purpose id="1">The UE takes a second early dialog as far as the first.</purpose>
    <purpose id="2">After a 199 on the first, the UE acknowledges the 200 on the second, and keeps the call.</purpose>
    <premise when="in-5gs ?preconditions mentions-preconditions@1 !uses-gruu@1 step:12">
      The UE is on NR, uses preconditions and no GRUU, and does not suppress forking.
    </premise>
    <reading>The second early dialog is built as in C.27 of TS 34.229-1, so its PRACK may carry the offer. The call is kept if no BYE comes at once.</reading>

    <run procedure="A.4.1" until="10">
      <change step="1" match="voice-call"/>
      <change step="8" dialog="3" optional="yes"/>
    </run>
    <run id="11" procedure="A.4.1" from="3" until="10" purpose="1">
      <change step="3" dialog="new" match="step:3" stimulus="yes"/>
      <change step="6" dialog="3" after="3" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
      <change step="8" dialog="3" optional="yes"/>
    </run>
    <step id="12" from="SS" message="199" answers="1" dialog="3" stimulus="yes"/>
    <step id="13" from="SS" message="200" answers="1" dialog="11.3" stimulus="yes" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="14" from="UE" message="ACK" acknowledges="13" default="A.2.7" conditions="A1 A3" purpose="2"/>
    <never id="15" from="UE" message="BYE" dialog="13" for="at-once" of="13" tolerance="timer" by-user="yes" purpose="2"/>
  </test>
</rules>
