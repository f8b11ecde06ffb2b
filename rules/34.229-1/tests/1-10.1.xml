<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-10.1" spec="TS 34.229-1" title="SUBSCRIBE, 503 Service Unavailable">
    <purpose id="1">After a 503 with Retry-After, the UE does not subscribe to the reg event again before that time is over.</purpose>
    <purpose id="2">Then it subscribes under a new Call-ID.</purpose>
    <premise when="in-eps">The UE is on E-UTRAN.</premise>
    <reading>The standard sets no deadline for step 4. It fails only if no SUBSCRIBE comes at all.</reading>

    <step id="1" from="UE" message="SUBSCRIBE" match="subscribes-to-reg" default="A.1.4" conditions="A1"/>
    <step id="2" from="SS" message="503" answers="1" stimulus="yes"><header name="Retry-After"/></step>
    <never id="3" from="UE" message="SUBSCRIBE" dialog="new" match="subscribes-to-reg" for="step 2:Retry-After" of="2"
           tolerance="timer" purpose="1"/>
    <step id="4" from="UE" message="SUBSCRIBE" dialog="new" match="subscribes-to-reg" unless="ends-registration|begins-registration"
          default="A.1.4" conditions="A1" purpose="2">
      <delay within="step 2:Retry-After" of="2" tolerance="reaction" when="none-comes"/>
      <header name="Call-ID" differs-from="step 1"/>
    </step>
    <step id="5" from="SS" message="200" answers="4" default="A.1.5"/>
    <step id="6" from="SS" message="NOTIFY" dialog="4" when="step:5" match="reg-event" default="A.1.6"/>
    <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A5 A8 A11"/>
  </test>
</rules>
