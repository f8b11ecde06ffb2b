<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.34" spec="TS 34.229-5" title="Three-way voice call" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE holds its call with A.</purpose>
    <purpose id="2">The UE calls B.</purpose>
    <purpose id="3">The UE holds its call with B.</purpose>
    <purpose id="4">The UE calls the conference factory, and completes the set-up and any subscription to the conference.</purpose>
    <purpose id="5">The UE sends the focus a REFER that replaces one of the two calls.</purpose>
    <purpose id="6">The UE answers each NOTIFY about that.</purpose>
    <purpose id="7">The UE sends the focus a REFER that replaces the other call.</purpose>
    <limits>Its purposes after the seventh were not available, and are not judged.</limits>
    <premise when="in-5gs step:2.1 step:4.1 step:6.1">The UE is on NR and has the default URI of the conference factory, and its user joins two calls.</premise>
    <reading>The procedure for a voice conference was not available. It is taken as A.4.1, with the factory and the subscription of A.25. Either party may be referred first.</reading>
    <reading>The subscription is judged if it comes; as in A.25, the UE need not subscribe.</reading>

    <run id="1" procedure="A.4.1"><change step="1" match="voice-call !creates-conference"/></run>
    <either>
      <run id="2" procedure="C.8" purpose="1"><change step="1" match="puts-on-hold" by-user="yes"/></run>
      <run id="2" procedure="C.8u" purpose="1"><change step="1" match="confirmed puts-on-hold" by-user="yes"/></run>
    </either>
    <run id="3" procedure="A.4.1" dialog="new" during="1.1" purpose="2">
      <change step="1" match="voice-call !creates-conference" by-user="yes"/>
    </run>
    <either>
      <run id="4" procedure="C.8" purpose="3"><change step="1" match="puts-on-hold" by-user="yes"/></run>
      <run id="4" procedure="C.8u" purpose="3"><change step="1" match="confirmed puts-on-hold" by-user="yes"/></run>
    </either>
    <run id="5" procedure="A.4.1" dialog="new" during="3.1" purpose="4">
      <change step="1" match="voice-call creates-conference" premise="to-default-factory" stimulus="yes"><use block="to-default-factory"/></change>
      <change step="6" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
      <change step="8" optional="yes"/>
      <change step="11" stimulus="yes"/>
      <insert after="12">
        <step id="13" from="UE" message="SUBSCRIBE" after="11" optional="yes" match="conference-event !expires-now" default="A.5.1">
          <header name="Request-URI" part="identity" same-as="step 11:Contact/identity" field="Request-URI, the conference"
                  expected="the Contact of the focus's 200"/>
        </step>
        <step id="14" from="SS" message="200" answers="13"/>
        <step id="15" from="SS" message="NOTIFY" when="step:13" match="conference-event" default="A.5.3"/>
        <step id="16" from="UE" message="200" answers="15" default="A.3.1" conditions="A5 A8 A11 A22"/>
      </insert>
    </run>
    <run id="6" procedure="A.26" until="2" dialog="any" purpose="5">
      <change step="1" after="5.11" premise="in-conference|to-conference-factory refers-with-replaces" by-user="yes">
        <header name="Request-URI" part="identity" same-as="step 5.11:Contact/identity" field="Request-URI, the conference"
                expected="the Contact of the focus's 200"/>
        <any field="Refer-To Replaces" expected="the Call-ID of the call with A or B">
          <header name="Refer-To" part="replaces" same-as="step 1.1:Call-ID"/>
          <header name="Refer-To" part="replaces" same-as="step 3.1:Call-ID"/>
        </any>
      </change>
    </run>
    <repeat>
      <run id="6" procedure="A.26" from="3" until="4" purpose="6">
        <change step="3" dialog="1" when="step:1"/>
      </run>
    </repeat>
    <run id="7" procedure="A.26" until="2" dialog="any" purpose="7">
      <change step="1" after="5.11" premise="in-conference|to-conference-factory refers-with-replaces" by-user="yes">
        <header name="Request-URI" part="identity" same-as="step 5.11:Contact/identity" field="Request-URI, the conference"
                expected="the Contact of the focus's 200"/>
        <any field="Refer-To Replaces" expected="the Call-ID of the call with A or B">
          <header name="Refer-To" part="replaces" same-as="step 1.1:Call-ID"/>
          <header name="Refer-To" part="replaces" same-as="step 3.1:Call-ID"/>
        </any>
        <header name="Refer-To" part="replaces" differs-from="step 6.1" if-present="yes" field="Refer-To, the other call" expected="another call than in the first REFER"/>
      </change>
    </run>
  </test>
</rules>
