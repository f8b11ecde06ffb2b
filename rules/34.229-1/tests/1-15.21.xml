<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.21" spec="TS 34.229-1" title="Joining a conference on invitation" coverage="partial">
    <limits>The tables of REFER, SUBSCRIBE and NOTIFY were not available.</limits>
    <purpose id="1">When its user accepts a REFER to a conference, the UE calls the URI of Refer-To, with the REFER's Referred-By.</purpose>
    <purpose id="2">It acknowledges the 183, and reports its resources in the PRACK or an UPDATE.</purpose>
    <premise when="in-eps ?preconditions step:2 step:5 mentions-preconditions@3 answered-by-focus@3 !to-default-factory@3 step:7">
      The UE is on E-UTRAN and uses preconditions. Its user accepts the invitation.
    </premise>
    <reading>The table lets the PRACK say only that resources are ready, yet has an UPDATE for when it does not; both pass.</reading>
    <reading>The messages of step 13 and their responses, which come in any order, are steps 13 to 17 here.</reading>

    <step id="1" from="SS" message="REFER" stimulus="yes"><header name="Refer-To"/></step>
    <step id="2" from="UE" message="202" answers="1" default="A.3.3"/>
    <step id="3" from="UE" message="INVITE" dialog="new" match="!emergency" by-user="yes" default="A.2.1" conditions="A3 A4" purpose="1">
      <delay within="reaction" of="1" when="step:2 none-comes"/>
      <header name="Request-URI" part="identity" same-as="step 1:Refer-To/identity" field="Request-URI, the conference"
              expected="the URI of the REFER's Refer-To"/>
      <header name="Referred-By" part="identity" same-as="step 1" expected="as in the REFER"/>
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio">
          <proto equals="RTP/AVP"/>
          <use block="bandwidths"/>
          <codec name="AMR-WB" rate="16000">
            <use block="mono"/>
            <param name="mode-change-capability" equals="2"/>
            <use block="max-red"/>
          </codec>
          <codec name="telephone-event" rate="16000"><fmtp/></codec>
          <use block="packet-times"/>
          <use block="first-offer-qos"/>
        </media>
      </sdp>
      <use block="on-security-associations"/>
    </step>
    <step id="4" from="SS" message="100" answers="3" default="A.2.2" conditions="A1"/>
    <step id="5" from="UE" message="NOTIFY" dialog="1" after="1" match="refer-event !ends-refer" default="A.2.13"/>
    <step id="6" from="SS" message="200" answers="5"/>
    <step id="7" from="SS" message="183" answers="3" dialog="3" reliable="yes" default="A.2.3" conditions="A1">
      <header name="Require" contains="precondition"/>
      <sdp><media type="audio"><use block="ss-answer-qos"/></media></sdp>
    </step>
    <step id="8" from="UE" message="PRACK" acknowledges="7" default="A.2.4" conditions="A1" purpose="2">
      <use block="second-offer-to-focus" when="has-sdp !lacks-resources"/>
      <use block="on-security-associations"/>
    </step>
    <step id="9" from="SS" message="200" answers="8" default="A.3.1" conditions="A10"/>
    <step id="10" from="UE" message="UPDATE" dialog="7" after="7" when="!step:8|!has-sdp@8|lacks-resources@8" cause="step:7 asks-confirmation@7"
          optional="has-resources@3" default="A.2.5" conditions="A1" purpose="2">
      <use block="second-offer-to-focus"/>
      <use block="on-security-associations"/>
    </step>
    <step id="11" from="SS" message="200" answers="10" default="A.3.1" conditions="A1 A10"/>
    <step id="12" from="SS" message="200" answers="3" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="13" from="UE" message="ACK" acknowledges="12" default="A.2.7" conditions="A1 A3"/>
    <step id="13A" from="UE" message="NOTIFY" dialog="1" after="1" match="refer-event ends-refer" default="A.2.13">
      <header name="Subscription-State" param="reason" equals="noresource"/>
      <header name="Subscription-State" param="expires" absent="yes"/>
    </step>
    <step id="14" from="SS" message="200" answers="13A"/>
    <step id="13B" from="UE" message="SUBSCRIBE" dialog="any" after="3" optional="yes" match="conference-event !expires-now" default="A.5.1"/>
    <step id="15" from="SS" message="200" answers="13B"/>
    <step id="16" from="SS" message="NOTIFY" after="13B" when="step:13B" match="conference-event" default="A.5.3"/>
    <step id="17" from="UE" message="200" answers="16" default="A.3.1" conditions="A5 A8 A11"/>
    <step id="18" from="SS" message="BYE" dialog="12" after="12" default="A.2.8" conditions="A3"/>
    <step id="19" from="UE" message="200" answers="18" default="A.3.1" conditions="A5 A8 A11"/>
    <step id="20" from="SS" message="NOTIFY" dialog="13B" when="step:13B" optional="yes" match="conference-event" default="A.5.3"/>
    <step id="21" from="UE" message="200" answers="20" default="A.3.1" conditions="A5 A8 A11"/>
  </test>

  <message id="A.2.13" title="NOTIFY from the UE about a REFER" source="TS 34.229-1 A.2.13" mark="recalled">
    <use block="request-in-dialog"/>
    <header name="Content-Type" equals="message/sipfrag" also="RFC 3515 2.4.5"/>
  </message>

  <block id="second-offer-to-focus">
    <holds condition="lists-precondition" cause="requires-precondition@peer-sdp" field="Supported" expected="contains precondition, here or in Require"/>
    <sdp><use block="second-amr-offer"/></sdp>
  </block>
</rules>
