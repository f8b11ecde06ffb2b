<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.19" spec="TS 34.229-1" title="Inviting a user to a conference with a REFER to the focus" coverage="partial"
        refusal="refuses-valid-request">
    <limits>The steps of C.19 are taken from A.26. The tables of REFER and NOTIFY were not available.</limits>
    <purpose id="1">The UE sends the focus a REFER that refers to the invitee.</purpose>
    <purpose id="2">It answers each NOTIFY.</purpose>
    <premise when="in-eps in-conference|to-conference-factory step:P.8">The UE is on E-UTRAN, and invites by a REFER to the focus.</premise>
    <reading>Leaving the conference, in steps 10 to 13, is shown and does not decide; it is the purpose of 15.17.</reading>

    <run id="P" procedure="C.10">
      <change step="2" match="voice-call creates-conference"/>
      <change step="10" after="8"/>
    </run>
    <run procedure="C.19" purpose="2">
      <change step="2" dialog="any" after="P.8" during="P.2" stimulus="yes" by-user="yes" purpose="1">
        <header name="Request-URI" part="identity" same-as="step P.8:Contact/identity" field="Request-URI, the conference"
                expected="the conference's final URI"/>
        <header name="Refer-To" part="identity" differs-from="step P.8:Contact/identity" field="Refer-To URI"
                expected="the invitee, and not the conference"/>
        <use block="on-security-associations"/>
      </change>
      <change step="4" dialog="2"/>
      <change step="6" dialog="2"/>
      <change step="8" dialog="P.10" when="step:P.10"/>
    </run>
    <step id="10" from="UE" message="BYE" dialog="P.8" by-user="yes" default="A.2.8" conditions="A1"/>
    <step id="11" from="SS" message="200" answers="10" default="A.3.1" conditions="A10"/>
    <step id="12" from="SS" message="NOTIFY" dialog="P.10" when="step:P.10" optional="yes" match="conference-event" default="A.5.3"/>
    <step id="13" from="UE" message="200" answers="12" default="A.3.1" conditions="A5 A8 A11"/>
  </test>
</rules>
