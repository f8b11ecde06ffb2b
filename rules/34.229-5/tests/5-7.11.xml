<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.11" spec="TS 34.229-5" title="MT voice call that requires preconditions, UE without them" coverage="purposes">
    <purpose id="1">A UE without preconditions refuses an INVITE that requires them with 420.</purpose>
    <premise when="in-5gs !preconditions">The UE is on NR, and has preconditions switched off.</premise>

    <step id="1" from="SS" message="INVITE" match="!has-video" stimulus="yes" default="A.2.9" conditions="A1 A3 A4">
      <header name="Require" contains="precondition"/>
    </step>
    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>
    <step id="3" from="UE" message="420" answers="1" by-user="yes" default="error-response" purpose="1">
      <header name="Unsupported" contains="precondition" also="RFC 3261 8.2.2.3"/>
    </step>
    <step id="4" from="SS" message="ACK" acknowledges="3" default="A.2.7"/>
  </test>
</rules>
