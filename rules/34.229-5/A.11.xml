<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.11" spec="TS 34.229-5" title="De-registration, 5GS" coverage="partial">
    <applies kind="deregistration" direction="originating" when="on-nr ims !has-auts" priority="45"/>
    <limits>The steps follow the text of the standard; the expiry of 0 and the conditions of the REGISTER are not confirmed by it. Only the subscription to the reg event is followed.</limits>
    <reading>If the network challenges it, the last REGISTER is step 1. Its Contact may be *, so feature tags are not asked for.</reading>

    <step id="0A" from="UE" message="SUBSCRIBE" optional="yes" match="!initial expires-now" default="A.1.4" conditions="END"/>
    <step id="0B" from="SS" message="200" answers="0A" optional="yes"><use block="response"/></step>
    <step id="0C" from="SS" message="NOTIFY" optional="yes" when="step:0A"><use block="start-line"/></step>
    <step id="0D" from="UE" message="200" answers="0C" optional="yes" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="1" from="UE" message="REGISTER" default="A.1.1" conditions="A17 END"/>
    <step id="2" from="SS" message="200" answers="1" default="A.1.3"/>
  </procedure>
</rules>
