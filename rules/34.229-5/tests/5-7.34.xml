<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.34" spec="TS 34.229-5" title="Session timer, MT voice call, the caller has none" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">To an INVITE without the timer tag, the UE answers with 1800 s and itself as refresher.</purpose>
    <purpose id="2">The UE refreshes the session with an UPDATE after half the interval.</purpose>
    <premise when="in-5gs ?session-timer mentions-preconditions allows-update session-timer|has-default-interval@11">
      The UE is on NR, and uses preconditions, and session timers with an interval of 1800 s. The caller takes UPDATE.
    </premise>

    <run procedure="A.5.1">
      <change step="1" match="!has-video !lists-timer" except="Supported" stimulus="yes"/>
      <change step="11" purpose="1">
        <use block="sets-interval"/>
        <header name="Session-Expires" param="refresher" equals="uas"/>
      </change>
    </run>
    <step id="13" from="UE" message="UPDATE" after="11" match="!changes-session" unless="restarts-session-timer"
          default="A.2.5" conditions="A1 A6" cause="callee-refreshes@11" purpose="2">
      <delay at="step 11:Session-Expires / 2" of="11" tolerance="session-timer" by-user="yes"/>
    </step>
    <step id="14" from="SS" message="200" answers="13"/>
  </test>
</rules>
