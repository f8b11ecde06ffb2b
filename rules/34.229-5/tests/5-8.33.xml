<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.33" spec="TS 34.229-5" title="Inviting a user to a video conference with a REFER to the focus" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE calls the conference factory with video, and completes the set-up and any subscription to the conference.</purpose>
    <purpose id="2">When its user invites another, the UE sends the focus a REFER that names the invitee.</purpose>
    <purpose id="3">The UE answers each NOTIFY.</purpose>
    <purpose id="4">When its user leaves the conference, the UE sends a BYE.</purpose>
    <premise when="in-5gs ?video-tag has-evs mentions-preconditions step:2.1">
      The UE is on NR, uses EVS and preconditions, and has the default URI of the conference factory.
    </premise>
    <reading>The subscription is judged if it comes; as in A.25, the UE need not subscribe.</reading>

    <run id="1" procedure="A.25" purpose="1">
      <change step="1" match="has-video creates-conference" premise="to-default-factory" stimulus="yes"/>
      <change step="6" premise="has-resources"/>
      <change step="8" stimulus="yes"/>
      <change step="10" after="8"/>
    </run>
    <run id="2" procedure="A.26" until="2" dialog="any" purpose="2">
      <change step="1" after="1.8" premise="in-conference|to-conference-factory" by-user="yes">
        <header name="Request-URI" part="identity" same-as="step 1.8:Contact/identity" field="Request-URI, the conference"
                expected="the Contact of the focus's 200"/>
        <header name="Refer-To" part="identity" differs-from="step 1.8:Contact/identity" if-present="yes" field="Refer-To URI" expected="the invitee, not the conference"/>
      </change>
    </run>
    <repeat>
      <run id="2" procedure="A.26" from="3" until="4" purpose="3">
        <change step="3" dialog="1" when="step:1"/>
      </run>
    </repeat>
    <run id="3" procedure="A.27" dialog="1.8" purpose="4">
      <change step="1" after="1.8" by-user="yes"/>
      <change step="3" dialog="1.10" when="step:1.10"/>
    </run>
  </test>
</rules>
