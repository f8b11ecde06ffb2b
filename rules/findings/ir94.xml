<?xml version="1.0" encoding="UTF-8"?>
<!-- GSMA IR.94 version 14.0. On with the profile ir94. -->
<rules version="1">
  <finding id="ir94.register-video" source="IR.94 2.2.1" profile="ir94" from="UE" method="REGISTER" message="request"
           when="has-contact !ends-registration !for-emergency" text="The Contact of the REGISTER has no video tag">
    <header name="Contact" param="video"/>
  </finding>
  <finding id="ir94.accept-contact" source="IR.94 2.2.2" profile="ir94" from="UE" method="INVITE" message="request" when="initial has-video"
           text="The Accept-Contact of a video call has no video tag">
    <header name="Accept-Contact" param="video" entry="any"/>
  </finding>
  <finding id="ir94.contact-video" source="IR.94 2.2.2" profile="ir94" from="UE" method="INVITE" message="request 1xx 2xx"
           when="!is-trying !emergency" text="The Contact has no video tag">
    <header name="Contact" param="video"/>
  </finding>
  <finding id="ir94.options-video" source="IR.94 2.2.4" profile="ir94" from="UE" method="OPTIONS" message="request 2xx"
           text="The Contact of an OPTIONS or its 200 has no video tag">
    <header name="Contact" param="video"/>
  </finding>
  <finding id="ir94.hold" source="IR.94 2.3.2" profile="ir94" from="UE" when="is-offer confirmed has-video audio-sends-only"
           text="Audio is put on hold, but video is not">
    <sdp><media type="video"><direction one-of="sendonly|inactive"/></media></sdp>
  </finding>
  <condition name="audio-sends-only" text="audio is on hold">
    <sdp><media type="audio"><direction one-of="sendonly|inactive"/></media></sdp>
  </condition>
  <finding id="ir94.orientation" source="IR.94 2.4.2" profile="ir94" from="UE" when="has-video is-offer|offers-orientation@offer"
           text="Video orientation is not signalled with a=extmap">
    <sdp><media type="video"><attribute name="extmap" word="2" equals="urn:3gpp:video-orientation"/></media></sdp>
  </finding>
  <finding id="ir94.preconditions" source="IR.94 2.4.3" profile="ir94" from="UE" method="INVITE" message="request"
           when="initial has-video !emergency preconditions !follows-refusal" text="Video does not use preconditions although they are enabled">
    <holds condition="video-has-qos"/>
  </finding>
  <condition name="offers-orientation" text="video orientation is signalled">
    <sdp><media type="video"><attribute name="extmap" word="2" equals="urn:3gpp:video-orientation"/></media></sdp>
  </condition>
  <finding id="ir94.h264" source="IR.94 3.3.1" profile="ir94" from="UE" when="first-offer has-video"
           text="The first offer has no H.264 Constrained Baseline payload">
    <sdp><media type="video"><codec name="H264" payloads="some"><param name="profile-level-id" like="42e0*|42c0*|4240*"/></codec></media></sdp>
  </finding>
  <finding id="ir94.avpf" source="IR.94 3.3.2" profile="ir94" from="UE" when="first-offer has-video" text="The first offer does not offer RTP/AVPF for video">
    <sdp><media type="video"><any field="m= proto">
      <proto equals="RTP/AVPF"/>
      <attribute name="tcap" like="*RTP/AVPF*"/>
    </any></media></sdp>
  </finding>
  <finding id="ir94.rtx-time" source="IR.94 3.3.2" profile="ir94" from="UE" when="is-offer has-video" text="Retransmission is offered without rtx-time=800">
    <sdp><media type="video"><codec name="rtx" if-present="yes"><param name="rtx-time" equals="800"/></codec></media></sdp>
  </finding>
  <finding id="ir94.feedback" source="IR.94 3.3.3" mark="inferred" profile="ir94" from="UE" when="first-offer has-video"
           text="Video lacks a=rtcp-fb for NACK, PLI, FIR or TMMBR">
    <sdp><media type="video">
      <attribute name="rtcp-fb" word="2-" equals="nack"/>
      <attribute name="rtcp-fb" word="2-" equals="nack pli"/>
      <attribute name="rtcp-fb" word="2-" equals="ccm fir"/>
      <attribute name="rtcp-fb" word="2-" like="ccm tmmbr*"/>
    </media></sdp>
  </finding>
</rules>
