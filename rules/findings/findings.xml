<?xml version="1.0" encoding="UTF-8"?>
<!-- Rules of the base standards that hold for any call. A finding changes no verdict. Its text says
     what is wrong, with "should" where the standard only recommends; its rows say what must hold. Its
     id is the standard and the subject of the rule, and never changes. -->
<rules version="1">
  <condition name="is-ack" text="the request is an ACK"><header name="Method" equals="ACK"/></condition>
  <condition name="is-trying" text="the response is a 100"><header name="Status-Code" equals="100"/></condition>
  <condition name="is-ringing" text="the response is a 180"><header name="Status-Code" equals="180"/></condition>
  <condition name="is-405" text="the response is a 405"><header name="Status-Code" equals="405"/></condition>
  <condition name="is-420" text="the response is a 420"><header name="Status-Code" equals="420"/></condition>
  <condition name="is-422" text="the response is a 422"><header name="Status-Code" equals="422"/></condition>
  <condition name="supports-timer" text="timer is supported"><header name="Supported" contains="timer"/></condition>
  <condition name="has-session-expires" text="there is a Session-Expires"><header name="Session-Expires"/></condition>
  <condition name="names-refresher" text="a refresher is named"><header name="Session-Expires" param="refresher"/></condition>
  <condition name="caller-refreshes" text="the client refreshes"><header name="Session-Expires" param="refresher" equals="uac"/></condition>
  <condition name="ends-registration" text="the expiry is 0"><header name="Expiry" equals="0"/></condition>
  <condition name="offers-sec-agree" text="there is a Security-Client"><header name="Security-Client"/></condition>
  <condition name="ims-ue" text="the UE is an IMS phone" of="any-ue" if-missing="no">
    <any>
      <header name="P-Access-Network-Info"/>
      <header name="Security-Client"/>
      <header name="Security-Verify"/>
      <header name="Contact" param="+g.3gpp.icsi-ref"/>
    </any>
  </condition>
  <condition name="keeps-sdp-version" text="the SDP has the version of the sender's previous one">
    <sdp><in message="previous-sdp"><line type="o"/></in><line type="o" word="3" same-as="previous-sdp"/></sdp>
  </condition>
  <condition name="has-contact" text="there is a Contact"><header name="Contact"/></condition>
  <condition name="requires-100rel" text="100rel is required"><header name="Require" contains="100rel"/></condition>
  <condition name="has-earlier-sdp" text="the sender has sent SDP in this dialog" of="previous-sdp" if-missing="no" when="has-sdp"/>
  <condition name="follows-reliable" text="a reliable response came before" of="previous-reliable" if-missing="no" when="reliable"/>
  <condition name="has-final" text="the trace has the final response" of="final" if-missing="no"><header name="Status-Code"/></condition>
  <condition name="refused" text="the request was refused" of="final" if-missing="no" when="!is-success"/>
  <condition name="refused-with-422" text="the request was refused with 422" of="final" if-missing="no" when="is-422"/>
  <condition name="follows-refusal" text="the previous request was refused" of="previous-request" if-missing="no" when="refused"/>
  <condition name="follows-invite" text="the previous request is an INVITE" of="previous-request" if-missing="no" when="is-invite"/>
  <condition name="is-another-branch" text="the INVITE is a fork of the one before it" when="follows-invite">
    <header name="CSeq" same-as="previous-request"/>
  </condition>
  <condition name="keeps-call-id" text="the Call-ID is that of the previous request">
    <header name="Call-ID" same-as="previous-request"/>
  </condition>
  <condition name="rseq-in-order" text="RSeq is the next one">
    <header name="RSeq"/>
    <header name="RSeq" one-above="previous-reliable" when="follows-reliable"/>
  </condition>

  <!-- A request for a strict router has the remote target as its last Route. -->
  <block id="strict-route">
    <header name="Route"/>
    <header name="Route" entry="last" uri-param="lr" absent="yes"/>
  </block>

  <!-- RFC 3261: messages -->
  <finding id="rfc3261.syntax" source="RFC 3261 7.3, 25.1" text="The message is malformed">
    <well-formed/>
  </finding>
  <finding id="rfc3261.mandatory-headers" source="RFC 3261 8.1.1" message="request"
           text="A request lacks what every request must have">
    <header name="To"/>
    <header name="From" param="tag"/>
    <header name="CSeq"/>
    <header name="Max-Forwards"/>
    <header name="Via"/>
  </finding>
  <finding id="rfc3261.cseq" source="RFC 3261 8.1.1.5" message="request"
           text="The CSeq of a request is not valid for it">
    <header name="CSeq" word="1" max="2147483647" if-present="yes"/>
    <header name="CSeq" word="2" same-as="this:Method" if-present="yes"/>
  </finding>
  <finding id="rfc3261.max-forwards" source="RFC 3261 8.1.1.6" from="UE" method="INVITE" message="request" when="initial ims-ue"
           text="Max-Forwards should start at 70, but does not">
    <header name="Max-Forwards" equals="70" if-present="yes"/>
  </finding>
  <finding id="rfc3261.branch-cookie" source="RFC 3261 8.1.1.7" message="request" text="The Via branch does not begin with z9hG4bK">
    <use block="via-branch"/>
  </finding>
  <finding id="rfc3261.branch-unique" source="RFC 3261 8.1.1.7" message="request" when="!is-ack !is-cancel"
           text="A new request has the Via branch of the one before it">
    <any field="Via branch">
      <header name="Via" param="branch" differs-from="previous-request" if-present="yes"/>
      <header name="CSeq" same-as="previous-request"/>
    </any>
  </finding>
  <finding id="rfc3261.invite-contact" source="RFC 3261 8.1.1.8" method="INVITE" message="request"
           text="An INVITE does not have exactly one Contact with a SIP URI">
    <header name="Contact" part="count" equals="1"/>
    <use block="sip-contact"/>
  </finding>
  <finding id="rfc3261.allow" source="RFC 3261 8.2.1" message="4xx" when="is-405" text="A 405 does not list the supported methods in Allow">
    <header name="Allow"/>
  </finding>
  <finding id="rfc3261.unsupported" source="RFC 3261 8.2.2.3" message="4xx" when="is-420"
           text="A 420 does not list the refused extensions in Unsupported">
    <header name="Unsupported"/>
  </finding>
  <finding id="rfc3261.echo" source="RFC 3261 8.2.6.2" message="response"
           text="A response changes what it must repeat from its request">
    <use block="echo"/>
  </finding>
  <finding id="rfc3261.to-tag" source="RFC 3261 8.2.6.2" message="response" when="!is-trying" text="A response has no To tag">
    <header name="To" param="tag"/>
  </finding>
  <finding id="rfc3261.to-tag-constant" source="RFC 3261 8.2.6.2" from="UE" method="INVITE" message="response" when="!is-trying"
           text="The responses to one INVITE do not all have the same To tag">
    <header name="To" param="tag" same-as="previous-response" if-present="yes"/>
  </finding>
  <finding id="rfc3261.content-length" source="RFC 3261 18.3, 20.14"
           text="Content-Length does not give the length of the body">
    <header name="Content-Length" same-as="packet:body-length" if-present="yes"/>
    <header name="Content-Length" when="over-tcp"/>
  </finding>
  <finding id="rfc3261.content-type" source="RFC 3261 20.15" when="has-body" text="A body has no Content-Type">
    <header name="Content-Type"/>
  </finding>

  <!-- RFC 3261: dialogs -->
  <finding id="rfc3261.cancel-fields" source="RFC 3261 9.1" method="CANCEL" message="request" when="!is-another-branch@request"
           text="A CANCEL differs from its INVITE">
    <header name="Request-URI" same-as="request"/>
    <header name="Via" entry="first" same-as="request"/>
    <header name="Via" part="count" equals="1"/>
    <header name="From" part="uri" same-as="request"/>
    <header name="From" param="tag" same-as="request"/>
    <header name="To" part="uri" same-as="request"/>
    <any field="To tag" when="initial@request">
      <header name="To" param="tag" absent="yes"/>
      <in message="request"><header name="To" param="tag"/></in>
    </any>
    <header name="Route" same-as="request"/>
  </finding>
  <finding id="rfc3261.cancel-require" source="RFC 3261 9.1" method="CANCEL" message="request" text="A CANCEL has Require or Proxy-Require">
    <header name="Require" absent="yes"/>
    <header name="Proxy-Require" absent="yes"/>
  </finding>
  <finding id="rfc3261.record-route" source="RFC 3261 12.1.1" from="UE" method="INVITE" message="1xx 2xx"
           when="!is-trying initial@request" text="A response that makes a dialog does not copy Record-Route in order">
    <header name="Record-Route" same-as="request"/>
  </finding>
  <finding id="rfc3261.response-contact" source="RFC 3261 12.1.1" method="INVITE" message="1xx 2xx"
           when="reliable|is-success initial@request" text="A response that makes a dialog has no Contact">
    <header name="Contact"/>
  </finding>
  <finding id="rfc3261.remote-target" source="RFC 3261 12.2.1.1" from="UE" message="request"
           method="INVITE ACK PRACK UPDATE BYE INFO REFER" when="!initial !is-ack|is-success@acknowledged"
           text="The Request-URI of a request in a dialog is not the other side's Contact">
    <any field="Request-URI"><header name="Request-URI" same-as="dialog"/><group><use block="strict-route"/></group></any>
  </finding>
  <finding id="rfc3261.route-set" source="RFC 3261 12.2.1.1" from="UE" message="request"
           method="INVITE ACK PRACK UPDATE BYE INFO REFER" when="!initial !is-ack|is-success@acknowledged"
           text="The Route of a request in a dialog is not the dialog's route set">
    <any field="Route"><header name="Route" same-as="dialog"/><group><use block="strict-route"/></group></any>
  </finding>
  <finding id="rfc3261.cseq-order" source="RFC 3261 12.2.1.1" message="request"
           method="INVITE PRACK UPDATE BYE INFO REFER" when="!initial whole-so-far" text="The CSeq of a request in a dialog does not rise">
    <header name="CSeq" word="1" above="previous-request" if-present="yes"/>
  </finding>
  <!-- A capture can lose a reliable response together with its PRACK; only the next CSeq shows it. -->
  <finding id="rfc3261.answer-in-response" source="RFC 3261 13.2.1, 13.3.1.4" method="INVITE" message="2xx"
           when="!has-sdp has-sdp@request whole-so-far" text="The offer in an INVITE is answered neither in a reliable response nor in the 2xx">
    <holds condition="follows-reliable has-earlier-sdp" when="allows-100rel@request" needs-no-loss="yes"/>
    <holds condition="follows-reliable has-earlier-sdp" when="!allows-100rel@request"/>
  </finding>
  <finding id="rfc3261.offer-in-response" source="RFC 3261 13.2.1, RFC 3262 5" method="INVITE" message="1xx 2xx"
           when="!has-body@request reliable|is-success !follows-reliable whole-so-far"
           text="An INVITE has no offer, and its first reliable response or 2xx has none either">
    <holds condition="has-sdp" when="allows-100rel@request" needs-no-loss="yes"/>
    <holds condition="has-sdp" when="!allows-100rel@request"/>
  </finding>
  <finding id="rfc3261.answer-in-ack" source="RFC 3261 13.2.1" method="ACK" when="is-offer@acknowledged"
           text="The offer in a 2xx is not answered in the ACK">
    <sdp/>
  </finding>
  <finding id="rfc3261.ack" source="RFC 3261 13.2.2.4" method="INVITE" message="2xx" blames="receiver"
           when="unanswered is-invite@request" text="A 2xx was repeated until it timed out and got no ACK that matches it">
    <holds condition="!unanswered"/>
  </finding>
  <finding id="rfc3261.ack-cseq" source="RFC 3261 13.2.2.4" method="ACK" when="whole-so-far" text="An ACK does not have the CSeq number of its INVITE">
    <header name="CSeq" word="1" same-as="request" if-present="yes"/>
  </finding>
  <finding id="rfc3261.invite-order" source="RFC 3261 14.1" method="INVITE" message="request"
           when="!initial is-invite@previous-request" text="A re-INVITE is sent while the sender's last INVITE is pending">
    <holds condition="!before-final"/>
  </finding>
  <finding id="rfc3261.bye-order" source="RFC 3261 15" method="BYE" message="request"
           when="!confirmed whole-so-far has-final@invite from-ue|ue-calls !from-ue|!ue-calls" text="The callee sends BYE on an early dialog">
    <holds condition="confirmed"/>
  </finding>

  <!-- RFC 3262 -->
  <finding id="rfc3262.reliable-headers" source="RFC 3262 3" method="INVITE" message="1xx" when="reliable"
           text="A reliable response is not marked as one in full">
    <header name="Require" contains="100rel"/>
    <header name="RSeq" min="1" max="4294967295"/>
    <header name="RSeq" max="2147483647" when="!follows-reliable whole-so-far"/>
  </finding>
  <finding id="rfc3262.unreliable-100" source="RFC 3262 3" method="INVITE" message="1xx" when="is-trying" text="A 100 is sent reliably">
    <header name="Require" lacks="100rel"/>
  </finding>
  <finding id="rfc3262.supported" source="RFC 3262 3" method="INVITE" message="1xx" when="reliable"
           text="A response is sent reliably although the INVITE did not list 100rel">
    <holds condition="allows-100rel@request"/>
  </finding>
  <finding id="rfc3262.required" source="RFC 3262 3" from="UE" method="INVITE" message="1xx" when="!reliable !is-trying initial@request"
           text="A provisional response is not sent reliably although the INVITE requires 100rel">
    <holds condition="!requires-100rel@request"/>
  </finding>
  <finding id="rfc3262.rseq-step" source="RFC 3262 3" method="INVITE" message="1xx" when="reliable" text="RSeq does not rise by one">
    <header name="RSeq" one-above="previous-reliable" if-present="yes" needs-no-loss="yes"/>
  </finding>
  <finding id="rfc3262.response-order" source="RFC 3262 3" method="INVITE" message="1xx" when="before-prack reliable"
           text="A reliable response does not wait for the PRACK of the one before it, as the second must and later ones should">
    <holds condition="!before-prack"/>
  </finding>
  <finding id="rfc3262.success-order" source="RFC 3262 3, 5" method="INVITE" message="2xx" when="before-prack has-sdp@previous-reliable"
           text="A 2xx is sent before the reliable response with SDP got its PRACK">
    <holds condition="!before-prack"/>
  </finding>
  <finding id="rfc3262.prack" source="RFC 3262 4" method="INVITE" message="1xx" blames="receiver"
           when="unanswered requires-100rel allows-100rel@request rseq-in-order"
           text="A reliable response was repeated until it timed out and got no PRACK">
    <holds condition="!unanswered"/>
  </finding>
  <finding id="rfc3262.rack" source="RFC 3262 7.2" method="PRACK" message="request"
           text="RAck does not name the RSeq and CSeq of the response">
    <header name="RAck"/>
    <header name="RAck" word="1" same-as="acknowledged:RSeq"/>
    <header name="RAck" word="2-" same-as="acknowledged:CSeq"/>
  </finding>
  <finding id="rfc3262.answer-in-response" source="RFC 3262 5" method="PRACK" message="2xx" when="is-offer@request"
           text="The offer in a PRACK is not answered in its 2xx">
    <sdp/>
  </finding>
  <finding id="rfc3262.answer-in-prack" source="RFC 3262 5" method="PRACK" message="request" when="is-offer@acknowledged"
           text="The offer in a reliable response is not answered in the PRACK">
    <sdp/>
  </finding>

  <!-- RFC 3264 -->
  <finding id="rfc3264.offer-order" source="RFC 3264 4" when="is-offer" text="A new offer is made while the last is unanswered">
    <holds condition="!before-answer"/>
  </finding>
  <finding id="rfc3264.answer-streams" source="RFC 3264 6" when="is-answer"
           text="The answer does not have the m= lines of the offer, in their order">
    <sdp><streams same-as="offer"/></sdp>
  </finding>
  <finding id="rfc3264.answer-time" source="RFC 3264 6" when="is-answer" text="The t= line of the answer is not that of the offer">
    <sdp><line type="t" same-as="offer" if-present="yes"/></sdp>
  </finding>
  <finding id="rfc3264.answer-direction" source="RFC 3264 6.1" when="is-answer"
           text="The direction of the answer does not fit that of the offer">
    <sdp><media if-present="yes">
      <any field="direction">
        <direction equals="inactive"/>
        <in message="offer" if-present="yes"><direction equals="sendrecv"/></in>
        <group><direction equals="recvonly"/><in message="offer"><direction equals="sendonly"/></in></group>
        <group><direction equals="sendonly"/><in message="offer"><direction equals="recvonly"/></in></group>
      </any>
    </media></sdp>
  </finding>
  <finding id="rfc3264.answer-format" source="RFC 3264 6.1" when="is-answer"
           text="An accepted stream has only formats that were not offered">
    <sdp><media if-present="yes">
      <codec payloads="some" if-present="yes"><in message="offer" field="a=rtpmap"><payload/></in></codec>
    </media></sdp>
  </finding>
  <finding id="rfc3264.answer-payload-number" source="RFC 3264 6.1" when="is-answer"
           text="The answer should keep the offer's payload number for its codec, but does not">
    <sdp><media type="audio" if-present="yes">
      <codec payloads="first" if-present="yes"><payload same-as="offer"/></codec>
    </media></sdp>
  </finding>
  <finding id="rfc3264.origin" source="RFC 3264 8" when="is-offer !initial !refused@previous-sdp"
           text="The o= line of a new offer changes by more than one step of its version">
    <sdp>
      <line type="o" word="1" field="o= username" same-as="previous-sdp" if-present="yes"/>
      <line type="o" word="2" field="o= session id" same-as="previous-sdp" if-present="yes"/>
      <line type="o" word="6" field="o= address" same-as="previous-sdp" if-present="yes"/>
      <any field="o=">
        <line type="o" one-above="previous-sdp" if-present="yes"/>
        <line type="o" same-as="previous-sdp" if-present="yes"/>
      </any>
    </sdp>
  </finding>
  <finding id="rfc3264.version" source="RFC 3264 8, RFC 4566 5.2" when="has-earlier-sdp is-offer|is-answer keeps-sdp-version"
           text="The SDP has changed but its version has not">
    <sdp><any field="o= version"><line type="o" word="3" differs-from="previous-sdp"/><copied from="previous-sdp"/></any></sdp>
  </finding>
  <finding id="rfc3264.offer-streams" source="RFC 3264 8" when="is-offer !initial !refused@previous-sdp"
           text="A new offer has fewer m= lines than the last SDP">
    <sdp><stream-count not-below="previous-sdp"/></sdp>
  </finding>
  <finding id="rfc3264.disabled-stream" source="RFC 3264 8.2" when="is-answer" text="A stream that is offered with port 0 is not answered with port 0">
    <sdp><media if-present="yes">
      <in message="offer" if-present="yes" field="m= port"><any><port none-of="0"/><attribute name="bundle-only"/></any></in>
    </media></sdp>
  </finding>
  <finding id="rfc3264.payload-mapping" source="RFC 3264 8.3.2" when="has-earlier-sdp is-offer|is-answer !refused@previous-sdp"
           text="A dynamic payload number is given to another codec during the session">
    <sdp><media if-present="yes"><codec if-present="yes"><encoding same-as="previous-sdp" if-present="yes"/></codec></media></sdp>
  </finding>

  <!-- RFC 3311 -->
  <finding id="rfc3311.contact" source="RFC 3311 7" method="UPDATE" message="request 2xx" text="An UPDATE or its 2xx has no Contact">
    <header name="Contact"/>
  </finding>
  <finding id="rfc3311.answer-in-response" source="RFC 3311 5.2" method="UPDATE" message="2xx" when="is-offer@request"
           text="The offer in an UPDATE is not answered in its 2xx">
    <sdp/>
  </finding>

  <!-- RFC 3312 -->
  <finding id="rfc3312.syntax" source="RFC 3312 4" when="has-sdp" text="A precondition line is malformed">
    <sdp><media if-present="yes">
      <attribute name="curr:qos" entry="each" if-present="yes" word="1" one-of="local|remote|e2e"/>
      <attribute name="curr:qos" entry="each" if-present="yes" word="2-" one-of="none|sendrecv|send|recv"/>
      <attribute name="des:qos" entry="each" if-present="yes" word="1" one-of="mandatory|optional|none|failure|unknown"/>
      <attribute name="des:qos" entry="each" if-present="yes" word="2" one-of="local|remote|e2e"/>
      <attribute name="des:qos" entry="each" if-present="yes" word="3-" one-of="sendrecv|none|send|recv"/>
      <attribute name="conf:qos" entry="each" if-present="yes" word="1" one-of="remote|local|e2e"/>
      <attribute name="conf:qos" entry="each" if-present="yes" word="2-" one-of="sendrecv|none|send|recv"/>
    </media></sdp>
  </finding>
  <finding id="rfc3312.segments" source="RFC 3312 5.1.1" when="is-offer|is-answer has-qos"
           text="Segmented preconditions do not give the current and desired status of both the local and the remote side">
    <sdp><media type="audio"><any field="a=curr:qos, a=des:qos">
      <group>
        <attribute name="curr:qos local"/>
        <attribute name="curr:qos remote"/>
        <attribute name="des:qos" key="local"/>
        <attribute name="des:qos" key="remote"/>
      </group>
      <attribute name="curr:qos e2e"/>
    </any></media></sdp>
  </finding>
  <finding id="rfc3312.answer-strength" source="RFC 3312 5.2" when="is-answer has-qos" text="The answer lowers the strength of a mandatory precondition">
    <sdp><media type="audio">
      <any field="a=des:qos">
        <attribute name="des:qos" key="remote" like="mandatory *" if-present="yes"/>
        <in message="offer" if-present="yes"><attribute name="des:qos" key="local" unlike="mandatory *" if-present="yes"/></in>
      </any>
      <any field="a=des:qos">
        <attribute name="des:qos" key="local" like="mandatory *" if-present="yes"/>
        <in message="offer" if-present="yes"><attribute name="des:qos" key="remote" unlike="mandatory *" if-present="yes"/></in>
      </any>
    </media></sdp>
  </finding>
  <finding id="rfc3312.ringing-order" source="RFC 3312 6" from="UE" method="INVITE" message="1xx"
           when="is-ringing asks-preconditions@request waits-for-remote@previous-sdp"
           text="The UE rings before the caller's mandatory preconditions are met, which it should not">
    <holds condition="has-resources@peer-sdp" needs-no-loss="yes"/>
  </finding>
  <finding id="rfc3312.option-tags" source="RFC 3312 11" method="INVITE" message="request" when="initial has-qos"
           text="An INVITE offers preconditions but does not list both precondition and 100rel">
    <holds condition="lists-precondition allows-100rel"/>
  </finding>
  <finding id="rfc3312.allow-update" source="RFC 3312 11, RFC 3311 4" method="INVITE" message="request" when="initial has-qos"
           text="An INVITE offers preconditions, so its Allow should list UPDATE, but does not">
    <header name="Allow" contains="UPDATE" if-present="yes"/>
  </finding>

  <!-- RFC 3329 -->
  <finding id="rfc3329.security-verify" source="RFC 3329 2.3.1" from="UE" message="request"
           when="!is-ack !is-cancel !confirmed" text="Security-Verify does not repeat the Security-Server of the 401">
    <header name="Security-Verify" same-as="challenge:Security-Server" if-present="yes" when="!offers-sec-agree"/>
  </finding>
  <finding id="rfc3329.sec-agree" source="RFC 3329 2.3.1" from="UE" message="request"
           method="INVITE PRACK UPDATE BYE MESSAGE SUBSCRIBE REFER" when="ipsec"
           text="A request under IPsec lacks a part of the security agreement">
    <header name="Security-Verify"/>
    <header name="Require" contains="sec-agree"/>
    <header name="Proxy-Require" contains="sec-agree"/>
  </finding>

  <!-- RFC 4028 -->
  <finding id="rfc4028.interval" source="RFC 4028 4, 5, 7.1, 9" method="INVITE UPDATE" message="request 2xx"
           text="A session interval is below its minimum, which is 90 s or else Min-SE">
    <header name="Session-Expires" min="90" if-present="yes"/>
    <header name="Min-SE" min="90" if-present="yes"/>
    <header name="Session-Expires" not-below="this:Min-SE" if-present="yes"/>
    <header name="Session-Expires" not-below="request:Min-SE" if-present="yes" when="is-success"/>
  </finding>
  <finding id="rfc4028.refusal-min-se" source="RFC 4028 4, 5" method="INVITE UPDATE" message="4xx" when="is-422"
           text="A 422 has no Min-SE of 90 s or more">
    <header name="Min-SE" min="90"/>
  </finding>
  <finding id="rfc4028.supported" source="RFC 4028 7.1" from="UE" method="INVITE UPDATE" message="request" when="has-session-expires"
           text="A request of the UE has Session-Expires, but does not list timer in Supported">
    <header name="Supported" contains="timer"/>
  </finding>
  <finding id="rfc4028.retry-min-se" source="RFC 4028 7.4" method="INVITE" message="request"
           when="refused-with-422@previous-request keeps-call-id" text="The INVITE that follows a 422 has no Min-SE">
    <header name="Min-SE"/>
  </finding>
  <finding id="rfc4028.response-interval" source="RFC 4028 9" method="INVITE UPDATE" message="2xx" when="has-session-expires supports-timer@request"
           text="A 2xx raises the session interval of its request">
    <header name="Session-Expires" not-above="request" if-present="yes"/>
  </finding>
  <finding id="rfc4028.refresher" source="RFC 4028 9" method="INVITE UPDATE" message="2xx" when="has-session-expires"
           text="A 2xx with Session-Expires names no refresher, or not the one that its request calls for">
    <header name="Session-Expires" param="refresher" one-of="uac|uas"/>
    <header name="Session-Expires" param="refresher" same-as="request" when="supports-timer@request"/>
    <header name="Session-Expires" param="refresher" equals="uas" when="!supports-timer@request !has-session-expires@request"/>
  </finding>
  <finding id="rfc4028.require-timer" source="RFC 4028 9" method="INVITE UPDATE" message="2xx" when="caller-refreshes"
           text="A 2xx with refresher=uac lacks Require: timer">
    <header name="Require" contains="timer"/>
  </finding>

  <!-- RFC 4566 -->
  <finding id="rfc4566.line-order" source="RFC 4566 5" when="has-sdp" text="An SDP line is malformed or out of order">
    <sdp><well-formed/></sdp>
  </finding>
  <finding id="rfc4566.session-lines" source="RFC 4566 5, 5.1 to 5.3" when="has-sdp"
           text="A line that every SDP must have is missing or not valid">
    <sdp>
      <line type="v" equals="0"/>
      <line type="o" form="origin"/>
      <line type="s"/>
      <line type="t" form="time"/>
    </sdp>
  </finding>
  <finding id="rfc4566.connection" source="RFC 4566 5.7" when="has-sdp"
           text="A stream has no valid c= line, of its own or of the session">
    <sdp><media if-present="yes"><connection form="connection"/></media></sdp>
  </finding>
  <finding id="rfc4566.rtpmap" source="RFC 4566 5.14, RFC 3264 6.1" when="has-sdp"
           text="A dynamic payload type has no a=rtpmap, as any SDP should and an answer must">
    <sdp><media if-present="yes"><codec if-present="yes"><any field="a=rtpmap">
      <encoding/>
      <payload unlike="96|97|98|99|1##"/>
    </any></codec></media></sdp>
  </finding>
  <finding id="rfc4566.fmtp" source="RFC 4566 6" when="has-sdp" text="An a=fmtp names a format that the m= line does not list">
    <sdp><media if-present="yes"><attribute name="fmtp" entry="each" word="1" if-present="yes" same-as="this:formats"/></media></sdp>
  </finding>

  <!-- TS 24.229 -->
  <finding id="ts24229.register-expiry" source="TS 24.229 5.1.1.2.1" from="UE" method="REGISTER" message="request"
           when="ims-ue has-contact !ends-registration" text="The REGISTER asks for less than 600000 s">
    <header name="Expiry" min="600000"/>
  </finding>
  <finding id="ts24229.challenge-keys" source="TS 24.229 5.2.2.2" from="SS" method="REGISTER" message="4xx" when="is-401 has-one-via"
           text="The 401 to the UE still has the key ck or ik, which the P-CSCF must remove; treat them as disclosed">
    <holds condition="keeps-keys-back"/>
  </finding>
  <condition name="is-401" text="the response is a 401"><header name="Status-Code" equals="401"/></condition>
  <condition name="has-one-via" text="there is one Via"><header name="Via" part="count" equals="1"/></condition>
  <condition name="keeps-keys-back" text="the challenge has neither ck nor ik">
    <header name="WWW-Authenticate" param="ck" absent="yes"/>
    <header name="WWW-Authenticate" param="ik" absent="yes"/>
  </condition>
  <finding id="ts24229.register-path" source="TS 24.229 5.1.1.2.1" from="UE" method="REGISTER" message="request"
           when="ims-ue has-contact !ends-registration" text="The REGISTER does not list path in Supported">
    <header name="Supported" contains="path"/>
  </finding>
  <finding id="ts24229.challenge-answer" source="TS 24.229 5.1.1.5.1" from="UE" method="REGISTER" message="request"
           when="has-credentials !has-auts after-challenge has-security-server@challenge has-challenge-nonce"
           text="The REGISTER that answers a 401 does not repeat the security agreement">
    <header name="Security-Client" same-as="register"/>
    <header name="Security-Verify" same-as="challenge:Security-Server"/>
  </finding>
  <condition name="has-security-server" text="there is a Security-Server"><header name="Security-Server"/></condition>
  <condition name="has-challenge-nonce" text="the nonce is that of the 401">
    <header name="Authorization" param="nonce" same-as="challenge:WWW-Authenticate;nonce"/>
  </condition>
  <finding id="ts24229.protected-port" source="TS 24.229 5.1.2A.1.1" from="UE" message="request"
           method="INVITE MESSAGE SUBSCRIBE" when="initial registered ipsec !emergency"
           text="A request does not give the UE's protected server port">
    <header name="Via" part="port" same-as="register:Security-Client;port-s"/>
    <header name="Contact" part="port" same-as="register:Security-Client;port-s" when="!uses-gruu" if-present="yes"/>
  </finding>
  <finding id="ts24229.service-route" source="TS 24.229 5.1.2A.1.1" from="UE" message="request"
           method="INVITE MESSAGE SUBSCRIBE" when="initial registered ims-ue !emergency"
           text="The Route of an initial request is not the P-CSCF followed by the Service-Route">
    <header name="Route" entry="rest" same-as="accept:Service-Route"/>
  </finding>
  <finding id="ts24229.access-network-info" source="TS 24.229 5.1.2A.1.1" from="UE"
           method="INVITE PRACK UPDATE BYE MESSAGE SUBSCRIBE NOTIFY REFER INFO" when="ims-ue ?ipsec !is-trying"
           text="A message of the UE has no P-Access-Network-Info">
    <any field="P-Access-Network-Info">
      <header name="P-Access-Network-Info"/>
      <!-- These responses are in no dialog. -->
      <group><header name="Status-Code" min="300"/><holds condition="initial@request"/></group>
      <group><header name="Status-Code"/><header name="CSeq" word="2" equals="MESSAGE"/></group>
    </any>
  </finding>
  <finding id="ts24229.require-precondition" source="TS 24.229 5.1.3.1" from="UE" method="INVITE" message="request" when="initial ims-ue !follows-refusal"
           text="The first INVITE has precondition in Require, not only in Supported">
    <header name="Require" lacks="precondition"/>
  </finding>
  <finding id="ts24229.accept" source="TS 24.229 5.1.3.1" from="UE" method="INVITE" message="request" when="initial ims-ue"
           text="Accept does not list both application/sdp and application/3gpp-ims+xml">
    <header name="Accept" contains="application/sdp|application/3gpp-ims+xml"/>
  </finding>
  <finding id="ts24229.answer-require-precondition" source="TS 24.229 5.1.4.1" from="UE" method="INVITE" message="1xx"
           when="is-answer has-qos initial@request lists-precondition@request ims-ue"
           text="A response with preconditions in its SDP lacks Require: precondition">
    <header name="Require" contains="precondition"/>
  </finding>
  <finding id="ts24229.bandwidth" source="TS 24.229 6.1.1" from="UE" when="is-offer|is-answer ims-ue"
           text="An audio or video stream has no b=AS">
    <sdp>
      <media type="audio" if-present="yes"><bandwidth type="AS"/></media>
      <media type="video" if-present="yes"><bandwidth type="AS"/></media>
    </sdp>
  </finding>
  <finding id="ts24229.release-cause" source="TS 24.229 7.2A.18" mark="inferred" from="UE" method="BYE CANCEL" message="request"
           text="RELEASE_CAUSE has no cause from 1 to 7">
    <any field="Reason">
      <header name="Reason" entry="first" none-of="RELEASE_CAUSE" if-present="yes"/>
      <header name="Reason" param="cause" min="1" max="7"/>
    </any>
  </finding>
</rules>
