<?xml version="1.0" encoding="UTF-8"?>
<!-- GSMA IR.92 version 13.0, and the parts of TS 26.114 that it calls for. On with the profile ir92. -->
<rules version="1">
  <condition name="first-offer" text="it is the first offer of the call" when="initial is-offer"/>
  <condition name="evs-swb" text="EVS is offered up to super-wideband">
    <sdp><media type="audio"><codec name="EVS" payloads="some"><param name="bw" like="*swb"/></codec></media></sdp>
  </condition>
  <condition name="sdp-ipv6" text="the media address is IPv6">
    <sdp><media type="audio"><connection word="2" equals="IP6"/></media></sdp>
  </condition>
  <condition name="local-number" text="the callee is a local number">
    <header name="Request-URI" part="user" form="phone-number" unlike="+*"/>
  </condition>
  <condition name="for-emergency" text="it is an emergency registration"><header name="Contact" uri-param="sos"/></condition>

  <finding id="ir92.register-tags" source="IR.92 2.2.1" profile="ir92" from="UE" method="REGISTER" message="request"
           when="has-contact !ends-registration !for-emergency" text="The Contact of the REGISTER lacks the MMTel ICSI or the audio tag">
    <use block="mmtel-contact"/>
    <header name="Contact" param="audio"/>
  </finding>
  <finding id="ir92.register-sms" source="IR.92 2.2.1" profile="ir92" from="UE" method="REGISTER" message="request"
           when="sms-over-ip has-contact !ends-registration !for-emergency" text="The Contact of the REGISTER has no +g.3gpp.smsip">
    <header name="Contact" param="+g.3gpp.smsip"/>
  </finding>
  <finding id="ir92.register-imei" source="IR.92 2.2.1" profile="ir92" from="UE" method="REGISTER" message="request" when="has-contact !ends-registration"
           text="The Contact of the REGISTER has no IMEI URN in +sip.instance">
    <header name="Contact" param="+sip.instance" like="&lt;urn:gsma:imei:*"/>
  </finding>
  <finding id="ir92.register-user" source="IR.92 2.2.1" profile="ir92" from="UE" method="REGISTER" message="request" when="has-contact !ends-registration"
           text="The Contact URI of the REGISTER has no user part">
    <header name="Contact" part="user"/>
  </finding>
  <finding id="ir92.register-identity" source="IR.92 2.2.1" profile="ir92" from="UE" method="REGISTER" message="request" when="registered !for-emergency keeps-registration"
           text="A refresh or removal has other From or To URIs than the registration">
    <header name="From" part="uri" same-as="accept"/>
    <header name="To" part="uri" same-as="accept"/>
  </finding>
  <condition name="keeps-registration" text="the Call-ID is that of the registration"><header name="Call-ID" same-as="accept"/></condition>
  <finding id="ir92.sec-agree" source="IR.92 2.2.2" profile="ir92" from="UE" method="REGISTER" message="request" text="The REGISTER does not offer IPsec">
    <header name="Security-Client" contains="ipsec-3gpp"/>
  </finding>
  <finding id="ir92.local-number" source="IR.92 2.2.3.2" profile="ir92" from="UE" method="INVITE" message="request" when="initial local-number"
           text="A local number is not in a SIP URI with user=phone and the home domain's phone-context">
    <header name="Request-URI" uri-param="user" one-of="phone|dialstring"/>
    <header name="Request-URI" part="phone-context"/>
    <header name="Request-URI" part="phone-context" ends-as="register:Request-URI/host"/>
  </finding>
  <finding id="ir92.contact-audio" source="IR.92 2.2.4" profile="ir92" from="UE" method="INVITE" message="request 1xx 2xx" when="!is-trying"
           text="The Contact has no audio tag">
    <header name="Contact" param="audio"/>
  </finding>
  <finding id="ir92.mmtel-service" source="IR.92 2.2.4" profile="ir92" from="UE" method="INVITE" message="request" when="initial !emergency"
           text="The INVITE does not indicate the MMTel service">
    <header name="P-Preferred-Service" contains="urn:urn-7:3gpp-service.ims.icsi.mmtel"/>
    <use block="mmtel-contact"/>
  </finding>
  <finding id="ir92.first-offer-direction" source="IR.92 2.2.4" profile="ir92" from="UE" when="first-offer has-audio"
           text="The audio of the first offer is not sendrecv">
    <sdp><media type="audio"><direction equals="sendrecv"/></media></sdp>
  </finding>
  <finding id="ir92.answer-direction" source="IR.92 2.2.4" profile="ir92" from="UE" when="is-answer initial@offer has-audio"
           text="A first offer of sendrecv audio is not answered with sendrecv">
    <sdp><media type="audio"><any field="direction">
      <direction equals="sendrecv"/>
      <in message="offer" if-present="yes"><direction none-of="sendrecv"/></in>
    </any></media></sdp>
  </finding>
  <finding id="ir92.late-offer" source="IR.92 2.2.4" profile="ir92" from="UE" method="INVITE" message="1xx 2xx" when="is-offer initial@request"
           text="The offer to an INVITE without SDP has no audio">
    <sdp><media type="audio"/></sdp>
  </finding>
  <finding id="ir92.release-cause" source="IR.92 2.2.4" profile="ir92" from="UE" method="BYE CANCEL" message="request"
           text="A BYE or CANCEL has no Reason with RELEASE_CAUSE">
    <header name="Reason" contains="RELEASE_CAUSE"/>
  </finding>
  <finding id="ir92.supported-199" source="IR.92 2.2.5" profile="ir92" from="UE" method="INVITE" message="request" when="initial"
           text="The INVITE does not list 199 in Supported">
    <header name="Supported" contains="199"/>
  </finding>
  <finding id="ir92.sigcomp" source="IR.92 2.2.6" profile="ir92" from="UE" message="request" when="!on-other-access|names-cellular-access"
           text="The UE asks for SigComp">
    <header name="Via" param="comp" absent="yes"/>
    <header name="Contact" uri-param="comp" absent="yes"/>
  </finding>
  <finding id="ir92.early-media" source="IR.92 2.2.7" profile="ir92" from="UE" method="INVITE" message="request" when="initial"
           text="The INVITE lacks P-Early-Media: supported">
    <header name="P-Early-Media" contains="supported"/>
  </finding>
  <finding id="ir92.session-timer" source="IR.92 2.2.8" profile="ir92" from="UE" method="INVITE" message="request" when="initial !emergency"
           text="The INVITE lacks timer in Supported, or its Session-Expires is not 1800 with no refresher or uac">
    <header name="Supported" contains="timer"/>
    <header name="Session-Expires" equals="1800" if-present="yes" when="!follows-refusal"/>
    <header name="Session-Expires" param="refresher" equals="uac" if-present="yes"/>
  </finding>
  <finding id="ir92.session-timer-answer" source="IR.92 2.2.8" profile="ir92" from="UE" method="INVITE" message="2xx"
           when="initial@request supports-timer@request !names-refresher@request"
           text="The 2xx does not have the due Session-Expires with refresher=uac">
    <header name="Session-Expires" param="refresher" equals="uac"/>
    <header name="Session-Expires" part="token" same-as="request"/>
    <any field="Session-Expires" when="!has-session-expires@request">
      <header name="Session-Expires" equals="1800"/>
      <group><header name="Session-Expires" min="1800"/><in message="request"><header name="Min-SE" min="1800"/></in></group>
    </any>
  </finding>
  <finding id="ir92.options-service" source="IR.92 2.2.9" profile="ir92" from="UE" method="OPTIONS" message="request 2xx"
           text="The Contact of an OPTIONS or its 200 lacks the MMTel ICSI">
    <use block="mmtel-contact"/>
  </finding>
  <finding id="ir92.preconditions" source="IR.92 2.4.1" profile="ir92" from="UE" method="INVITE" message="request"
           when="initial !emergency preconditions !follows-refusal"
           text="The INVITE does not use preconditions although they are enabled">
    <holds condition="asks-preconditions"/>
  </finding>
  <finding id="ir92.update-codec" source="IR.92 2.4.1" profile="ir92" from="UE" method="UPDATE" message="request" when="is-offer !confirmed has-qos"
           text="The UPDATE for preconditions offers more than the codec that was chosen">
    <sdp><media type="audio">
      <codec name="EVS|AMR-WB|AMR" at-most="1" if-present="yes" field="formats"><in message="peer-sdp"><payload/></in></codec>
    </media></sdp>
  </finding>
  <finding id="ir92.answer-preconditions" source="IR.92 2.4.1" profile="ir92" from="UE" method="INVITE" message="1xx"
           when="is-answer initial@request has-audio !mentions-preconditions@request" text="The answer has preconditions although the caller uses none">
    <sdp><media type="audio"><attribute name="des:qos" absent="yes"/></media></sdp>
  </finding>
  <finding id="ir92.amr-offer" source="IR.92 2.4.3.2" profile="ir92" from="UE" when="first-offer has-audio"
           text="The first offer lacks an AMR-WB or an AMR payload without mode-set">
    <sdp><media type="audio">
      <codec name="AMR-WB" payloads="some"><param name="mode-set" absent="yes"/></codec>
      <codec name="AMR" payloads="some"><param name="mode-set" absent="yes"/></codec>
    </media></sdp>
  </finding>
  <!-- TS 26.114 annexes K and Q at one frame a packet; IPv6 adds 8. Only the usual highest modes are told apart. -->
  <finding id="ir92.bandwidth" source="IR.92 2.4.3.2, TS 26.114 K.2, Q.2" mark="inferred" profile="ir92" from="UE" when="is-offer|is-answer has-audio"
           text="b=AS is too low for the highest mode of the codecs">
    <sdp><media type="audio">
      <bandwidth type="AS" min="42" when="evs-up-to-24.4 !sdp-ipv6"/>
      <bandwidth type="AS" min="50" when="evs-up-to-24.4 sdp-ipv6"/>
      <bandwidth type="AS" min="41" when="all-amr-wb-modes !sdp-ipv6"/>
      <bandwidth type="AS" min="49" when="all-amr-wb-modes sdp-ipv6"/>
      <bandwidth type="AS" min="29" when="highest-amr-mode !sdp-ipv6"/>
      <bandwidth type="AS" min="37" when="highest-amr-mode sdp-ipv6"/>
    </media></sdp>
  </finding>
  <condition name="evs-up-to-24.4" text="EVS goes up to 24.4 kbit/s">
    <sdp><media type="audio"><codec name="EVS" payloads="some"><param name="br" like="*24.4"/></codec></media></sdp>
  </condition>
  <condition name="all-amr-wb-modes" text="AMR-WB goes up to 23.85 kbit/s">
    <sdp><media type="audio"><codec name="AMR-WB" payloads="some"><param name="mode-set" contains="8" if-present="yes"/></codec></media></sdp>
  </condition>
  <condition name="highest-amr-mode" text="AMR goes up to 12.2 kbit/s">
    <sdp><media type="audio"><codec name="AMR" payloads="some"><param name="mode-set" contains="7" if-present="yes"/></codec></media></sdp>
  </condition>
  <finding id="ir92.evs-offer-configuration" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="first-offer evs-swb"
           text="The super-wideband EVS offer has none of the five configurations">
    <sdp><media type="audio"><any field="EVS configuration">
      <codec name="EVS" payloads="some"><param name="bw" equals="nb-swb"/><param name="br" one-of="5.9-13.2|5.9-24.4"/></codec>
      <codec name="EVS" payloads="some"><param name="bw" equals="swb"/><param name="br" one-of="13.2|9.6-13.2|9.6-24.4"/></codec>
    </any></media></sdp>
  </finding>
  <finding id="ir92.evs-offer-parameters" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="first-offer has-evs"
           text="The first EVS offer has a parameter other than br, bw, max-red and a valid ch-aw-recv">
    <sdp><media type="audio"><codec name="EVS">
      <param-names one-of="br|bw|max-red|ch-aw-recv" if-present="yes"/>
      <param name="ch-aw-recv" one-of="-1|0|2|3|5|7" if-present="yes"/>
    </codec></media></sdp>
  </finding>
  <finding id="ir92.evs-fallback" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="first-offer evs-swb"
           text="EVS configuration B0 or B1 is offered first without A1, or B2 without A2">
    <sdp><media type="audio"><any field="EVS configuration">
      <codec name="EVS" payloads="first"><param name="bw" none-of="swb" if-present="yes"/></codec>
      <codec name="EVS" payloads="first"><param name="br" none-of="13.2|9.6-13.2|9.6-24.4" if-present="yes"/></codec>
      <codec name="EVS" payloads="some"><param name="br" absent="yes"/><param name="bw" like="nb-swb|nb-fb" if-present="yes"/></codec>
      <group>
        <codec name="EVS" payloads="first"><param name="br" one-of="13.2|9.6-13.2"/></codec>
        <codec name="EVS" payloads="some"><param name="br" equals="5.9-13.2"/><param name="bw" equals="nb-swb"/></codec>
      </group>
      <group>
        <codec name="EVS" payloads="first"><param name="br" equals="9.6-24.4"/></codec>
        <codec name="EVS" payloads="some"><param name="br" equals="5.9-24.4"/><param name="bw" equals="nb-swb"/></codec>
      </group>
    </any></media></sdp>
  </finding>
  <!-- Which of the answers that a row allows is due depends on how the UE is set up. -->
  <finding id="ir92.evs-answer-configuration" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="is-answer initial@offer evs-swb"
           text="The EVS answer is not a configuration that the one offered first allows">
    <sdp><media type="audio"><codec name="EVS" payloads="first">
      <param name="br" equals="5.9-13.2" when="evs-a1-first@offer"/>
      <param name="br" one-of="5.9-13.2|5.9-24.4" when="evs-default-first@offer"/>
      <param name="br" equals="13.2" when="evs-13.2-first@offer"/>
      <param name="br" one-of="5.9-13.2|9.6-13.2" when="evs-b1-first@offer"/>
      <param name="br" one-of="5.9-13.2|5.9-24.4|9.6-13.2|9.6-24.4" when="evs-b2-first@offer"/>
    </codec></media></sdp>
  </finding>
  <condition name="evs-a1-first" text="the first EVS payload has br=5.9-13.2 and bw=nb-swb">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="br" equals="5.9-13.2"/><param name="bw" equals="nb-swb"/></codec>
    </media></sdp>
  </condition>
  <condition name="evs-b1-first" text="the first EVS payload has br=9.6-13.2 and bw=swb">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="br" equals="9.6-13.2"/><param name="bw" equals="swb"/></codec>
    </media></sdp>
  </condition>
  <condition name="evs-b2-first" text="the first EVS payload has br=9.6-24.4 and bw=swb">
    <sdp><media type="audio">
      <codec name="EVS" payloads="first"><param name="br" equals="9.6-24.4"/><param name="bw" equals="swb"/></codec>
    </media></sdp>
  </condition>
  <finding id="ir92.evs-answer-mode-set" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="is-answer initial@offer evs-swb"
           text="An EVS answer in configuration A1, B0 or B1 lacks mode-set=0,1,2">
    <sdp><media type="audio"><codec name="EVS"><any field="mode-set">
      <param name="mode-set" equals="0,1,2"/>
      <param name="br" none-of="5.9-13.2|13.2|9.6-13.2" if-present="yes"/>
    </any></codec></media></sdp>
  </finding>
  <finding id="ir92.evs-answer-parameters" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="is-answer initial@offer has-evs"
           text="The EVS answer has a parameter that the offer lacks">
    <sdp><media type="audio"><codec name="EVS"><any field="EVS parameters">
      <param-names one-of="br|bw|max-red|mode-set" if-present="yes"/>
      <in message="offer"><param-names entry="any" none-of="br|bw|max-red"/></in>
    </any></codec></media></sdp>
  </finding>
  <finding id="ir92.evs-channel-aware" source="IR.92 2.4.3.3" profile="ir92" from="UE" when="is-answer initial@offer has-evs"
           text="The EVS answer does not echo ch-aw-recv">
    <sdp><media type="audio"><codec name="EVS"><param name="ch-aw-recv" same-as="offer"/></codec></media></sdp>
  </finding>
  <finding id="ir92.user-agent" source="IR.92 2.6" profile="ir92" from="UE" message="request" when="initial"
           text="User-Agent does not have the form PRD-IR92/version term-vendor/model">
    <header name="User-Agent" like="PRD-IR92/#* term-*/*"/>
  </finding>
  <finding id="ir92.server" source="IR.92 2.6" profile="ir92" from="UE" method="INVITE" message="2xx"
           text="Server does not have the form PRD-IR92/version term-vendor/model">
    <header name="Server" like="PRD-IR92/#* term-*/*"/>
  </finding>
  <finding id="ir92.audio-profile" source="IR.92 3.2.2" profile="ir92" from="UE" when="is-offer|is-answer has-audio"
           text="Audio is not plain RTP/AVP without capability negotiation">
    <sdp><media type="audio">
      <proto equals="RTP/AVP"/>
      <attribute name="tcap" absent="yes"/>
      <attribute name="pcfg" absent="yes"/>
    </media></sdp>
  </finding>
  <finding id="ir92.rtcp-bandwidth" source="IR.92 3.2.4" profile="ir92" from="UE" when="is-offer|is-answer has-audio" text="Audio lacks b=RS or b=RR">
    <sdp><media type="audio"><bandwidth type="RS"/><bandwidth type="RR"/></media></sdp>
  </finding>
  <finding id="ir92.rtcp-off" source="IR.92 3.2.4" profile="ir92" from="UE" when="is-answer has-audio"
           text="An offered b=RS or b=RR of 0 is not answered with 0">
    <sdp><media type="audio">
      <any field="b=RS"><bandwidth type="RS" equals="0"/><in message="offer" if-present="yes"><bandwidth type="RS" min="1" if-present="yes"/></in></any>
      <any field="b=RR"><bandwidth type="RR" equals="0"/><in message="offer" if-present="yes"><bandwidth type="RR" min="1" if-present="yes"/></in></any>
    </media></sdp>
  </finding>
  <finding id="ir92.bandwidth-efficient" source="IR.92 3.2.5" profile="ir92" from="UE" when="first-offer has-audio"
           text="AMR or AMR-WB is offered only octet-aligned">
    <sdp><media type="audio">
      <codec name="AMR-WB" payloads="some" if-present="yes"><param name="octet-align" equals="0" if-present="yes"/></codec>
      <codec name="AMR" payloads="some" if-present="yes"><param name="octet-align" equals="0" if-present="yes"/></codec>
    </media></sdp>
  </finding>
  <finding id="ir92.packet-time" source="IR.92 3.2.5" profile="ir92" from="UE" when="is-offer|is-answer has-audio"
           text="Audio does not have ptime:20 and maxptime:240">
    <sdp><media type="audio"><use block="packet-times"/></media></sdp>
  </finding>
  <finding id="ir92.registered-address" source="IR.92 5.1" profile="ir92" from="UE" method="INVITE MESSAGE SUBSCRIBE" message="request"
           when="initial registered !emergency" text="The Via of a request does not have the address that the UE registered">
    <header name="Via" part="host" same-as="accept"/>
  </finding>
  <finding id="ir92.emergency-location" source="IR.92 5.2.3" profile="ir92" from="UE" method="INVITE" message="request" when="initial emergency location"
           text="The emergency INVITE does not carry its location in Geolocation and a PIDF-LO body">
    <header name="Geolocation"/>
    <body-part type="application/pidf+xml"/>
  </finding>
  <finding id="ts26114.telephone-event" source="TS 26.114 G.3" profile="ir92" from="UE" when="first-offer has-audio"
           text="telephone-event is not offered at each clock rate of the speech codecs">
    <sdp><media type="audio">
      <any field="telephone-event/16000"><codec name="telephone-event" rate="16000"/><codec name="EVS|AMR-WB" absent="yes"/></any>
      <any field="telephone-event/8000"><codec name="telephone-event" rate="8000"/><codec name="AMR" absent="yes"/></any>
    </media></sdp>
  </finding>
  <finding id="ts26114.answer-telephone-event" source="TS 26.114 G.3" profile="ir92" from="UE" when="is-answer initial@offer has-audio"
           text="The answer leaves out the offered telephone-event at the clock rate of its codec">
    <sdp><media type="audio">
      <any field="telephone-event/16000">
        <codec name="telephone-event" rate="16000"/>
        <codec name="EVS|AMR-WB" absent="yes"/>
        <in message="offer" if-present="yes"><codec name="telephone-event" rate="16000" absent="yes"/></in>
      </any>
      <any field="telephone-event/8000">
        <codec name="telephone-event" rate="8000"/>
        <codec name="EVS|AMR-WB"/>
        <codec name="AMR" absent="yes"/>
        <in message="offer" if-present="yes"><codec name="telephone-event" rate="8000" absent="yes"/></in>
      </any>
    </media></sdp>
  </finding>
</rules>
