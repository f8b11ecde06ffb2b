<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.29" spec="TS 34.229-5" title="Session timer, MO voice call, the far end has none" coverage="purposes">
    <purpose id="1">The INVITE shows that the UE supports session timers.</purpose>
    <purpose id="2">The UE acknowledges a 200 that has neither the timer tag nor Session-Expires.</purpose>
    <purpose id="3">The UE refreshes the session with an UPDATE after half the interval.</purpose>
    <purpose id="4">It does so again after another half.</purpose>
    <premise when="in-5gs ?session-timer mentions-preconditions@1 allows-update@11 session-timer|has-session-expires@1 session-timer|supports-timer@1">
      The UE is on NR, and uses preconditions and session timers. The far end takes UPDATE.
    </premise>
    <reading>Half the interval is 900 s, unless the INVITE asks for another Session-Expires than 1800.</reading>

    <run procedure="A.4.1">
      <change step="1" match="voice-call" purpose="1"><header name="Supported" contains="timer"/></change>
      <change step="11" stimulus="yes">
        <header name="Supported" lacks="timer"/>
        <header name="Require" lacks="timer"/>
        <header name="Session-Expires" absent="yes"/>
      </change>
      <change step="12" purpose="2"/>
    </run>
    <step id="13" from="UE" message="UPDATE" after="11" match="!changes-session" unless="restarts-session-timer"
          default="A.2.5" conditions="A1 A6" purpose="3">
      <delay at="900s" of="11" tolerance="session-timer" by-user="yes" when="!has-session-expires@1"/>
      <delay at="step 1:Session-Expires / 2" of="11" tolerance="session-timer" by-user="yes" when="has-session-expires@1"/>
    </step>
    <step id="14" from="SS" message="200" answers="13" stimulus="yes"/>
    <step id="15" from="UE" message="UPDATE" after="14" match="!changes-session" unless="restarts-session-timer"
          default="A.2.5" conditions="A1 A6" purpose="4">
      <delay at="900s" of="14" tolerance="session-timer" by-user="yes" when="!has-session-expires@1"/>
      <delay at="step 1:Session-Expires / 2" of="14" tolerance="session-timer" by-user="yes" when="has-session-expires@1"/>
    </step>
    <step id="16" from="SS" message="200" answers="15"/>
  </test>
</rules>
