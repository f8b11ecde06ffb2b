<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.13" spec="TS 34.229-5" title="MO SMS, 5GS" coverage="steps">
    <applies kind="sms" direction="originating" when="carries-sms ?rp-data" priority="40"
             if-lost="registered-or-ims"/>
    <limits>The steps follow the text of the standard, but the default messages for MESSAGE do not: the UE fails only on what TS 24.229 asks of every request. Of a body only the message type is read.</limits>
    <remark when="on-other-access">The UE is not on NR. No EPS table for SMS is known, so this 5GS table is used; the default messages are the same.</remark>
    <reading>Nothing in SIP ties the status report of steps 5 to 8 to its SMS. It has the form of A.14, and gets a result of its own there.</reading>

    <step id="1" from="UE" message="MESSAGE" default="A.7.3"/>
    <step id="2" from="SS" message="202" answers="1" default="A.3.3"/>
    <step id="3" from="SS" message="MESSAGE" default="A.7.4"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <action id="5-8">The network sends a status report, and the UE acknowledges it; see A.14.</action>
  </procedure>
</rules>
