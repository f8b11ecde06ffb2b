<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <block id="new-associations">
    <group when="ipsec">
      <header name="Security-Client" param="spi-c" differs-from="step 6"/>
      <header name="Security-Client" param="spi-s" differs-from="step 6"/>
      <header name="Security-Client" param="port-c" differs-from="step 6"/>
      <header name="Security-Client" param="port-s" same-as="step 6"/>
    </group>
  </block>

  <test id="1-8.2" spec="TS 34.229-1" title="Re-registration by the UE">
    <purpose id="1">The UE refreshes its registration when half of the granted time has passed, or 600 s before it ends if more than 1200 s were granted.</purpose>
    <premise when="in-eps">The UE is on E-UTRAN.</premise>
    <reading>A tester grants 120 s, 1200 s and 1800 s. Any two times up to 1200 s and a longer one serve, and each deadline follows from its grant.</reading>

    <run procedure="C.2" until="7">
      <change step="4" match="first-registration"/>
      <change step="7" stimulus="yes"><header name="Expiry" min="1" max="1200"/></change>
      <remove step="7" field="Contact expires" reason="the test case grants another time"/>
    </run>
    <step id="9" from="UE" message="REGISTER" dialog="new" match="!expires-now !registers-for-emergency" unless="expires-now"
          within="step 7:Expiry / 2" of="7" tolerance="timer" default="A.1.1" conditions="A2 A17" purpose="1">
      <use block="new-associations"/>
    </step>
    <step id="10" from="SS" message="200" answers="9" stimulus="yes"><header name="Expiry" min="1" max="1200"/></step>
    <step id="11" from="UE" message="REGISTER" dialog="new" match="!expires-now !registers-for-emergency" unless="expires-now"
          within="step 10:Expiry / 2" of="10" tolerance="timer" default="A.1.1" conditions="A2 A17" purpose="1">
      <use block="new-associations"/>
    </step>
    <step id="12" from="SS" message="200" answers="11" stimulus="yes"><header name="Expiry" min="1201"/></step>
    <step id="13" from="UE" message="REGISTER" dialog="new" match="!expires-now !registers-for-emergency" unless="expires-now"
          within="step 12:Expiry - 600s" of="12" tolerance="timer" default="A.1.1" conditions="A2 A17" purpose="1">
      <use block="new-associations"/>
    </step>
    <step id="14" from="SS" message="200" answers="13"/>
  </test>
</rules>
