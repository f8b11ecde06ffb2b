<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.25" extends="A.15.1" spec="TS 34.229-5" title="Video conference creation, 5GS" coverage="partial" replaces="A.15.1">
    <applies direction="originating" when="has-video on-nr has-evs mentions-preconditions !?not-to-default-factory" priority="55"/>
    <limits>The steps and the factory's URI follow the text of the standard. The SDP is compared with A.15.1. The tables of SUBSCRIBE and NOTIFY were not available.</limits>
    <reading>Steps 6 and 7 fall away when the PRACK carries the second offer. A subscription under a Call-ID of its own is judged only in a test case.</reading>

    <change step="1"><use block="to-default-factory"/></change>
    <change step="4"><sdp if-present="yes" mark="inferred"><use block="base-second-offer"/><use block="base-video"/></sdp></change>
    <change step="6" when="!step:4|!has-sdp@4"/>
    <remove step="8"/>
    <remove step="9"/>
    <remove step="10"/>
    <remove step="11"/>
    <remove step="12"/>

    <step id="8" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10 A19">
      <header name="Contact" param="isfocus"/>
    </step>
    <step id="9" from="UE" message="ACK" acknowledges="8" default="A.2.7" conditions="A1 A3"/>
    <step id="10" from="UE" message="SUBSCRIBE" optional="yes" match="conference-event !expires-now" default="A.5.1">
      <header name="Request-URI" part="identity" same-as="step 8:Contact/identity" field="Request-URI, the conference"
              expected="the Contact of the focus's 200"/>
    </step>
    <step id="11" from="SS" message="200" answers="10"/>
    <step id="12" from="SS" message="NOTIFY" when="step:10" match="conference-event" default="A.5.3"/>
    <step id="13" from="UE" message="200" answers="12" default="A.3.1" conditions="A5 A8 A11 A22"/>
  </procedure>

  <condition name="not-to-default-factory" text="the request goes elsewhere than to the default conference factory" when="!to-default-factory"/>
</rules>
