<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.26" spec="TS 34.229-5" title="Inviting a user to a video conference, 5GS" coverage="steps">
    <applies kind="refer" direction="originating" when="in-conference on-nr has-video@invite" priority="45"/>
    <limits>The steps follow the text of the standard. The tables of REFER and NOTIFY were not available. Whether Refer-To must replace a call is judged only in a test case.</limits>

    <step id="1" from="UE" message="REFER" default="A.2.10"/>
    <step id="2" from="SS" message="202" answers="1" default="A.3.3"/>
    <step id="3" from="SS" message="NOTIFY" match="refer-event" default="A.2.11"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="5" from="SS" message="NOTIFY" match="refer-event" optional="yes" default="A.2.11"/>
    <step id="6" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="7" from="SS" message="NOTIFY" match="conference-event" optional="yes" default="A.5.3"/>
    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11 A22"/>
  </procedure>
</rules>
