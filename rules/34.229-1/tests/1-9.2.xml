<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-9.2" spec="TS 34.229-1" title="Challenge with an SQN out of range">
    <purpose id="1">The UE answers a challenge whose SQN is out of range with an unprotected REGISTER that asks to resynchronise.</purpose>
    <purpose id="2">It answers the valid challenge that follows on the temporary associations.</purpose>
    <premise when="in-eps has-auts@3">The UE is on E-UTRAN, and the SQN of the first challenge is out of range.</premise>
    <reading>The purpose as printed forbids auts, like that of 9.1; the steps and requirements demand it, and are followed. The nonce is that of the 401, where the table points to its opaque.</reading>
    <reading>The steps after step 5 only lead to a stable state; of them, the 200 is shown.</reading>

    <step id="1" from="UE" message="REGISTER" match="first-registration !has-nonce" default="A.1.1" conditions="A1"/>
    <step id="2" from="SS" message="401" answers="1" stimulus="yes" default="A.1.2" conditions="A1"/>
    <step id="3" from="UE" message="REGISTER" dialog="new" match="!registers-for-emergency" purpose="1"
          default="A.1.1" conditions="A1" except="Authorization nonce|Authorization response">
      <delay within="reaction" of="2" when="none-comes"/>
      <holds condition="!in-esp" field="protection" expected="none: no associations are built"/>
      <header name="destination-port" same-as="step 1" field="destination port" expected="the unprotected one of step 1"/>
      <header name="Call-ID" same-as="step 1"/>
      <header name="CSeq" word="1" one-above="register" field="CSeq number"/>
      <header name="Authorization" param="auts" like="?*" expected="present"/>
      <header name="Authorization" param="nonce" same-as="step 2:WWW-Authenticate;nonce" mark="inferred" also="RFC 3310 3.4"/>
      <header name="Authorization" param="opaque" same-as="step 2:WWW-Authenticate;opaque"/>
      <group when="ipsec">
        <header name="Security-Client" param="spi-c" differs-from="step 1"/>
        <header name="Security-Client" param="spi-s" differs-from="step 1"/>
        <header name="Security-Client" param="port-c" differs-from="step 1"/>
      </group>
    </step>
    <step id="4" from="SS" message="401" answers="3" stimulus="yes" default="A.1.2" conditions="A1"/>
    <step id="5" from="UE" message="REGISTER" dialog="new" match="!registers-for-emergency" premise="answers-challenge" purpose="2"
          default="A.1.1" conditions="A2">
      <delay within="reaction" of="4" when="none-comes"/>
      <use block="on-temporary-associations"/>
    </step>
    <step id="6" from="SS" message="200" answers="5" default="A.1.3" conditions="A2"/>
  </test>
</rules>
