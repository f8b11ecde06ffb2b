<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.19" spec="TS 34.229-1" title="Inviting a user to a conference, EPS" coverage="steps">
    <applies kind="refer" direction="originating" when="in-conference !on-nr ims" priority="40"/>
    <limits>These rules were written without the text of this clause. Its steps are those of A.26, with the numbers that test case 15.19 gives them. The tables of REFER and NOTIFY were not available.</limits>

    <action id="1">The user invites another.</action>
    <step id="2" from="UE" message="REFER" default="A.2.10"/>
    <step id="3" from="SS" message="202" answers="2" default="A.3.3"/>
    <step id="4" from="SS" message="NOTIFY" match="refer-event" default="A.2.11"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A5 A8 A11"/>
    <step id="6" from="SS" message="NOTIFY" match="refer-event" optional="yes" default="A.2.11"/>
    <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A5 A8 A11"/>
    <step id="8" from="SS" message="NOTIFY" match="conference-event" optional="yes" default="A.5.3"/>
    <step id="9" from="UE" message="200" answers="8" default="A.3.1" conditions="A5 A8 A11"/>
  </procedure>
</rules>
