<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.7" spec="TS 34.229-5" title="MO release, 5GS" coverage="steps" mark="inferred">
    <applies kind="release" direction="originating" when="on-nr" priority="45"/>
    <limits>These rules were written without the text of this clause. Its steps and default messages are taken from C.32.</limits>
    <reading>A Security-Verify that differs from the registration is a note, because a new authentication during the call changes it.</reading>

    <step id="1" from="UE" message="BYE" default="A.2.8" conditions="A1 A8"/>
    <step id="2" from="SS" message="200" answers="1" default="A.3.1" conditions="A10"/>
  </procedure>
</rules>
