<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.8u" spec="TS 34.229-1" title="MO hold or resume by UPDATE, EPS" coverage="steps" source="TS 34.229-1 C.8">
    <applies kind="hold" direction="originating" when="!is-invite puts-on-hold|resumes ims" priority="40"
             if-lost="answers-new-offer ims"/>
    <limits>Only the steps are known, from test case 15.11; the default messages are taken from related clauses. The offer fails only on what RFC 3264 and RFC 4566 ask.</limits>
    <remark when="on-nr">The UE is on NR, but no 5GS table fits, so this EPS table is used.</remark>
    <reading>A hold or resume is an offer that changes whether its sender takes audio. A session refresh is neither.</reading>
    <reading>C.8u is no clause of the standard: it is C.8 with an UPDATE, which has no steps 2 and 4.</reading>

    <step id="1" from="UE" message="UPDATE" default="A.2.5" conditions="A1"><use block="ue-hold-offer" mark="inferred"/></step>
    <step id="3" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10"><sdp/></step>
  </procedure>
</rules>
