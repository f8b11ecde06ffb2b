<?xml version="1.0" encoding="UTF-8"?>
<!-- The default messages of TS 34.229-1 A.1, as of V14.7.0, without the rows for fixed broadband
     and for CS to PS SRVCC. -->
<rules version="1">
  <capability name="mtsi" text="the UE registers for multimedia telephony"/> <!-- A.3A/50 -->
  <capability name="sms-over-ip" text="the UE receives SMS over IP"/>

  <condition name="via-udp" text="Via says UDP">
    <header name="Via" part="transport" equals="UDP"/>
  </condition>
  <condition name="offers-security" text="the REGISTER has Security-Client">
    <header name="Security-Client"/>
  </condition>
  <condition name="network-agrees" text="the 401 has Security-Server" of="challenge">
    <header name="Security-Server"/>
  </condition>
  <condition name="asks-qop" text="the 401 has qop=auth" of="challenge">
    <header name="WWW-Authenticate" param="qop" contains="auth"/>
  </condition>
  <condition name="gives-next-nonce" text="the network gave a next nonce" of="accept" if-missing="no">
    <header name="Authentication-Info"/>
  </condition>
  <condition name="same-registration" text="the Call-ID is that of the previous REGISTER">
    <header name="Call-ID" same-as="register"/>
  </condition>

  <block id="request">
    <use block="start-line"/>
    <use block="via-protocol"/>
    <use block="via-branch"/>
    <header name="From" param="tag" like="?*" expected="present"/>
    <header name="To" param="tag" absent="yes"/>
    <header name="CSeq" word="2" same-as="this:Method" field="CSeq method" expected="the method of the request"/>
    <use block="max-forwards"/>
    <use block="length"/>
  </block>

  <block id="response">
    <use block="start-line"/>
    <use block="same-protection"/>
    <use block="echo"/>
    <header name="To" param="tag" like="?*" expected="present"/>
  </block>

  <!-- A request of a registered UE outside a dialog. -->
  <block id="registered-request">
    <use block="request"/>
    <header name="Route" uri-param="lr" expected="the P-CSCF first, with lr"/>
    <header name="Route" entry="rest" same-as="accept:Service-Route" expected="after the P-CSCF, the Service-Route"/>
    <group when="ipsec" cause="?network-agrees">
      <header name="Route" part="port" same-as="challenge:Security-Server;port-s" if-present="yes"
              expected="the P-CSCF's protected server port"/>
      <header name="Via" part="port" same-as="register:Security-Client;port-s" expected="the UE's protected server port"/>
      <use block="sec-agree"/>
    </group>
    <use block="access-network" when="?ipsec"/>
  </block>

  <message id="A.1.1" title="REGISTER" source="TS 34.229-1 A.1.1">
    <legend name="A1" text="it is the first, unprotected REGISTER"/>
    <legend name="A17" text="it refreshes or ends a registration"/>
    <legend name="END" text="it ends a registration"/>
    <legend name="A2" text="it is a later REGISTER" when="END has-credentials|has-security-verify"/>
    <legend name="A7" text="it is an emergency registration" when="registers-for-emergency"/>
    <legend name="A4" text="the UE registers for multimedia telephony" when="!A7 ?mtsi"/>
    <legend name="A5" text="the UE supports GRUU" when="gruu"/>
    <legend name="A6" text="the UE receives SMS over IP" when="!A7 sms-over-ip"/>
    <legend name="A10" text="the UE sends the video feature tag" when="!A7 video-tag"/>
    <legend name="A28" text="the UE sends the audio feature tag" when="audio-tag"/>
    <legend name="A32" text="the access is NR"/>

    <use block="request"/>
    <header name="Request-URI" part="scheme" one-of="sip|sips" expected="a SIP URI"/>
    <header name="Request-URI" part="user" absent="yes" expected="absent: the URI is that of the home domain"/>
    <header name="Route" absent="yes"/>
    <header name="Via" param="rport" when="A1 via-udp ?over-udp"/>
    <header name="To" part="identity" same-as="this:From/identity" expected="the identity in From"/>
    <group when="A2 same-registration">
      <header name="From" part="identity" same-as="register" expected="the identity of the initial REGISTER"/>
      <header name="CSeq" word="1" above="register" field="CSeq number"/>
    </group>

    <group when="!END">
      <use block="sip-contact"/>
      <header name="Contact" uri-param="sos" when="A7"/>
      <use block="mmtel-contact" when="A4"/>
      <header name="Contact" param="+g.3gpp.smsip" when="A6"/>
      <header name="Contact" param="video" when="A10"/>
      <header name="Contact" param="audio" when="A28"/>
      <header name="Contact" param="+sip.instance" like="&lt;urn:gsma:imei:########-######-#&gt;" when="A5"
              expected="an IMEI URN with no parameters"/>
      <any field="Expiry" expected="600000, or more after a 423">
        <header name="Expiry" equals="600000"/>
        <header name="Expiry" min="600000" when="?after-too-brief|A1 ?tries-again"/>
        <header name="Expiry" same-as="register" when="A2"/>
      </any>
      <header name="Supported" contains="path"/>
      <header name="Supported" contains="gruu" when="A5"/>
    </group>

    <!-- A network without IPsec ignores the agreement, or refuses it, and the UE tries without. -->
    <group when="A1|A2 ipsec" cause="A2|offers-security|!?tries-again A1|has-security-verify|network-agrees">
      <header name="Require" contains="sec-agree"/>
      <header name="Proxy-Require" contains="sec-agree"/>
      <header name="Security-Client" contains="ipsec-3gpp"/>
      <header name="Security-Client" param="alg" entry="any" equals="hmac-sha-1-96"/>
      <header name="Security-Client" param="prot" entry="each" equals="esp" if-present="yes"/>
      <header name="Security-Client" param="mod" entry="any" equals="trans" if-present="yes"/>
      <header name="Security-Client" param="ealg" entry="any" one-of="des-ede3-cbc|aes-cbc|null" if-present="yes"/>
      <header name="Security-Client" param="spi-c" entry="any" form="number"/>
      <header name="Security-Client" param="spi-s" entry="any" form="number"/>
      <header name="Security-Client" param="port-c" entry="any" form="number"/>
      <header name="Security-Client" param="port-s" entry="any" form="number"/>
      <group when="A1">
        <header name="Security-Verify" absent="yes"/>
        <header name="Authorization" param="username" like="?*" expected="the private identity"/>
        <header name="Authorization" param="realm" same-as="this:Request-URI/host" expected="the home domain"/>
        <header name="Authorization" param="uri" same-as="this:Request-URI/uri" expected="the SIP URI of the home domain"/>
        <header name="Authorization" param="nonce" unlike="?*" expected="empty"/>
        <header name="Authorization" param="response" unlike="?*" expected="empty"/>
      </group>
      <group when="A2">
        <header name="Security-Verify"/>
        <header name="Security-Verify" same-as="challenge:Security-Server" ordered="yes" if-present="yes"/>
        <header name="Via" part="port" same-as="this:Security-Client;port-s" when="via-udp" expected="the UE's protected server port"/>
        <header name="Contact" part="port" same-as="this:Security-Client;port-s" if-present="yes"
                expected="the UE's protected server port"/>
        <use block="access-network"/>
      </group>
    </group>

    <group when="A2">
      <header name="Authorization" param="response" like="?*" expected="present"/>
      <header name="Authorization" param="realm" same-as="challenge:WWW-Authenticate;realm"/>
      <header name="Authorization" param="nonce" same-as="challenge:WWW-Authenticate;nonce" cause="after-challenge|!gives-next-nonce"/>
      <header name="Authorization" param="opaque" same-as="challenge:WWW-Authenticate;opaque"/>
      <header name="Authorization" param="algorithm" same-as="challenge:WWW-Authenticate;algorithm" when="ipsec"/>
      <group cause="asks-qop">
        <header name="Authorization" param="qop" equals="auth"/>
        <header name="Authorization" param="cnonce" like="?*" expected="present"/>
        <header name="Authorization" param="nc" equals="00000001" when="!A17" cause="after-challenge"/>
      </group>
      <unchecked field="Authorization response value" expected="the digest of the AKA result" reason="it needs the keys of the SIM"/>
    </group>
    <use block="nr-access" when="A32"/>
  </message>

  <message id="A.1.2" title="401 Unauthorized" source="TS 34.229-1 A.1.2">
    <legend name="A1" text="the UE uses IPsec" when="ipsec" needs-proof="yes"/>

    <use block="response"/>
    <header name="WWW-Authenticate" param="realm" same-as="request:Request-URI/host" expected="the home domain"/>
    <header name="WWW-Authenticate" param="nonce" like="?*" expected="present"/>
    <header name="WWW-Authenticate" param="qop" equals="auth"/>
    <header name="WWW-Authenticate" param="opaque"/>
    <group when="A1">
      <header name="WWW-Authenticate" param="algorithm" equals="AKAv1-MD5"/>
      <header name="Security-Server" contains="ipsec-3gpp"/>
      <header name="Security-Server" param="alg" entry="any" equals="hmac-sha-1-96"/>
      <header name="Security-Server" param="port-s" form="number"/>
    </group>
  </message>

  <message id="A.1.3" title="200 OK for REGISTER" source="TS 34.229-1 A.1.3">
    <legend name="A2" text="it is a normal registration"/>
    <legend name="A3" text="it is an emergency registration"/>
    <legend name="A21" text="unknown"/>

    <use block="response"/>
    <unchecked when="A21" field="condition A21" mark="unknown" reason="what this condition means is not known"/>
    <group when="A2|A3">
      <header name="Contact" part="uri" entry="any" same-as="request"/>
      <header name="Contact" param="expires" entry="any" equals="600000"/>
      <header name="P-Associated-URI"/>
      <header name="Service-Route" uri-param="lr" when="A2 !registers-for-emergency@request"/>
      <header name="Path" uri-param="lr"/>
    </group>
  </message>

  <message id="A.1.4" title="SUBSCRIBE for the reg event" source="TS 34.229-1 A.1.4">
    <legend name="A1" text="the UE uses IPsec" when="ipsec" needs-proof="yes"/>
    <legend name="A7" text="the access is NR"/>
    <legend name="END" text="it ends the subscription"/>

    <group when="!END">
      <use block="registered-request"/>
      <any field="Request-URI" expected="a public identity of the registration">
        <header name="Request-URI" part="identity" same-as="accept:P-Associated-URI/identity"/>
        <header name="Request-URI" part="identity" same-as="register:To/identity"/>
      </any>
      <header name="From" part="identity" same-as="this:Request-URI/identity" expected="the identity in the Request-URI"/>
      <header name="To" part="identity" same-as="this:Request-URI/identity" expected="the identity in the Request-URI"/>
      <use block="sip-contact"/>
      <use block="ue-contact" cause="?network-agrees"/>
      <header name="Expires" equals="600000"/>
      <header name="Accept" contains="application/reginfo+xml" if-present="yes"/>
    </group>
    <group when="END">
      <use block="request-in-dialog"/>
      <use block="sec-agree" when="A1" cause="?network-agrees"/>
    </group>
    <use block="nr-access" when="A7"/>
  </message>

  <message id="A.1.5" title="200 OK for SUBSCRIBE" source="TS 34.229-1 A.1.5">
    <use block="response"/>
    <use block="sip-contact"/>
    <header name="Expires" equals="600000"/>
    <header name="Record-Route"/>
  </message>

  <message id="A.1.6" title="NOTIFY for the reg event" source="TS 34.229-1 A.1.6">
    <use block="start-line"/>
    <header name="Request-URI" same-as="register:Contact" expected="the UE's registered Contact" severity="note"/>
    <header name="Event" equals="reg"/>
    <header name="Subscription-State" equals="active"/>
    <header name="Subscription-State" param="expires" equals="600000"/>
    <body-part type="application/reginfo+xml" xpath="/*[@state='full' and @version='0']/*[@state='active']"
               expected="full state, version 0, with an active registration"/>
  </message>
</rules>
