<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.9" spec="TS 34.229-1" title="MT hold or resume, EPS" coverage="partial">
    <applies kind="hold" direction="terminating" when="is-invite puts-on-hold|resumes ims" priority="40"
             if-lost="answers-new-offer ims"/>
    <limits>The steps and the offer follow the text of the standard. The UE's answer fails only on what RFC 3264 and RFC 4566 ask.</limits>
    <reading>A hold or resume is an offer that changes whether its sender takes audio. A session refresh is neither.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A5"><use block="ss-hold-offer"/></step>
    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>
    <step id="3" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11"><use block="ue-hold-answer" mark="inferred"/></step>
    <step id="4" from="SS" message="ACK" acknowledges="3" default="A.2.7" conditions="A2 A3"/>
  </procedure>
</rules>
