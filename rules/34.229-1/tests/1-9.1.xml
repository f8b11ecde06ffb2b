<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <block id="rejection-of-mac">
    <holds condition="!in-esp" field="protection" expected="none: no associations are built"/>
    <header name="Call-ID" same-as="step 1"/>
    <header name="CSeq" word="1" one-above="register" field="CSeq number"/>
    <header name="Authorization" param="response" unlike="?*" expected="present, and empty"/>
    <header name="Authorization" param="auts" absent="yes"/>
    <group when="ipsec">
      <header name="Security-Client" param="spi-c" differs-from="earlier"/>
      <header name="Security-Client" param="spi-s" differs-from="earlier"/>
      <header name="Security-Client" param="port-c" differs-from="earlier"/>
    </group>
  </block>

  <test id="1-9.1" spec="TS 34.229-1" title="Challenge with an invalid MAC">
    <purpose id="1">The UE rejects a challenge whose MAC is wrong with a further REGISTER, and builds no security associations.</purpose>
    <premise>The MAC of the first two challenges is wrong.</premise>
    <reading>The steps after the third challenge only lead to a stable state; of them, the registration is shown.</reading>

    <step id="1" from="UE" message="REGISTER" match="first-registration !has-nonce" default="A.1.1" conditions="A1"/>
    <step id="2" from="SS" message="401" answers="1" stimulus="yes" default="A.1.2" conditions="A1"/>
    <step id="3" from="UE" message="REGISTER" dialog="new" within="reaction" of="2" purpose="1"
          default="A.1.1" conditions="A1" except="Authorization nonce|Authorization response">
      <use block="rejection-of-mac"/>
    </step>
    <step id="4" from="SS" message="401" answers="3" stimulus="yes" default="A.1.2" conditions="A1"/>
    <step id="5" from="UE" message="REGISTER" dialog="new" within="reaction" of="4" purpose="1"
          default="A.1.1" conditions="A1" except="Authorization nonce|Authorization response">
      <use block="rejection-of-mac"/>
    </step>
    <step id="6" from="SS" message="401" answers="5" default="A.1.2" conditions="A1"/>
    <step id="7" from="UE" message="REGISTER" when="step:6" match="answers-challenge" default="A.1.1" conditions="A2"/>
    <step id="8" from="SS" message="200" answers="7" default="A.1.3" conditions="A2"/>
  </test>
</rules>
