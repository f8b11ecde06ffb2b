<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.32" spec="TS 34.229-1" title="MO release, EPS" coverage="complete">
    <applies kind="release" direction="originating" when="ims" priority="40"/>
    <reading>A Security-Verify that differs from the registration is a note, because a new authentication during the call changes it.</reading>
    <reading>Steps 4 and 5 release the bearer, which SIP does not show.</reading>

    <action id="1">The user ends the call.</action>
    <step id="2" from="UE" message="BYE" default="A.2.8" conditions="A1"/>
    <step id="3" from="SS" message="200" answers="2" default="A.3.1" conditions="A10"/>
  </procedure>
</rules>
