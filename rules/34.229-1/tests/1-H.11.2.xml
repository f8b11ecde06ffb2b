<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-H.11.2" spec="TS 34.229-1" title="Re-authentication by the network, fixed access" coverage="steps">
    <limits>Only the steps are known. The rows of the default REGISTER that are for SIP digest alone are not judged.</limits>
    <purpose id="1">The UE answers a NOTIFY that cuts its registration to 60 s, and refreshes it 30 s before that ends.</purpose>
    <purpose id="2">It answers the challenge to that refresh.</purpose>
    <premise>The UE is on fixed broadband, and the NOTIFY is about its own contact.</premise>
    <reading>As in 8.2, the time of the refresh is a deadline; an earlier one passes.</reading>

    <step id="1" from="SS" message="NOTIFY" dialog="any" match="reg-event shortens-to-a-minute" stimulus="yes"/>
    <step id="2" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11" purpose="1"/>
    <step id="3" from="UE" message="REGISTER" dialog="new" match="!expires-now !registers-for-emergency" unless="ends-registration"
          within="30s" of="1" tolerance="timer" default="A.1.1" conditions="A2 A17" purpose="1"/>
    <step id="4" from="SS" message="401" answers="3" stimulus="yes" default="A.1.2" conditions="A1"/>
    <step id="5" from="UE" message="REGISTER" dialog="new" match="!expires-now !registers-for-emergency" unless="has-auts"
          default="A.1.1" conditions="A2 A17" purpose="2">
      <delay within="reaction" of="4" when="none-comes"/>
    </step>
    <step id="6" from="SS" message="200" answers="5" default="A.1.3" conditions="A2"/>
  </test>
</rules>
