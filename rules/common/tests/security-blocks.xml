<?xml version="1.0" encoding="UTF-8"?>
<!-- Whether a request of the UE travels on its security associations, TS 33.203 7.1. -->
<rules version="1">
  <!-- An export may give all messages one made-up port, so ports count only once a message shows real ones. -->
  <condition name="on-protected-port" text="the packet has a protected port of the P-CSCF" when="?ipsec">
    <any><header name="source-port" none-of="5060"/><header name="destination-port" none-of="5060"/></any>
    <any>
      <header name="source-port" same-as="challenge:Security-Server;port-c"/>
      <header name="source-port" same-as="challenge:Security-Server;port-s"/>
      <header name="destination-port" same-as="challenge:Security-Server;port-s"/>
    </any>
  </condition>
  <condition name="ue-on-protected-port" text="a packet of the UE has a protected port" of="any-ue" if-missing="no" when="on-protected-port"/>
  <condition name="keeps-ports" text="the trace keeps the ports of the security associations"
             when="network-agrees on-protected-port@accept"/>

  <block id="on-security-associations">
    <group when="ipsec" also="TS 33.203 7.1">
      <holds condition="in-esp" when="in-esp@accept" field="IPsec protection" expected="sent in ESP"/>
      <!-- Over TCP, a request may take a connection that the P-CSCF opened. -->
      <any when="keeps-ports" field="destination port" expected="a protected port of the P-CSCF">
        <header name="destination-port" same-as="challenge:Security-Server;port-s"/>
        <header name="destination-port" none-of="5060" when="over-tcp"/>
      </any>
    </group>
  </block>

  <!-- The REGISTER that answers a challenge. -->
  <block id="on-temporary-associations">
    <group when="ipsec ue-on-protected-port|on-protected-port@final" cause="network-agrees" also="TS 33.203 7.1">
      <header name="source-port" same-as="register:Security-Client;port-c" field="source port" expected="the UE's protected client port"/>
      <header name="destination-port" same-as="challenge:Security-Server;port-s" field="destination port"
              expected="the P-CSCF's protected server port"/>
    </group>
  </block>
</rules>
