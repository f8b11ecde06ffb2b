<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.33" spec="TS 34.229-5" title="Session timer, MT voice call, the UE is made the refresher" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">To an INVITE that makes it the refresher, the UE answers with that interval and that role.</purpose>
    <purpose id="2">As the caller takes no UPDATE, the UE refreshes the session with a re-INVITE after half the interval.</purpose>
    <purpose id="3">It does so again after another half.</purpose>
    <premise when="in-5gs ?session-timer !mentions-preconditions has-default-interval has-allow session-timer|has-session-expires@11">
      The UE is on NR, and uses session timers. The call has no preconditions, and the caller asks for 1800 s.
    </premise>

    <run procedure="A.5.2">
      <change step="1" match="!has-video callee-refreshes !allows-update" stimulus="yes"/>
      <change step="11" purpose="1">
        <use block="sets-interval"/>
        <header name="Session-Expires" param="refresher" equals="uas"/>
      </change>
    </run>
    <step id="13" from="UE" message="INVITE" after="11" match="!changes-session" unless="restarts-session-timer"
          default="A.2.1" conditions="A5" cause="callee-refreshes@11" purpose="2">
      <delay at="step 1:Session-Expires / 2" of="11" tolerance="session-timer" by-user="yes"/>
    </step>
    <step id="14" from="SS" message="200" answers="13" premise="!callee-refreshes" stimulus="yes"/>
    <step id="15" from="UE" message="ACK" acknowledges="14" default="A.2.7" conditions="A1 A3" purpose="2"/>
    <step id="16" from="UE" message="INVITE" after="14" match="!changes-session" unless="restarts-session-timer"
          default="A.2.1" conditions="A5" purpose="3">
      <delay at="step 1:Session-Expires / 2" of="14" tolerance="session-timer" by-user="yes" when="!has-session-expires@14"/>
      <delay at="step 14:Session-Expires / 2" of="14" tolerance="session-timer" by-user="yes" when="has-session-expires@14"/>
    </step>
    <step id="17" from="SS" message="200" answers="16"/>
    <step id="18" from="UE" message="ACK" acknowledges="17" default="A.2.7" conditions="A1 A3" purpose="3"/>
  </test>

  <condition name="has-allow" text="there is an Allow"><header name="Allow"/></condition>
</rules>
