<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.31" spec="TS 34.229-5" title="Creating and leaving a conference" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE calls the conference factory, and completes the set-up and any subscription to the conference.</purpose>
    <purpose id="2">When its user leaves the conference, the UE sends a BYE, and answers any NOTIFY.</purpose>
    <premise when="in-5gs">The UE is on NR, and has the default URI of the conference factory.</premise>
    <reading>The procedure for a voice conference was not available. It is taken as A.25 with the offers of A.4.1.</reading>
    <reading>The subscription is judged if it comes; as in A.25, the UE need not subscribe.</reading>

    <run id="1" procedure="A.4.1" until="7" purpose="1">
      <change step="1" match="voice-call creates-conference" premise="to-default-factory" stimulus="yes"><use block="to-default-factory"/></change>
      <change step="6" premise="has-resources"><use block="reports-resources" cause="has-qos@3"/></change>
    </run>
    <run id="1" procedure="A.25" from="8" purpose="1">
      <change step="8" stimulus="yes"/>
      <change step="10" after="8"/>
    </run>
    <run id="2" procedure="A.27" dialog="1.8" purpose="2">
      <change step="1" after="1.8" by-user="yes"/>
      <change step="3" dialog="1.10" when="step:1.10"/>
    </run>
  </test>
</rules>
