<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.27" spec="TS 34.229-5" title="Session timer, MO voice call, the UE refreshes" coverage="purposes">
    <purpose id="1">The INVITE shows that the UE supports session timers.</purpose>
    <purpose id="2">The UE acknowledges a 422, and tries again with the interval that it asks for.</purpose>
    <purpose id="3">It does so again after a second 422.</purpose>
    <purpose id="4">The UE completes the set-up of a call whose 200 makes it the refresher.</purpose>
    <purpose id="5">The UE refreshes the session with an UPDATE after half the interval.</purpose>
    <purpose id="6">It does so again after another half.</purpose>
    <premise when="in-5gs ?session-timer mentions-preconditions session-timer|has-session-expires|supports-timer step:2B|has-tester-interval@3.11 ?allows-update@3.11">
      The UE is on NR, and uses preconditions and session timers. The far end takes UPDATE.
    </premise>
    <reading>Purposes 2 and 3 apply only if the INVITE has Session-Expires. The intervals are those of the network; a tester asks for 1860 s and then 1920 s.</reading>

    <run procedure="A.4.1" until="2">
      <change step="1" match="voice-call" stimulus="yes" purpose="1"><header name="Supported" contains="timer"/></change>
      <change step="2" optional="yes"/>
    </run>
    <either>
      <run id="3" procedure="A.4.1" from="3" purpose="4">
        <change step="3" when="!has-session-expires@1"/>
        <change step="11" match="caller-refreshes" stimulus="yes"/>
      </run>
      <option>
        <step id="2B" from="SS" message="422" answers="1" stimulus="yes"><header name="Min-SE"/></step>
        <step id="2C" from="UE" message="ACK" acknowledges="2B" default="A.2.7" purpose="2"/>
        <step id="2D" from="UE" message="INVITE" dialog="new" match="voice-call" within="reaction" of="2B"
              default="A.2.1" conditions="A1 A3 A4 A28" purpose="2">
          <header name="Min-SE" part="token" same-as="step 2B" field="Min-SE" expected="as in the 422"/>
          <header name="Session-Expires" part="token" same-as="step 2B:Min-SE/token" field="Session-Expires" expected="the Min-SE of the 422"/>
        </step>
        <step id="2E" from="SS" message="100" answers="2D" optional="yes"/>
        <step id="2F" from="SS" message="422" answers="2D" stimulus="yes"><header name="Min-SE"/></step>
        <step id="2G" from="UE" message="ACK" acknowledges="2F" default="A.2.7" purpose="3"/>
        <run id="3" procedure="A.4.1" dialog="new" purpose="4">
          <change step="1" match="voice-call" within="reaction" of="2F" purpose="3">
            <header name="Min-SE" part="token" same-as="step 2F" field="Min-SE" expected="as in the 422"/>
            <header name="Session-Expires" part="token" same-as="step 2F:Min-SE/token" field="Session-Expires" expected="the Min-SE of the 422"/>
          </change>
          <change step="11" match="caller-refreshes" stimulus="yes"/>
        </run>
      </option>
    </either>
    <step id="4" from="UE" message="UPDATE" after="3.11" match="!changes-session" unless="restarts-session-timer"
          default="A.2.5" conditions="A1 A6" purpose="5">
      <delay at="step 3.11:Session-Expires / 2" of="3.11" tolerance="session-timer" by-user="yes"/>
    </step>
    <step id="5" from="SS" message="200" answers="4" premise="!callee-refreshes" stimulus="yes"/>
    <step id="6" from="UE" message="UPDATE" after="5" match="!changes-session" unless="restarts-session-timer"
          default="A.2.5" conditions="A1 A6" purpose="6">
      <delay at="step 3.11:Session-Expires / 2" of="5" tolerance="session-timer" by-user="yes" when="!has-session-expires@5"/>
      <delay at="step 5:Session-Expires / 2" of="5" tolerance="session-timer" by-user="yes" when="has-session-expires@5"/>
    </step>
    <step id="7" from="SS" message="200" answers="6"/>
  </test>
</rules>
