<?xml version="1.0" encoding="UTF-8"?>
<!-- What a UE may be declared to support, and the situations that rows and steps depend on. -->
<rules version="1">
  <!-- Capabilities; the items are those of TS 34.229-2. -->
  <capability name="ipsec" text="the UE uses IPsec" when="shows-ipsec|has-security-verify@register"/> <!-- A.6a/2 -->
  <capability name="digest" text="the UE uses SIP digest on fixed broadband" when="has-proxy-authorization"/> <!-- A.6a/5 -->
  <capability name="location" text="the UE knows its location" when="sends-location"/>
  <capability name="e2ae" text="the UE supports end-to-access-edge media security"/>
  <capability name="preconditions" text="the operator has enabled preconditions in the UE"/>
  <capability name="ecn" text="the UE supports explicit congestion notification"/>
  <capability name="gruu" text="the UE supports GRUU"/> <!-- A.4/53 -->
  <capability name="audio-tag" text="the UE sends the audio feature tag"/> <!-- A.12/56 -->
  <capability name="video-tag" text="the UE sends the video feature tag"/> <!-- A.12/32 -->
  <capability name="early-media" text="the UE supports early media"/> <!-- A.12/45 -->
  <capability name="session-timer" text="the UE supports session timers"/> <!-- A.12/57 -->
  <capability name="srvcc-alerting" text="the UE supports SRVCC while alerting"/> <!-- A.12/34 -->
  <capability name="srvcc-pre-alerting" text="the UE supports SRVCC before alerting"/> <!-- A.12/36 -->
  <capability name="rsrvcc-mid-call" text="the UE supports reverse SRVCC with the mid-call feature"/> <!-- A.12/42 -->
  <capability name="rsrvcc-alerting" text="the UE supports reverse SRVCC while alerting"/> <!-- A.12/41 -->

  <!-- Security and access -->
  <condition name="has-security-verify" text="the message has Security-Verify">
    <header name="Security-Verify"/>
  </condition>
  <condition name="shows-ipsec" text="the UE protects its messages" of="any-ue" if-missing="no">
    <any>
      <header name="Security-Verify"/>
      <header name="Require" contains="sec-agree"/>
      <header name="Proxy-Require" contains="sec-agree"/>
      <holds condition="in-esp"/>
    </any>
  </condition>
  <condition name="has-proxy-authorization" text="the request has credentials for a proxy">
    <header name="Proxy-Authorization"/>
  </condition>
  <condition name="uses-gruu" text="the Contact is a GRUU">
    <header name="Contact" uri-param="gr"/>
  </condition>
  <condition name="states-access" text="the UE states its access network" of="any-ue" if-missing="no">
    <header name="P-Access-Network-Info"/>
  </condition>
  <condition name="on-nr" text="the UE is on NR" of="any-ue" if-missing="no">
    <header name="P-Access-Network-Info" entry="first" like="3GPP-NR*"/>
  </condition>
  <condition name="on-other-access" text="the UE is on another access than NR" when="states-access !on-nr"/>
  <condition name="names-cellular-access" text="the message names E-UTRAN or NR as its access">
    <header name="P-Access-Network-Info" entry="first" like="3GPP-E-UTRAN*|3GPP-NR*"/>
  </condition>

  <!-- The kind of message -->
  <condition name="refreshes-target" text="the request is an INVITE or UPDATE">
    <header name="Method" one-of="INVITE|UPDATE"/>
  </condition>
  <condition name="is-invite" text="the request is an INVITE">
    <header name="Method" equals="INVITE"/>
  </condition>
  <condition name="is-cancel" text="the request is a CANCEL">
    <header name="Method" equals="CANCEL"/>
  </condition>
  <condition name="is-success" text="the response is a 2xx">
    <header name="Status-Code" min="200" max="299"/>
  </condition>
  <condition name="dials-number" text="the callee is a telephone number in a SIP URI">
    <header name="Request-URI" part="scheme" one-of="sip|sips"/>
    <header name="Request-URI" part="user" form="phone-number"/>
  </condition>
  <condition name="has-phone-context" text="the callee's number is a local one">
    <header name="Request-URI" part="phone-context"/>
  </condition>
  <condition name="anonymous" text="the caller is anonymous">
    <any>
      <header name="From" part="display-name" equals="Anonymous"/>
      <header name="From" part="host" equals="anonymous.invalid"/>
    </any>
  </condition>

  <!-- Emergency calls -->
  <condition name="emergency" text="it is an emergency call">
    <!-- The scheme first: a log that masks the callee leaves that. -->
    <any>
      <group><header name="Request-URI" part="scheme" equals="urn"/><header name="Request-URI" like="urn:service:sos*"/></group>
      <group><header name="To" part="scheme" equals="urn"/><header name="To" like="urn:service:sos*"/></group>
    </any>
  </condition>
  <condition name="manual-ecall" text="it is a manual eCall" when="emergency">
    <any>
      <header name="Request-URI" like="urn:service:sos?ecall?manual"/>
      <header name="To" like="urn:service:sos?ecall?manual"/>
    </any>
  </condition>
  <condition name="automatic-ecall" text="it is an automatic eCall" when="emergency">
    <any>
      <header name="Request-URI" like="urn:service:sos?ecall?automatic"/>
      <header name="To" like="urn:service:sos?ecall?automatic"/>
    </any>
  </condition>
  <condition name="sends-location" text="the request carries a location">
    <any>
      <header name="Geolocation"/>
      <body-part type="application/pidf+xml"/>
    </any>
  </condition>

  <!-- Option tags -->
  <condition name="allows-100rel" text="100rel is listed">
    <any>
      <header name="Supported" contains="100rel"/>
      <header name="Require" contains="100rel"/>
    </any>
  </condition>
  <condition name="lists-precondition" text="precondition is listed">
    <any>
      <header name="Supported" contains="precondition"/>
      <header name="Require" contains="precondition"/>
    </any>
  </condition>
  <condition name="requires-precondition" text="Require lists precondition">
    <header name="Require" contains="precondition"/>
  </condition>

  <!-- What an SDP body holds -->
  <condition name="has-audio" text="the SDP has audio">
    <sdp><media type="audio"/></sdp>
  </condition>
  <condition name="has-video" text="the SDP has video">
    <sdp><media type="video"/></sdp>
  </condition>
  <condition name="has-evs" text="the SDP has EVS">
    <sdp><media type="audio"><codec name="EVS"/></media></sdp>
  </condition>
  <condition name="has-amr" text="the SDP has AMR or AMR-WB">
    <sdp><media type="audio"><codec name="AMR|AMR-WB"/></media></sdp>
  </condition>
  <condition name="has-h265" text="the SDP has H.265">
    <sdp><media type="video"><codec name="H265"/></media></sdp>
  </condition>
  <condition name="evs-default-first" text="the first EVS payload has br=5.9-24.4 and bw=nb-swb">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="br" equals="5.9-24.4"/><param name="bw" equals="nb-swb"/></codec>
    </media></sdp>
  </condition>
  <condition name="evs-13.2-first" text="the first EVS payload has br=13.2 and bw=swb">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="br" equals="13.2"/><param name="bw" equals="swb"/></codec>
    </media></sdp>
  </condition>
  <condition name="h265-main-3.1" text="H.265 has profile-id=1 and level-id=93">
    <sdp><media type="video">
      <codec name="H265" payloads="some"><param name="profile-id" equals="1"/><param name="level-id" equals="93"/></codec>
    </media></sdp>
  </condition>
  <condition name="audio-avp" text="audio is RTP/AVP">
    <sdp><media type="audio"><proto equals="RTP/AVP"/></media></sdp>
  </condition>
  <condition name="audio-inactive" text="audio is inactive">
    <sdp><media type="audio"><direction equals="inactive"/></media></sdp>
  </condition>
  <condition name="video-avp" text="video is RTP/AVP">
    <sdp><media type="video"><proto equals="RTP/AVP"/></media></sdp>
  </condition>
  <condition name="video-avpf" text="video is RTP/AVPF">
    <sdp><media type="video"><proto equals="RTP/AVPF"/></media></sdp>
  </condition>
  <condition name="video-pcfg" text="video has a=pcfg">
    <sdp><media type="video"><attribute name="pcfg"/></media></sdp>
  </condition>
  <condition name="has-ecn" text="the SDP has ECN">
    <sdp><media type="audio"><attribute name="ecn-capable-rtp"/></media></sdp>
  </condition>

  <!-- Preconditions -->
  <condition name="has-qos" text="the SDP has precondition lines">
    <sdp><media type="audio"><attribute name="des:qos"/></media></sdp>
  </condition>
  <condition name="video-has-qos" text="video has precondition lines">
    <sdp><media type="video"><attribute name="des:qos"/></media></sdp>
  </condition>
  <condition name="mentions-preconditions" text="the call has preconditions" when="has-qos|lists-precondition"/>
  <condition name="asks-preconditions" text="preconditions are offered, with their option tag and 100rel"
             when="has-qos lists-precondition allows-100rel"/>
  <!-- A callee with preconditions switched off answers without them, TS 24.229 5.1.4.1. Unless they are
       declared, an answer with no sign of them is taken for that. -->
  <condition name="preconditions-off" text="preconditions are switched off in the UE" when="!preconditions"/>
  <condition name="answers-without-preconditions" text="the UE's first answer has no sign of preconditions" of="any-ue" if-missing="no"
             when="is-answer initial@request !mentions-preconditions !requires-precondition@request"/>
  <condition name="answers-with-preconditions" text="the UE's first answer has preconditions" when="!answers-without-preconditions"/>
  <condition name="declines-preconditions" text="the UE has preconditions switched off"
             when="?preconditions-off !?preconditions|!?answers-with-preconditions"/>
  <condition name="callee-preconditions" text="preconditions are offered, with their option tag and 100rel, and the UE has them switched on"
             when="asks-preconditions@invite !declines-preconditions"/>
  <condition name="asks-confirmation" text="the SDP asks for confirmation of resources">
    <sdp><media type="audio"><attribute name="conf:qos"/></media></sdp>
  </condition>
  <condition name="lacks-resources" text="the sender has no resources yet">
    <sdp><media type="audio"><attribute name="curr:qos local" equals="none"/></media></sdp>
  </condition>
  <condition name="video-lacks-resources" text="the sender has no resources for video yet">
    <sdp><media type="video"><attribute name="curr:qos local" equals="none"/></media></sdp>
  </condition>
  <condition name="has-resources" text="the sender's resources are ready">
    <sdp><media type="audio"><attribute name="curr:qos local" none-of="none"/></media></sdp>
  </condition>
  <condition name="has-resources-both-ways" text="the sender's resources are ready in both directions">
    <sdp><media type="audio"><attribute name="curr:qos local" equals="sendrecv"/></media></sdp>
  </condition>
  <condition name="waits-for-remote" text="the other side's resources are mandatory">
    <sdp><media type="audio"><attribute name="des:qos" key="remote" like="mandatory *"/></media></sdp>
  </condition>

  <!-- When an error response of the UE is its own fault. Busy, declined, and the codes that phones
       send when the bearer fails (500, 503, 580), are not. -->
  <condition name="valid-offer" text="the offer is one that an MTSI UE must accept" when="audio-avp has-amr|has-evs has-amr|!initial">
    <header name="Content-Type" equals="application/sdp"/>
    <any>
      <group>
        <header name="Request-URI" part="host" like="*:*"/>
        <sdp><connection form="connection" like="IN IP6 *"/></sdp>
      </group>
      <group>
        <header name="Request-URI" part="host" unlike="*:*"/>
        <sdp><connection form="connection" like="IN IP4 *"/></sdp>
      </group>
    </any>
  </condition>
  <condition name="valid-request" text="the request is valid" when="has-sdp|!initial valid-offer|!has-body">
    <well-formed/>
    <header name="Require" entry="each" one-of="100rel|precondition|timer|sec-agree" if-present="yes"/>
  </condition>
  <condition name="refuses-preconditions" text="the 420 is for preconditions" when="requires-precondition@request">
    <header name="Status-Code" equals="420"/>
    <header name="Unsupported" contains="precondition" if-present="yes"/>
  </condition>
  <condition name="refuses-valid-request" text="a valid request is refused" when="valid-request@request !refuses-preconditions|preconditions">
    <header name="Status-Code" one-of="400|405|406|415|416|420|488|501|606"/>
  </condition>
</rules>
