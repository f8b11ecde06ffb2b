<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="C.33" spec="TS 34.229-1" title="MT release, EPS" coverage="complete">
    <applies kind="release" direction="terminating" when="ims" priority="40"/>
    <reading>Steps 3 and 4 release the bearer, which SIP does not show.</reading>

    <step id="1" from="SS" message="BYE" default="A.2.8" conditions="A3"/>
    <step id="2" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11"/>
  </procedure>
</rules>
