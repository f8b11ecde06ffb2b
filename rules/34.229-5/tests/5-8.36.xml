<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.36" spec="TS 34.229-5" title="Consultative call transfer" coverage="purposes" refusal="refuses-valid-request">
    <purpose id="1">The UE holds A, calls B, holds B, and sends A a REFER to B that replaces its own call with B.</purpose>
    <purpose id="2">The UE answers the first NOTIFY about the transfer.</purpose>
    <purpose id="3">The UE answers A's hold.</purpose>
    <purpose id="4">The UE answers B's BYE.</purpose>
    <purpose id="5">The UE answers the NOTIFY that ends the transfer.</purpose>
    <premise when="in-5gs step:2.1 step:3.1 step:4.1 refers-with-replaces">The UE is on NR, and its user transfers a held call to another.</premise>

    <run id="1" procedure="A.4.1"><change step="1" match="voice-call"/></run>
    <either>
      <run id="2" procedure="C.8" purpose="1"><change step="1" match="puts-on-hold" by-user="yes"/></run>
      <run id="2" procedure="C.8u" purpose="1"><change step="1" match="confirmed puts-on-hold" by-user="yes"/></run>
    </either>
    <run id="3" procedure="A.4.1" dialog="new" during="1.1" purpose="1"><change step="1" match="voice-call" by-user="yes"/></run>
    <either>
      <run id="4" procedure="C.8" purpose="1"><change step="1" match="puts-on-hold" by-user="yes"/></run>
      <run id="4" procedure="C.8u" purpose="1"><change step="1" match="confirmed puts-on-hold" by-user="yes"/></run>
    </either>
    <step id="5" from="UE" message="REFER" dialog="1.11" stimulus="yes" by-user="yes" default="A.2.10" purpose="1">
      <header name="Refer-To" part="replaces" same-as="step 3.1:Call-ID" expected="the Call-ID of the call with B" also="RFC 5589 7"/>
    </step>
    <step id="6" from="SS" message="202" answers="5"/>
    <step id="7" from="SS" message="NOTIFY" match="!ends-refer"/>
    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11 A22" purpose="2"/>
    <any-order>
      <run id="9" procedure="A.18" dialog="1.11" purpose="3"><change step="2" purpose="none"/></run>
      <step id="10" from="SS" message="BYE" dialog="3.11" default="A.2.8" conditions="A3"/>
      <step id="11" from="UE" message="200" answers="10" default="A.3.1" conditions="A5 A8 A11 A22" purpose="4"/>
      <step id="12" from="SS" message="NOTIFY" dialog="1.11" match="ends-refer"/>
      <step id="13" from="UE" message="200" answers="12" default="A.3.1" conditions="A5 A8 A11 A22" purpose="5"/>
    </any-order>
    <step id="14" from="UE" message="BYE" dialog="1.11" optional="yes" default="A.2.8" conditions="A1 A8"/>
    <step id="15" from="SS" message="200" answers="14"/>
  </test>

  <condition name="refers-with-replaces" text="Refer-To names a call to replace">
    <header name="Refer-To" part="replaces"/>
  </condition>
  <condition name="ends-refer" text="the subscription is terminated">
    <header name="Subscription-State" part="token" equals="terminated"/>
  </condition>
</rules>
