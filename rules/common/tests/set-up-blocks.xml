<?xml version="1.0" encoding="UTF-8"?>
<!-- Rows and conditions that the test cases of call set-up share. -->
<rules version="1">
  <block id="offers-preconditions">
    <holds condition="lists-precondition" field="Supported" expected="contains precondition, here or in Require"/>
    <sdp><media type="audio"><use block="states-qos"/></media></sdp>
  </block>

  <!-- In a stream. -->
  <block id="states-qos">
    <attribute name="curr:qos local"/>
    <attribute name="des:qos"/>
  </block>

  <block id="reports-resources">
    <sdp><media type="audio"><attribute name="curr:qos local" equals="sendrecv" field="resources for audio"
                                        expected="a=curr:qos local sendrecv"/></media></sdp>
  </block>

  <block id="uses-no-preconditions">
    <header name="Require" lacks="precondition"/>
    <sdp if-present="yes">
      <media if-present="yes"><attribute name="des:qos" absent="yes" field="preconditions" expected="no a=des:qos"/></media>
    </sdp>
  </block>

  <block id="offers-no-preconditions">
    <header name="Supported" lacks="precondition"/>
    <use block="uses-no-preconditions"/>
  </block>

  <block id="offers-audio">
    <sdp><media type="audio"/></sdp>
  </block>

  <block id="says-call-waits">
    <header name="Alert-Info" entry="any" like="*urn:alert:service:call-waiting*" also="TS 24.615 4.5.5.3.2"
            expected="urn:alert:service:call-waiting"/>
  </block>

  <condition name="is-progress" text="the response is a 180 or 183">
    <header name="Status-Code" one-of="180|183"/>
  </condition>
  <condition name="follows-progress" text="a 180 or 183 came before" of="previous-response" if-missing="no" when="is-progress"/>
</rules>
