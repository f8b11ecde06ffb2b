<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.31" spec="TS 34.229-5" title="Creating and leaving a conference" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE calls the conference factory, and completes the set-up and any subscription to the conference.</purpose>
    <purpose id="2">When its user leaves the conference, the UE sends a BYE, and answers any NOTIFY.</purpose>
    <premise when="in-5gs">The UE is on NR, and has the default URI of the conference factory.</premise>
    <reading>The procedure for a voice conference was not available. It is taken as A.4.1, with the factory and the subscription of A.25.</reading>
    <reading>The subscription is judged if it comes; as in A.25, the UE need not subscribe.</reading>

    <run id="1" procedure="A.4.1" purpose="1">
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
    <run id="2" procedure="A.27" dialog="1.11" purpose="2">
      <change step="1" after="1.11" by-user="yes"/>
      <change step="3" dialog="1.13" when="step:1.13"/>
    </run>
  </test>
</rules>
