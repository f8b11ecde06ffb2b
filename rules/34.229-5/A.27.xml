<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.27" spec="TS 34.229-5" title="Leaving a conference, 5GS" coverage="partial" replaces="A.7">
    <applies kind="release" direction="originating" when="in-conference on-nr" priority="50"/>
    <limits>The steps follow the text of the standard. The table of the NOTIFY was not available.</limits>
    <reading>The conference's URI is the Contact of the focus, and so the target of the dialog. Steps 3 and 4 are due only after a subscription, and are judged only in a test case.</reading>

    <step id="1" from="UE" message="BYE" default="A.2.8" conditions="A1 A8"/>
    <step id="2" from="SS" message="200" answers="1" default="A.3.1" conditions="A10 A22"/>
    <step id="3" from="SS" message="NOTIFY" optional="yes" match="conference-event" default="A.5.3"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A8 A11 A22"/>
  </procedure>
</rules>
