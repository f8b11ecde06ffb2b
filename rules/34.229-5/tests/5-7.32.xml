<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.32" spec="TS 34.229-5" title="Session timer, MT voice call, no refresher in the INVITE" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">To an INVITE with an interval and no refresher, the UE answers with that interval and the caller as refresher.</purpose>
    <purpose id="2">The UE answers the UPDATE that refreshes the session.</purpose>
    <premise when="in-5gs ?session-timer mentions-preconditions has-default-interval session-timer|has-session-expires@11 step:13">
      The UE is on NR, and uses preconditions and session timers. The caller asks for 1800 s.
    </premise>

    <run procedure="A.5.1">
      <change step="1" match="!has-video lists-timer has-session-expires !names-refresher" stimulus="yes"/>
      <change step="11" purpose="1">
        <use block="sets-interval"/>
        <header name="Session-Expires" param="refresher" equals="uac"/>
      </change>
    </run>
    <step id="13" from="SS" message="UPDATE" match="!changes-session" stimulus="yes" default="A.2.5" conditions="A3"/>
    <step id="14" from="UE" message="200" answers="13" default="A.3.1" conditions="A5 A8 A11 A22" purpose="2"/>
  </test>
</rules>
