<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.8" spec="TS 34.229-5" title="MT release, 5GS" coverage="steps" mark="inferred">
    <applies kind="release" direction="terminating" when="on-nr" priority="45"/>
    <limits>These rules were written without the text of this clause. It has two steps; they and their default messages are taken from C.33.</limits>

    <step id="1" from="SS" message="BYE" default="A.2.8" conditions="A3"/>
    <step id="2" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11 A22"/>
  </procedure>
</rules>
