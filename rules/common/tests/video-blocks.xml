<?xml version="1.0" encoding="UTF-8"?>
<!-- Rows and conditions of the test cases that add, remove or hold video. -->
<rules version="1">
  <condition name="adds-video" text="the offer adds video to the call" when="confirmed has-video has-audio@previous-sdp !has-video@peer-sdp"/>
  <condition name="removes-video" text="the offer takes video out of the call" when="confirmed has-audio !has-video ?has-video@peer-sdp"/>
  <condition name="changes-streams" text="the offer changes the session, but is no hold or resume"
             when="confirmed changes-session|removes-video removes-video|!puts-on-hold removes-video|!resumes"/>
  <condition name="video-has-resources" text="the sender's resources for video are ready">
    <sdp><media type="video"><attribute name="curr:qos local" none-of="none"/></media></sdp>
  </condition>
  <condition name="video-asks-confirmation" text="the SDP asks for confirmation of resources for video">
    <sdp><media type="video"><attribute name="conf:qos"/></media></sdp>
  </condition>
  <condition name="video-sends" text="the sender gives video">
    <sdp><media type="video"><direction one-of="sendrecv|sendonly"/></media></sdp>
  </condition>
  <condition name="video-receives" text="the sender takes video">
    <sdp><media type="video"><direction one-of="sendrecv|recvonly"/></media></sdp>
  </condition>

  <!-- Adding and removing -->
  <block id="with-video">
    <sdp>
      <use block="base-session"/>
      <use block="changed-origin"/>
      <media type="audio"/>
      <media type="video"><use block="base-bandwidth"/></media>
    </sdp>
  </block>

  <block id="adds-video-with-preconditions">
    <use block="with-video"/>
    <holds condition="lists-precondition" field="Supported" expected="contains precondition, here or in Require"/>
    <sdp><media type="video"><use block="states-qos"/></media></sdp>
  </block>

  <block id="reports-video-resources">
    <sdp><media type="video"><attribute name="curr:qos local" equals="sendrecv" field="resources for video"
                                        expected="a=curr:qos local sendrecv"/></media></sdp>
  </block>

  <block id="without-video">
    <sdp>
      <use block="base-session"/>
      <use block="changed-origin"/>
      <media type="audio"/>
      <media type="video" absent="yes" expected="port 0"/>
      <stream-count not-below="peer-sdp" expected="as before: a removed stream keeps its m= line" also="RFC 3264 8.2"/>
    </sdp>
  </block>

  <block id="changed-origin">
    <line type="o" word="3" above="previous-sdp" if-present="yes" field="o= version rises" also="RFC 3264 8"/>
  </block>

  <!-- Hold and resume, beyond what the procedures ask of audio -->
  <block id="holds-video-call">
    <sdp>
      <media type="audio"><direction one-of="sendonly|inactive" field="direction, held"/></media>
      <media type="video" also="TS 24.610 4.5.2.1">
        <direction one-of="sendonly|inactive" field="direction, held"/>
        <direction equals="sendonly" when="!video-receives" cause="video-sends@previous-sdp video-receives@peer-sdp" field="direction, on hold"/>
      </media>
    </sdp>
  </block>

  <block id="resumes-video-call">
    <sdp>
      <media type="audio">
        <direction one-of="sendrecv|recvonly" field="direction, resumed"/>
        <direction equals="sendrecv" when="receives" cause="sends@previous-sdp receives@peer-sdp" field="direction, resumed from sendonly"/>
      </media>
      <media type="video">
        <direction one-of="sendrecv|recvonly" field="direction, resumed"/>
        <direction equals="sendrecv" when="video-receives" cause="video-sends@previous-sdp video-receives@peer-sdp"
                   field="direction, resumed from sendonly"/>
      </media>
    </sdp>
  </block>
</rules>
