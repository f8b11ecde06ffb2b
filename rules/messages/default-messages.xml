<?xml version="1.0" encoding="UTF-8"?>
<!-- The default messages of TS 34.229-1 annex A, as of V14.7.0. Condition numbers are each message's
     own. The SS is the network; its host names and SIP identities are constants of a tester, so they
     are not judged. -->
<rules version="1">
  <!-- Rows that several messages share -->
  <block id="start-line">
    <well-formed also="RFC 3261 7.3"/>
    <header name="SIP-Version" equals="SIP/2.0" also="RFC 3261 7.1"/>
  </block>

  <block id="via-protocol">
    <header name="Via" part="transport" equals="TCP" when="over-tcp" expected="TCP, the transport used"/>
    <!-- Exports write every message as UDP. -->
    <header name="Via" part="transport" equals="UDP" when="over-udp" expected="UDP, the transport used" severity="note"/>
  </block>

  <block id="via-branch">
    <header name="Via" param="branch" like="z9hG4bK*" expected="begins z9hG4bK"/>
  </block>

  <block id="max-forwards">
    <header name="Max-Forwards" min="1" expected="present, and not 0"/>
  </block>

  <block id="length">
    <header name="Content-Length" when="has-body over-tcp" expected="present, for a body over TCP"/>
    <header name="Content-Length" same-as="packet:body-length" if-present="yes" expected="the length of the body"/>
  </block>

  <block id="access-network">
    <header name="P-Access-Network-Info" expected="present, with the access technology"/>
    <header name="P-Access-Network-Info" param="utran-cell-id-3gpp" like="?*" when="names-cellular-access" expected="the cell identity"/>
  </block>

  <block id="eutran-access">
    <header name="P-Access-Network-Info" entry="first" one-of="3GPP-E-UTRAN-FDD|3GPP-E-UTRAN-TDD" if-present="yes"
            field="P-Access-Network-Info access type" mark="inferred" severity="note"/>
  </block>

  <block id="nr-access">
    <header name="P-Access-Network-Info" entry="first" one-of="3GPP-NR-FDD|3GPP-NR-TDD" if-present="yes"
            field="P-Access-Network-Info access type" mark="inferred" severity="note"/>
  </block>

  <block id="sec-agree">
    <header name="Require" contains="sec-agree"/>
    <header name="Proxy-Require" contains="sec-agree"/>
    <header name="Security-Verify"/>
    <header name="Security-Verify" same-as="challenge:Security-Server" ordered="yes" if-present="yes" when="!confirmed"/>
    <!-- The UE may have been challenged anew since the call began. -->
    <header name="Security-Verify" same-as="challenge:Security-Server" ordered="yes" if-present="yes" when="confirmed" severity="note"/>
  </block>

  <block id="mmtel-contact">
    <header name="Contact" param="+g.3gpp.icsi-ref" contains="urn:urn-7:3gpp-service.ims.icsi.mmtel"/>
  </block>

  <block id="mmtel-accept-contact">
    <header name="Accept-Contact" param="+g.3gpp.icsi-ref" entry="any" contains="urn:urn-7:3gpp-service.ims.icsi.mmtel"/>
  </block>

  <block id="sip-contact">
    <header name="Contact" part="scheme" one-of="sip|sips" field="Contact URI" expected="a SIP URI"/>
  </block>

  <block id="ue-contact">
    <header name="Contact" part="port" same-as="register:Security-Client;port-s" when="ipsec !uses-gruu" if-present="yes"
            expected="the UE's protected server port"/>
    <header name="Contact" part="uri" same-as="accept:Contact;pub-gruu" when="gruu" if-present="yes" expected="the public GRUU"/>
  </block>

  <block id="same-protection">
    <holds condition="in-esp" when="from-ue in-esp@request" field="IPsec protection" expected="sent in ESP, as the request came" also="TS 33.203 7.1"/>
  </block>

  <block id="echo">
    <header name="Via" same-as="request"/>
    <header name="From" part="uri" same-as="request"/>
    <header name="From" param="tag" same-as="request"/>
    <header name="To" part="uri" same-as="request"/>
    <header name="Call-ID" same-as="request"/>
    <header name="CSeq" same-as="request"/>
  </block>

  <block id="to-tag">
    <header name="To" param="tag" like="?*" expected="present"/>
    <header name="To" param="tag" same-as="request" when="!initial@request" if-present="yes"/>
    <header name="To" param="tag" same-as="previous-response" when="UE initial@request" if-present="yes" also="RFC 3261 8.2.6.2"/>
  </block>

  <block id="dialog">
    <header name="Request-URI" same-as="dialog" expected="the other side's Contact URI"/>
    <header name="Route" same-as="dialog" when="UE" expected="the route set: Record-Route, reversed by the caller"/>
    <header name="Route" absent="yes" when="SS"/>
    <header name="From" part="uri" same-as="dialog"/>
    <header name="From" param="tag" same-as="dialog"/>
    <header name="To" part="uri" same-as="dialog"/>
    <header name="To" param="tag" same-as="dialog"/>
    <header name="Call-ID" same-as="dialog"/>
    <header name="CSeq" word="1" above="previous-request" field="CSeq number"/>
    <!-- A gap may be a request that the capture lost. -->
    <header name="CSeq" word="1" one-above="previous-request" field="CSeq step" severity="note"/>
    <header name="CSeq" word="2" same-as="this:Method" field="CSeq method" expected="the method of the request"/>
  </block>

  <block id="request-in-dialog">
    <use block="start-line"/>
    <use block="dialog" also="RFC 3261 12.2.1.1"/>
    <group also="RFC 3261 8.1.1">
      <use block="via-protocol"/>
      <use block="via-branch"/>
      <use block="max-forwards"/>
    </group>
    <group when="UE" also="TS 24.229 5.1.2A.1.1">
      <header name="Via" part="sent-by" same-as="invite" when="ue-calls ?ipsec"/>
      <header name="Via" part="host" same-as="invite" when="ue-calls !?ipsec"/>
      <header name="Via" part="port" same-as="register:Security-Client;port-s" when="!ue-calls ipsec"
              expected="the UE's protected server port"/>
      <!-- It is optional only for a UE that is known to use no IPsec. -->
      <use block="access-network" when="?ipsec"/>
    </group>
    <use block="length" also="RFC 3261 20.14"/>
  </block>

  <message id="A.2.1" title="INVITE, mobile originated" source="TS 34.229-1 A.2.1">
    <legend name="SOS" text="it is an emergency call" when="emergency"/>
    <legend name="A6" text="it is an emergency call without registration" when="SOS anonymous !registered !in-esp"/>
    <legend name="A1" text="the UE uses IPsec" when="!SOS ipsec" needs-proof="yes"/>
    <legend name="A2" text="the UE uses GIBA" when="!SOS !ipsec" needs-proof="yes"/>
    <legend name="A3" text="it is an MTSI call" when="!SOS"/>
    <legend name="A4" text="the INVITE creates a dialog" when="initial"/>
    <legend name="A5" text="it is a re-INVITE" when="!A4"/>
    <legend name="A7" text="it is an emergency call with registration and IPsec" when="SOS !A6 ipsec"/>
    <legend name="A8" text="it is an emergency call, and the UE has its location" when="SOS location"/>
    <legend name="A10" text="the UE sends the video feature tag" when="video-tag"/>
    <legend name="A11" text="it is a video call" when="has-video"/>
    <legend name="A12" text="the UE supports SRVCC while alerting" when="srvcc-alerting"/>
    <legend name="A13" text="the UE supports reverse SRVCC mid-call" when="rsrvcc-mid-call"/>
    <legend name="A14" text="the UE supports reverse SRVCC while alerting" when="rsrvcc-alerting"/>
    <legend name="A16" text="the UE supports early media" when="early-media"/>
    <legend name="A17" text="the UE uses SIP digest" when="digest"/>
    <legend name="A18" text="the UE supports SRVCC before alerting" when="srvcc-pre-alerting"/>
    <legend name="A19" text="it is an emergency call with registration and GIBA" when="SOS !A6 !ipsec"/>
    <legend name="A20" text="it is a manual eCall" when="SOS manual-ecall"/>
    <legend name="A21" text="it is an automatic eCall" when="SOS automatic-ecall"/>
    <legend name="A22" text="the UE sends the audio feature tag" when="audio-tag"/>
    <legend name="A26" text="the UE supports session timers" when="session-timer"/>
    <legend name="A27" text="the access is E-UTRAN"/>
    <legend name="A28" text="the access is NR"/>
    <legend name="A29" text="unknown"/>
    <legend name="A30" text="unknown"/>
    <legend name="A31" text="unknown"/>

    <use block="start-line"/>
    <group when="A4 !SOS">
      <header name="Request-URI" part="scheme" one-of="sip|sips|tel"/>
      <header name="Request-URI" uri-param="user" one-of="phone|dialstring" when="dials-number"/>
      <header name="Request-URI" part="phone-context" ends-as="register:Request-URI/host" when="has-phone-context"
              expected="the home domain, or a name within it"/>
      <unchecked field="Request-URI callee" expected="the number that the user dialled" reason="a trace does not show what was dialled"/>
    </group>
    <group when="A4 SOS">
      <header name="Request-URI" like="urn:service:sos|urn:service:sos.*" expected="urn:service:sos, or a service under it"/>
      <header name="To" like="urn:service:sos|urn:service:sos.*" field="To URI" expected="urn:service:sos, or a service under it"/>
      <header name="Request-URI" equals="urn:service:sos.ecall.manual" when="A20"/>
      <header name="Request-URI" equals="urn:service:sos.ecall.automatic" when="A21"/>
    </group>
    <use block="dialog" when="A5"/>

    <use block="via-protocol"/>
    <header name="Via" part="port" same-as="register:Security-Client;port-s" when="A1|A7" expected="the UE's protected server port"/>
    <header name="Via" part="host" form="address" when="A6|A17"/>
    <header name="Via" param="rport" when="A6 over-udp"/>
    <use block="via-branch"/>

    <group when="A4">
      <header name="Route" uri-param="lr" expected="the P-CSCF first, with lr"/>
      <header name="Route" part="port" same-as="challenge:Security-Server;port-s" when="A1|A7" if-present="yes"
              expected="the P-CSCF's protected server port"/>
      <header name="Route" entry="rest" same-as="accept:Service-Route" when="!SOS" expected="after the P-CSCF, the Service-Route"/>
      <header name="Route" part="count" max="1" when="SOS" expected="only the P-CSCF"/>

      <group when="!A6 !anonymous">
        <header name="From" part="scheme" one-of="sip|sips" when="!SOS" field="From URI" expected="a SIP URI"/>
        <header name="From" part="identity" same-as="accept:P-Associated-URI/identity" expected="a registered identity"/>
        <header name="From" part="identity" same-as="this:P-Preferred-Identity/identity" field="From and P-Preferred-Identity"
                expected="the same identity"/>
      </group>
      <header name="From" part="display-name" equals="Anonymous" when="A6"/>
      <header name="From" param="tag" like="?*" expected="present"/>
      <header name="To" part="uri"/>
      <header name="To" param="tag" absent="yes"/>
      <header name="Call-ID" differs-from="register"/>
      <header name="CSeq" word="2" equals="INVITE" field="CSeq method"/>
    </group>

    <header name="Supported" contains="100rel"/>
    <header name="Supported" contains="norefersub" when="A13|A14"/>
    <header name="Supported" contains="timer" when="A4 !SOS A26"/>
    <header name="P-Early-Media" contains="supported" when="A4 A16"/>
    <group when="A8">
      <header name="Geolocation" part="scheme" entry="each" equals="cid" expected="a cid URL, and no location by reference"/>
      <header name="Geolocation-Routing" equals="yes"/>
    </group>

    <use block="sec-agree" when="A1|A7"/>
    <header name="Require" lacks="sec-agree" when="A6"/>
    <header name="Proxy-Require" absent="yes" when="A6"/>
    <header name="Security-Verify" absent="yes" when="A2|A6"/>

    <use block="sip-contact"/>
    <use block="ue-contact" when="!A6"/>
    <header name="Contact" part="host" form="address" when="A6"/>
    <header name="Contact" param="+sip.instance" like="&lt;urn:gsma:imei:########-######-#&gt;" when="A6"
            expected="an IMEI URN with no parameters"/>
    <use block="mmtel-contact" when="A3"/>
    <header name="Contact" param="video" when="!SOS A10"/>
    <header name="Contact" param="+g.3gpp.srvcc-alerting" when="A12"/>
    <header name="Contact" param="audio" when="A22"/>
    <header name="Contact" param="+g.3gpp.ps2cs-srvcc-orig-pre-alerting" when="A4 A18"/>

    <use block="max-forwards"/>
    <use block="access-network" when="SOS|?ipsec"/>
    <use block="eutran-access" when="A27"/>
    <use block="nr-access" when="A28"/>

    <group when="A4">
      <header name="Accept" contains="application/sdp|application/3gpp-ims+xml"/>
      <header name="Accept" contains="application/vnd.3gpp.mid-call+xml" when="A13"/>
      <header name="Accept" contains="application/vnd.3gpp.state-and-event-info+xml" when="A14"/>
      <header name="Accept" contains="application/EmergencyCallData.Control+xml" when="A20|A21"/>
      <header name="P-Preferred-Service" contains="urn:urn-7:3gpp-service.ims.icsi.mmtel" when="A3"/>
      <use block="mmtel-accept-contact" when="A3"/>
      <header name="Accept-Contact" param="video" entry="any" when="A3 A11 ?A10"/>
    </group>
    <group when="A7">
      <header name="P-Preferred-Identity"/>
      <header name="P-Preferred-Identity" part="identity" entry="any" same-as="accept:P-Associated-URI/identity" if-present="yes"
              expected="the emergency public identity"/>
    </group>
    <header name="Recv-Info" contains="g.3gpp.state-and-event" when="A14"/>
    <group when="A20|A21">
      <header name="Recv-Info" contains="EmergencyCallData.eCall.MSD"/>
      <header name="Call-Info" param="purpose" entry="any" equals="emergencyCallData.eCall.MSD"/>
    </group>
    <group when="A17">
      <header name="Proxy-Authorization" param="qop" equals="auth"/>
      <header name="Proxy-Authorization" param="nonce" like="?*" expected="present"/>
      <header name="Proxy-Authorization" param="algorithm" equals="MD5" if-present="yes"/>
    </group>

    <header name="Content-Type" equals="application/sdp" when="!A8 !A20 !A21"/>
    <header name="Content-Type" equals="multipart/mixed" when="A8|A20|A21"/>
    <use block="length"/>
    <body-part type="application/pidf+xml" named-by="Geolocation" when="A8"
               xpath="//*[local-name()='geopriv'] and not(//*[local-name()='geopriv'][count(*[local-name()='location-info']) != 1 or count(*[local-name()='usage-rules']) != 1])"
               expected="the part that Geolocation names, each geopriv with one location-info and one usage-rules"/>
    <body-part type="application/EmergencyCallData.eCall.MSD" named-by="Call-Info" disposition="by-reference;handling=optional"
               when="A20|A21" expected="the part that Call-Info names, by-reference and optional"/>
    <unchecked when="A29|A30|A31" field="conditions A29 to A31" mark="unknown" reason="what these conditions mean is not known"/>
  </message>

  <message id="A.2.2" title="100 Trying" source="TS 34.229-1 A.2.2" mark="recalled">
    <legend name="A1" text="the SS sends it" when="SS"/>
    <legend name="A2" text="the UE sends it" when="UE"/>

    <use block="start-line"/>
    <header name="Reason-Phrase" equals="Trying"/>
    <use block="same-protection"/>
    <use block="echo" also="RFC 3261 8.2.6.2"/>
    <header name="To" param="tag" absent="yes" when="A1 initial@request"/>
    <header name="Content-Length" equals="0" when="A1"/>
  </message>

  <message id="A.2.3" title="183 Session Progress" source="TS 34.229-1 A.2.3">
    <legend name="A1" text="the SS sends it" when="SS"/>
    <legend name="A2" text="the UE sends it" when="UE"/>
    <legend name="A5" text="the UE did not recognise an emergency call"/>
    <legend name="A6" text="the UE sends the video feature tag" when="UE video-tag"/>
    <legend name="A8" text="the UE supports SRVCC before alerting" when="SS !has-video srvcc-pre-alerting"/>
    <legend name="A12" text="the UE sends the audio feature tag" when="audio-tag"/>

    <use block="start-line"/>
    <header name="Reason-Phrase" equals="Session Progress"/>
    <use block="same-protection"/>
    <use block="echo"/>
    <use block="to-tag"/>
    <header name="Record-Route" same-as="request" when="UE"/>
    <unchecked field="Record-Route" expected="the tester's hosts" when="SS" reason="the tester's host names are not judged"/>
    <group cause="allows-100rel@request">
      <header name="Require" contains="100rel"/>
      <header name="RSeq" min="1" expected="present"/>
    </group>
    <header name="RSeq" equals="121" when="SS simulator" severity="note"/>
    <header name="P-Asserted-Identity" part="scheme" entry="any" equals="tel" when="A5"/>
    <use block="sip-contact"/>
    <use block="ue-contact" when="UE"/>
    <use block="mmtel-contact"/>
    <header name="Contact" param="video" when="A6"/>
    <header name="Contact" param="audio" when="SS|A12"/>
    <header name="Feature-Caps" param="+g.3gpp.ps2cs-srvcc-orig-pre-alerting" entry="any" when="A8"/>
    <header name="Content-Type" equals="application/sdp"/>
    <use block="length"/>
  </message>

  <message id="A.2.4" title="PRACK" source="TS 34.229-1 A.2.4" mark="recalled">
    <legend name="A1" text="the UE sends it, with IPsec" when="UE ipsec" needs-proof="yes"/>
    <legend name="A3" text="the SS sends it" when="SS"/>
    <legend name="A6" text="the access is E-UTRAN"/>
    <legend name="A7" text="the access is NR"/>

    <use block="request-in-dialog"/>
    <group also="RFC 3262 7.2">
      <header name="RAck"/>
      <header name="RAck" word="1" same-as="acknowledged:RSeq" field="RAck response number" when="has-rack"/>
      <header name="RAck" word="2-" same-as="acknowledged:CSeq" field="RAck CSeq" when="has-rack"/>
    </group>
    <use block="eutran-access" when="A6"/>
    <use block="nr-access" when="A7"/>
    <use block="sec-agree" when="A1" severity="note"/>
    <header name="Content-Type" equals="application/sdp" when="has-body" also="RFC 3261 20.15"/>
  </message>
  <condition name="has-rack" text="the PRACK has RAck">
    <header name="RAck"/>
  </condition>

  <message id="A.2.5" title="UPDATE" source="TS 34.229-1 A.2.5" mark="recalled">
    <legend name="A1" text="the UE sends it, with IPsec" when="UE ipsec" needs-proof="yes"/>
    <legend name="A2" text="the UE sends it, with GIBA" when="UE !ipsec" needs-proof="yes"/>
    <legend name="A3" text="the SS sends it" when="SS"/>
    <legend name="A5" text="the access is E-UTRAN"/>
    <legend name="A6" text="the access is NR"/>

    <use block="request-in-dialog"/>
    <use block="sip-contact" also="RFC 3311 7"/>
    <use block="ue-contact" when="UE" also="TS 24.229 5.1.2A.1.1"/>
    <use block="sec-agree" when="A1"/>
    <header name="Security-Verify" absent="yes" when="A2"/>
    <use block="eutran-access" when="A5"/>
    <use block="nr-access" when="A6"/>
    <header name="Content-Type" equals="application/sdp" when="has-body" also="RFC 3261 20.15"/>
  </message>

  <message id="A.2.6" title="180 Ringing" source="TS 34.229-1 A.2.6">
    <legend name="A1" text="the SS sends it" when="SS"/>
    <legend name="A2" text="the UE sends it" when="UE"/>
    <legend name="A3" text="it is sent reliably" when="reliable"/>
    <legend name="A4" text="it is an emergency call"/>
    <legend name="A5" text="the UE supports SRVCC while alerting" when="UE srvcc-alerting"/>
    <legend name="A6" text="the UE supports SRVCC while alerting" when="SS srvcc-alerting"/>
    <legend name="A9" text="the UE sends the audio feature tag" when="audio-tag"/>
    <legend name="A13" text="the access is E-UTRAN"/>
    <legend name="A14" text="the access is NR"/>

    <use block="start-line"/>
    <header name="Reason-Phrase" equals="Ringing"/>
    <use block="same-protection"/>
    <use block="echo"/>
    <use block="to-tag"/>
    <header name="Record-Route" same-as="request" when="UE"/>
    <unchecked field="Record-Route" expected="the tester's hosts" when="SS" reason="the tester's host names are not judged"/>
    <group when="A3">
      <header name="Require" contains="100rel"/>
      <header name="RSeq" min="1" expected="present"/>
      <header name="RSeq" one-above="previous-reliable" if-present="yes"/>
    </group>
    <header name="P-Asserted-Identity" part="scheme" entry="any" equals="tel" when="A4" field="P-Asserted-Identity"
            expected="the tel URI of an emergency number"/>
    <use block="sip-contact"/>
    <use block="ue-contact" when="UE"/>
    <header name="Contact" param="+g.3gpp.srvcc-alerting" when="A5"/>
    <header name="Contact" param="audio" when="SS|A9"/>
    <group when="UE">
      <use block="access-network"/>
      <use block="eutran-access" when="A13"/>
      <use block="nr-access" when="A14"/>
    </group>
    <header name="P-Access-Network-Info" absent="yes" when="SS"/>
    <header name="Feature-Caps" param="+g.3gpp.srvcc-alerting" entry="any" when="A6"/>
    <use block="length"/>
  </message>

  <message id="A.2.7" title="ACK" source="TS 34.229-1 A.2.7">
    <legend name="A1" text="the UE sends it" when="UE"/>
    <legend name="A2" text="the SS sends it" when="SS"/>
    <legend name="A3" text="it acknowledges a 2xx" when="is-success@acknowledged"/>
    <legend name="A4" text="it acknowledges a refusal" when="!A3"/>
    <legend name="A5" text="it belongs to a re-INVITE" when="!initial@request"/>

    <use block="start-line"/>
    <header name="Request-URI" same-as="dialog" when="A3" expected="the other side's Contact URI"/>
    <header name="Request-URI" same-as="request" when="A4" expected="as in the INVITE"/>
    <use block="via-protocol" when="UE"/>
    <header name="Via" part="transport" same-as="request" when="SS" expected="as in the INVITE"/>
    <header name="Via" part="sent-by" same-as="request" when="SS|?ipsec" expected="as in the INVITE"/>
    <header name="Via" part="host" same-as="request" when="UE !?ipsec" expected="as in the INVITE"/>
    <use block="via-branch" when="A3"/>
    <header name="Via" param="branch" same-as="request" when="A4" expected="as in the INVITE"/>
    <header name="Route" same-as="dialog" when="UE A3 !A5" expected="the route set: Record-Route, reversed"/>
    <header name="Route" same-as="request" when="UE A4|A5" expected="as in the INVITE"/>
    <header name="From" part="uri" same-as="request" expected="as in the INVITE"/>
    <header name="From" param="tag" same-as="request" expected="as in the INVITE"/>
    <any field="To URI" expected="as in the INVITE">
      <header name="To" part="uri" same-as="request" expected="as in the INVITE"/>
      <header name="To" part="uri" same-as="acknowledged"/>
    </any>
    <header name="To" param="tag" same-as="acknowledged"/>
    <header name="Call-ID" same-as="request" expected="as in the INVITE"/>
    <header name="CSeq" word="1" same-as="request" field="CSeq number" expected="as in the INVITE"/>
    <header name="CSeq" word="2" equals="ACK" field="CSeq method"/>
    <use block="max-forwards"/>
    <header name="Content-Length" equals="0" when="SS"/>
    <use block="length" when="UE" also="RFC 3261 20.14"/>
  </message>

  <message id="A.2.9" title="INVITE, mobile terminated" source="TS 34.229-1 A.2.9">
    <legend name="A1" text="the UE uses IPsec" when="registered ipsec" needs-proof="yes"/>
    <legend name="A3" text="it is an MTSI call" when="SS"/>
    <legend name="A4" text="the INVITE creates a dialog" when="initial"/>
    <legend name="A5" text="it is a re-INVITE" when="!A4"/>
    <legend name="A7" text="the UE sends the video feature tag" when="video-tag"/>
    <legend name="A8" text="it is a video call" when="has-video A7"/>
    <legend name="A9" text="the UE supports SRVCC while alerting" when="srvcc-alerting"/>

    <use block="start-line"/>
    <use block="dialog" when="A5"/>
    <header name="Via" part="port" same-as="challenge:Security-Server;port-s" when="A1" expected="the P-CSCF's protected server port"/>
    <use block="via-branch"/>
    <unchecked field="further Via and Record-Route" expected="the tester's hosts" reason="the tester's host names are not judged"/>
    <group when="A4">
      <header name="Request-URI" same-as="register:Contact" expected="the UE's registered Contact" severity="note"/>
      <header name="From" param="tag" like="?*" expected="present"/>
      <header name="To" part="identity" same-as="accept:P-Associated-URI/identity" expected="a registered identity" severity="note"/>
      <header name="To" param="tag" absent="yes"/>
      <header name="CSeq" word="2" equals="INVITE" field="CSeq method"/>
      <header name="Accept" contains="application/sdp|application/3gpp-ims+xml"/>
      <header name="P-Called-Party-ID"/>
      <header name="P-Called-Party-ID" part="identity" same-as="accept:P-Associated-URI/identity" if-present="yes"
              expected="a registered identity" severity="note"/>
      <header name="P-Asserted-Service" contains="urn:urn-7:3gpp-service.ims.icsi.mmtel" when="A3"/>
      <use block="mmtel-accept-contact" when="A3"/>
      <header name="Accept-Contact" param="video" entry="any" when="A8"/>
    </group>
    <header name="Supported" contains="100rel|timer"/>
    <use block="sip-contact"/>
    <use block="mmtel-contact" when="A3"/>
    <header name="Contact" param="video" when="A7"/>
    <header name="Contact" param="audio"/>
    <use block="max-forwards"/>
    <header name="Feature-Caps" param="+g.3gpp.srvcc-alerting" entry="any" when="A9"/>
    <header name="Content-Type" equals="application/sdp"/>
    <use block="length"/>
  </message>

  <message id="A.3.1" title="200 OK, but not for REGISTER or SUBSCRIBE" source="TS 34.229-1 A.3.1">
    <legend name="A1" text="the SS answers an INVITE or UPDATE" when="SS refreshes-target"/>
    <legend name="A2" text="the UE answers an INVITE or UPDATE" when="UE refreshes-target"/>
    <legend name="A5" text="the UE sends it in a dialog" when="UE"/>
    <legend name="A6" text="the SS answers an emergency INVITE"/>
    <legend name="A8" text="the UE sends it, but not for a CANCEL" when="UE !is-cancel"/>
    <legend name="A10" text="the SS sends it" when="SS"/>
    <legend name="A11" text="the UE sends it" when="UE"/>
    <legend name="A12" text="the SS answers an eCall" when="SS is-invite manual-ecall|automatic-ecall"/>
    <legend name="A15" text="the UE sends the audio feature tag" when="audio-tag"/>
    <legend name="A18" text="the UE sends the video feature tag" when="video-tag"/>
    <legend name="A19" text="the SS answers an INVITE" when="SS is-invite"/>
    <legend name="A20" text="the UE answers an INVITE" when="UE is-invite"/>
    <legend name="A21" text="the access is E-UTRAN"/>
    <legend name="A22" text="the access is NR"/>

    <use block="start-line"/>
    <header name="Reason-Phrase" equals="OK"/>
    <use block="same-protection"/>
    <use block="echo"/>
    <use block="to-tag"/>
    <!-- A re-INVITE cannot change the route set, so its Record-Route is not binding either. -->
    <header name="Record-Route" same-as="request" when="A20 initial@request"/>
    <unchecked field="Record-Route" expected="the tester's hosts" when="A19" reason="the tester's host names are not judged"/>
    <header name="P-Asserted-Identity" part="scheme" entry="any" equals="tel" when="A6" mark="inferred" field="P-Asserted-Identity"
            expected="the tel URI of an emergency number"/>
    <group when="A1|A2">
      <use block="sip-contact"/>
      <use block="ue-contact" when="UE"/>
      <header name="Contact" param="audio" when="SS|A15"/>
      <header name="Contact" param="video" when="A19|A20 !A6 A18"/>
    </group>
    <group when="A8">
      <use block="access-network"/>
      <use block="eutran-access" when="A21"/>
      <use block="nr-access" when="A22"/>
    </group>
    <group when="A12">
      <header name="Call-Info" param="purpose" entry="any" equals="emergencyCallData.Control"/>
      <header name="Recv-Info" contains="EmergencyCallData.eCall.MSD"/>
      <body-part type="application/EmergencyCallData.Control+xml" xpath="//*[local-name()='ack']/@received"
                 expected="an acknowledgement of the data"/>
    </group>
    <header name="Content-Length" when="SS"/>
    <use block="length"/>
  </message>
</rules>
