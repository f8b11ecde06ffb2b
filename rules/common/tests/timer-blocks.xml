<?xml version="1.0" encoding="UTF-8"?>
<!-- Rows and conditions of the test cases of the session timer. -->
<rules version="1">
  <condition name="repeats-sdp" text="the SDP is the sender's previous one, but for its version">
    <sdp>
      <in message="previous-sdp"><line type="o"/></in>
      <copied from="previous-sdp" except="o="/>
      <stream-count same-as="previous-sdp"/>
      <media if-present="yes"><direction same-as="previous-sdp"/></media>
    </sdp>
  </condition>
  <condition name="changes-session" text="the offer changes the session" when="has-sdp !keeps-sdp-version|changes-direction !repeats-sdp"/>

  <!-- RFC 4028 9: any INVITE or UPDATE in the dialog starts the session interval anew. -->
  <condition name="refreshes-session" text="the session was refreshed" when="is-request refreshes-target confirmed"/>
  <condition name="restarts-session-timer" text="the network or the user has changed or refreshed the session"
             when="refreshes-session from-network|changes-session"/>

  <condition name="lists-timer" text="timer is listed">
    <any>
      <header name="Supported" contains="timer"/>
      <header name="Require" contains="timer"/>
    </any>
  </condition>
  <condition name="callee-refreshes" text="the server refreshes">
    <header name="Session-Expires" param="refresher" equals="uas"/>
  </condition>
  <condition name="has-default-interval" text="the session interval is 1800 s">
    <header name="Session-Expires" part="token" equals="1800"/>
  </condition>
  <condition name="has-tester-interval" text="the session interval is 1920 s">
    <header name="Session-Expires" part="token" equals="1920"/>
  </condition>
  <condition name="wants-long-interval" text="Min-SE is above 1800 s">
    <header name="Min-SE" part="token" min="1801"/>
  </condition>

  <!-- The UE's 200 for an INVITE. -->
  <block id="sets-interval">
    <header name="Session-Expires" part="token" equals="1800" when="!has-session-expires@request !wants-long-interval@request"
            field="Session-Expires"/>
    <header name="Session-Expires" part="token" same-as="request:Min-SE/token" when="!has-session-expires@request wants-long-interval@request"
            field="Session-Expires" expected="the Min-SE of the INVITE"/>
    <header name="Session-Expires" part="token" same-as="request" when="has-session-expires@request"
            field="Session-Expires" expected="as in the INVITE"/>
  </block>
</rules>
