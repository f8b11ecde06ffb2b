<?xml version="1.0" encoding="UTF-8"?>
<!-- The default messages of TS 34.229-1 annex A for release and SMS. -->
<rules version="1">
  <message id="A.2.8" title="BYE" source="TS 34.229-1 A.2.8">
    <legend name="A1" text="the UE sends it, with IPsec" when="UE ipsec" needs-proof="yes"/>
    <legend name="A2" text="the UE sends it, without IPsec" when="UE !ipsec" needs-proof="yes"/>
    <legend name="A3" text="the SS sends it" when="SS"/>
    <legend name="A8" text="the access is NR"/>

    <use block="request-in-dialog"/>
    <group when="A1" cause="?network-agrees">
      <header name="Require" contains="sec-agree"/>
      <header name="Proxy-Require" contains="sec-agree"/>
      <header name="Security-Verify"/>
      <!-- A new authentication during the call changes it. -->
      <header name="Security-Verify" same-as="challenge:Security-Server" ordered="yes" if-present="yes" severity="note"/>
    </group>
    <header name="Security-Verify" absent="yes" when="A2"/>
    <use block="nr-access" when="A8"/>
  </message>

  <message id="A.3.3" title="202 Accepted" source="TS 34.229-1 A.3.3" mark="recalled">
    <header name="Status-Code" equals="202"/>
    <use block="response" also="RFC 3261 8.2.6.2"/>
  </message>

  <message id="A.7.1" title="MESSAGE for MT SMS" source="TS 34.229-1 A.7.1">
    <use block="request"/>
    <header name="Request-URI" same-as="register:Contact" expected="the UE's registered Contact" severity="note"/>
    <header name="Accept-Contact" param="+g.3gpp.smsip" entry="any"/>
    <header name="Request-Disposition" contains="no-fork"/>
    <header name="P-Asserted-Identity" part="identity" entry="any" same-as="this:From/identity" expected="the gateway, as in From"/>
    <header name="P-Called-Party-ID" part="identity" same-as="this:To/identity" expected="the identity in To"/>
  </message>

  <message id="A.7.2" title="MESSAGE for the delivery report of an MT SMS" source="TS 34.229-1 A.7.2" mark="recalled">
    <use block="registered-request" also="TS 24.229 5.1.2A.1.1"/>
    <header name="Request-URI" part="identity" same-as="first:P-Asserted-Identity/identity" expected="the gateway that sent the SMS"/>
    <header name="Content-Type" equals="application/vnd.3gpp.sms"/>
    <header name="Message-body" part="first-byte" equals="2" field="RP message type" expected="2, RP-ACK"/>
  </message>

  <message id="A.7.3" title="MESSAGE for MO SMS" source="TS 34.229-1 A.7.3" mark="recalled">
    <use block="registered-request" also="TS 24.229 5.1.2A.1.1"/>
    <header name="To" part="identity" same-as="this:Request-URI/identity" expected="the service centre, as in the Request-URI"/>
  </message>

  <message id="A.7.4" title="MESSAGE for the submit report of an MO SMS" source="TS 34.229-1 A.7.4" mark="recalled">
    <use block="request" also="RFC 3261 8.1.1"/>
    <header name="Content-Type" equals="application/vnd.3gpp.sms"/>
    <header name="Message-body" part="first-byte" equals="3" field="RP message type" expected="3, RP-ACK"/>
  </message>
</rules>
