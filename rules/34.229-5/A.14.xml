<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.14" spec="TS 34.229-5" title="MT SMS, 5GS" coverage="steps">
    <applies kind="sms" direction="terminating" when="carries-sms ?rp-data" priority="40"
             if-lost="registered-or-ims"/>
    <limits>The steps and the network's MESSAGE follow the text of the standard, but the UE's does not: it fails only on what TS 24.229 asks of every request. Of a body only the message type is read.</limits>
    <remark when="on-other-access">The UE is not on NR. No EPS table for SMS is known, so this 5GS table is used; the default messages are the same.</remark>
    <reading>The delivery report is found by its In-Reply-To. Without one the result is inconclusive.</reading>

    <step id="1" from="SS" message="MESSAGE" default="A.7.1"/>
    <step id="2" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="3" from="UE" message="MESSAGE" default="A.7.2"/>
    <step id="4" from="SS" message="202" answers="3" default="A.3.3"/>
  </procedure>
</rules>
