<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-8.1" spec="TS 34.229-1" title="Initial registration" coverage="partial">
    <limits>A trace does not show the SIM, so the identities are not compared with it. Neither the choice of the integrity algorithm nor its key is judged. A tester runs it twice, once for each algorithm.</limits>
    <purpose id="1">The UE opens the registration with an unprotected REGISTER that offers security associations.</purpose>
    <purpose id="2">It answers the challenge on the temporary associations.</purpose>
    <purpose id="3">It subscribes to the reg event on the new associations, along the Service-Route, and with an identity that is not barred.</purpose>
    <purpose id="4">It answers the NOTIFY.</purpose>
    <premise when="in-eps ?ipsec offers-security@4 network-agrees@6 step:7 step:8 step:10">The UE is on E-UTRAN, and it and the network use IPsec.</premise>
    <reading>The standard sets no deadline for the SUBSCRIBE. It fails only if none comes at all.</reading>

    <run procedure="C.2">
      <change step="4" match="first-registration !has-nonce" purpose="1">
        <header name="Security-Client" field="security agreement" expected="offered in Security-Client" mark="seen"/>
        <unchecked field="identities" expected="those of the ISIM, or else derived from the IMSI" reason="a trace does not show the SIM"/>
      </change>
      <change step="5" stimulus="yes"/>
      <change step="6" unless="has-auts" purpose="2">
        <delay within="reaction" of="5" when="none-comes" mark="seen"/>
        <use block="on-temporary-associations" mark="seen"/>
        <unchecked field="integrity algorithm" expected="the network's first choice among those of the UE, keyed with IK"
                   reason="it needs the keys of the SIM"/>
      </change>
      <change step="7" stimulus="yes"/>
      <change step="8" match="subscribes-to-reg" unless="ends-registration|begins-registration" purpose="3">
        <delay within="reaction" of="7" when="none-comes" mark="seen"/>
        <use block="on-security-associations" mark="seen"/>
        <header name="Request-URI" part="identity" same-as="step 7:P-Associated-URI/identity" field="Request-URI identity" mark="seen"
                expected="one that P-Associated-URI lists, and so is not barred"/>
      </change>
      <change step="10" match="reg-event"/>
      <change step="11" purpose="4"/>
    </run>
  </test>
</rules>
