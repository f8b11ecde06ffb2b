<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.10" extends="C.21" spec="TS 34.229-1" title="Conference creation, EPS" coverage="partial" replaces="C.21">
    <applies direction="originating" when="!?not-to-default-factory !has-video !has-evs has-amr mentions-preconditions ims" priority="45"/>
    <limits>The steps follow the text of the standard. The offers are compared with C.21. The tables of SUBSCRIBE and NOTIFY were not available.</limits>
    <reading>Step 7A is step 8 of C.21. A subscription under a Call-ID of its own is judged only in a test case.</reading>

    <remove step="8"/>
    <remove step="9"/>
    <remove step="10"/>
    <remove step="11"/>
    <remove step="12"/>
    <remove step="13"/>

    <step id="7A" from="SS" message="200" answers="7" default="A.3.1" conditions="A1 A10"><use block="ss-second-answer"/></step>
    <step id="8" from="SS" message="200" answers="2" default="A.3.1" conditions="A1 A10 A19">
      <header name="Contact" param="isfocus"/>
    </step>
    <step id="9" from="UE" message="ACK" acknowledges="8" default="A.2.7" conditions="A1 A3"/>
    <step id="10" from="UE" message="SUBSCRIBE" optional="yes" match="conference-event !expires-now" default="A.5.1">
      <header name="Request-URI" part="identity" same-as="step 8:Contact/identity" field="Request-URI, the conference"
              expected="the Contact of the focus's 200" also="TS 24.147 5.3.1.2"/>
    </step>
    <step id="11" from="SS" message="200" answers="10"/>
    <step id="12" from="SS" message="NOTIFY" when="step:10" match="conference-event" default="A.5.3"/>
    <step id="13" from="UE" message="200" answers="12" default="A.3.1" conditions="A5 A8 A11"/>
  </procedure>
</rules>
