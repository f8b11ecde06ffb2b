<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-9.1" spec="TS 34.229-5" title="MO SMS" coverage="purposes">
    <limits>Of a body only the message types are read, and the address of the service centre is not compared with the SIM.</limits>
    <purpose id="1">The UE sends the SMS to its service centre in a MESSAGE.</purpose>
    <purpose id="2">It answers the submit report.</purpose>
    <purpose id="3">It answers the status report, and acknowledges it in a MESSAGE of its own.</purpose>
    <premise when="in-5gs carries-sms rp-data step:3 status-report@5">The UE is on NR, and the next SMS that it gets is the status report of its own.</premise>
    <reading>The steps are those of A.13. The standard sets no deadline for step 7; it fails only if no MESSAGE comes at all.</reading>

    <run procedure="A.13" until="2">
      <change step="1" match="!is-sms-report" purpose="1">
        <header name="Content-Type" equals="application/vnd.3gpp.sms"/>
        <header name="Message-body" part="first-byte" equals="0" field="RP message type" expected="0, RP-DATA"/>
        <header name="Request-URI" part="scheme" one-of="sip|sips|tel"/>
        <unchecked field="service centre" expected="the one that the UE is set to" reason="a trace does not show the SIM"/>
      </change>
    </run>
    <step id="3" from="SS" message="MESSAGE" match="has-sms-body ?rp-ack !carries-sms|rp-ack" default="A.7.4"/>
    <step id="4" from="UE" message="200" answers="3" default="A.3.1" conditions="A5 A8 A11 A22" purpose="2"/>
    <step id="5" from="SS" message="MESSAGE" dialog="any" match="has-sms-body ?rp-data carries-sms|rp-data" premise="status-report"/>
    <step id="6" from="UE" message="200" answers="5" default="A.3.1" conditions="A5 A8 A11 A22" purpose="3"/>
    <step id="7" from="UE" message="MESSAGE" dialog="any" cause="step:5" match="!carries-sms|!?rp-data" purpose="3">
      <delay within="reaction" of="5" when="none-comes"/>
      <use block="registered-request" also="TS 24.229 5.1.2A.1.1"/>
      <header name="Request-URI" part="identity" same-as="step 5:P-Asserted-Identity/identity" expected="the gateway that sent the report"
              mark="recalled"/>
      <header name="Content-Type" equals="application/vnd.3gpp.sms"/>
      <header name="Message-body" part="first-byte" equals="2" field="RP message type" expected="2, RP-ACK"/>
    </step>
    <step id="8" from="SS" message="202" answers="7" default="A.3.3"/>
  </test>

  <!-- TS 24.011 8.2.2 and TS 23.040 9.2.3.1 -->
  <condition name="has-sms-body" text="the body is of the SMS type">
    <header name="Content-Type" equals="application/vnd.3gpp.sms"/>
  </condition>
  <condition name="rp-ack" text="the body is an RP-ACK">
    <header name="Message-body" part="first-byte" one-of="2|3"/>
  </condition>
  <condition name="is-sms-report" text="the MESSAGE is a report on an SMS" when="has-sms-body">
    <any>
      <header name="In-Reply-To"/>
      <header name="Message-body" part="first-byte" one-of="2|4|6"/>
    </any>
  </condition>
  <condition name="status-report" text="the RP-DATA holds a status report" when="rp-data">
    <header name="Message-body" part="tpdu-type" equals="2"/>
  </condition>
</rules>
