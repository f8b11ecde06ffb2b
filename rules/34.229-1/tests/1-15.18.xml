<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.18" spec="TS 34.229-1" title="Inviting a user to a conference with a REFER to that user" coverage="partial"
        refusal="refuses-valid-request">
    <limits>The tables of REFER and NOTIFY were not available.</limits>
    <purpose id="1">The UE sends the invitee a REFER, outside any dialog, that refers to the conference's final URI.</purpose>
    <purpose id="2">It answers each NOTIFY.</purpose>
    <premise when="in-eps initial refers-to-conference step:P.8">The UE is on E-UTRAN, and invites by a REFER to the invitee.</premise>

    <run id="P" procedure="C.10">
      <change step="2" match="voice-call creates-conference"/>
      <change step="10" after="8"/>
    </run>
    <step id="1" from="UE" message="REFER" dialog="any" after="P.8" during="P.2" stimulus="yes" by-user="yes" default="A.2.10" purpose="1">
      <header name="Request-URI" part="identity" differs-from="step P.8:Contact/identity" field="Request-URI, the invitee"
              expected="the invitee, and not the conference"/>
      <header name="To" part="identity" same-as="this:Request-URI/identity" field="To URI" expected="the invitee, as in the Request-URI"/>
      <header name="To" param="tag" absent="yes" when="!initial"/>
      <header name="Call-ID" differs-from="step P.8" expected="another than the conference's"/>
      <header name="Refer-To" part="identity" same-as="step P.8:Contact/identity" field="Refer-To URI" expected="the conference's final URI"/>
      <use block="on-security-associations"/>
    </step>
    <step id="2" from="SS" message="202" answers="1" default="A.3.3"/>
    <step id="3" from="SS" message="NOTIFY" dialog="1" match="refer-event" default="A.2.11"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
    <step id="5" from="SS" message="NOTIFY" dialog="1" match="refer-event" default="A.2.11"/>
    <step id="6" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
    <step id="7" from="SS" message="NOTIFY" dialog="P.10" when="step:P.10" optional="yes" match="conference-event" default="A.5.3"/>
    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11" purpose="2"/>
  </test>

  <condition name="refers-to-conference" text="Refer-To names a conference">
    <header name="Refer-To" part="host" like="conf-factory.*"/>
  </condition>
</rules>
