<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.30" spec="TS 34.229-5" title="Session timer, MO voice call, the far end does not use it" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The INVITE shows that the UE supports session timers.</purpose>
    <purpose id="2">The UE acknowledges a 200 that has the timer tag and no Session-Expires.</purpose>
    <purpose id="3">After 1860 s without a refresh the UE still has the call, and answers the BYE.</purpose>
    <premise when="in-5gs ?session-timer mentions-preconditions@1 session-timer|has-session-expires@1|supports-timer@1 step:15">
      The UE is on NR, and uses preconditions and session timers.
    </premise>
    <reading>That no refresh comes is a premise of purpose 3, and not its verdict: a refresh leaves that purpose open.</reading>

    <run procedure="A.4.1">
      <change step="1" match="voice-call" purpose="1"><header name="Supported" contains="timer"/></change>
      <change step="11" match="lists-timer !has-session-expires" stimulus="yes"/>
      <change step="12" purpose="2"/>
    </run>
    <never id="13" from="UE" message="UPDATE" dialog="11" for="1860s" of="11" tolerance="session-timer" mark="unknown" purpose="3"/>
    <never id="14" from="UE" message="INVITE" dialog="11" for="1860s" of="11" tolerance="session-timer" mark="unknown" purpose="3"/>
    <step id="15" from="SS" message="BYE" dialog="11" stimulus="yes" default="A.2.8" conditions="A3">
      <delay not-before="1860s" of="11" tolerance="session-timer"/>
    </step>
    <step id="16" from="UE" message="200" answers="15" default="A.3.1" conditions="A5 A8 A11 A22" purpose="3"/>
  </test>
</rules>
