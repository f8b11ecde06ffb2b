<?xml version="1.0" encoding="UTF-8"?>
<!-- The purposes of test cases that bind a phone in any trace. -->
<rules version="1">
  <condition name="is-register" text="the request is a REGISTER"><header name="Method" equals="REGISTER"/></condition>
  <condition name="is-503" text="the response is a 503"><header name="Status-Code" equals="503"/></condition>
  <condition name="is-504" text="the response is a 504"><header name="Status-Code" equals="504"/></condition>
  <condition name="follows-retry-after" text="a refusal with Retry-After came before" of="retry-after" if-missing="no">
    <header name="Retry-After"/>
  </condition>
  <condition name="repeats-refused" text="the request is like the refused one, and goes to the same node" when="follows-retry-after">
    <header name="Method" same-as="retry-after:CSeq/2"/>
    <header name="destination" same-as="retry-after:source"/>
  </condition>
  <condition name="grants-long" text="more than 1200 s are granted"><header name="Expiry" min="1201"/></condition>
  <condition name="follows-grant" text="a registration of this Call-ID was accepted before" of="last-accept" if-missing="no">
    <header name="Expiry" min="1"/>
  </condition>
  <condition name="continues-grant" text="the REGISTER has the Call-ID of the last one that was accepted" when="follows-grant">
    <header name="Call-ID" same-as="last-accept"/>
  </condition>
  <!-- TS 24.229 5.1.2A.1.6 -->
  <condition name="asks-for-restoration" text="the 504 comes from the registration's route, and asks for an initial registration" when="is-504">
    <any>
      <header name="P-Asserted-Identity" part="identity" entry="any" same-as="accept:Service-Route/identity"/>
      <header name="P-Asserted-Identity" part="identity" entry="any" same-as="accept:Path/identity"/>
    </any>
    <body-part type="application/3gpp-ims+xml"
               xpath="//*[local-name()='alternative-service'][*[local-name()='type'][normalize-space()='restoration' or *[local-name()='restoration']]][*[local-name()='action'][normalize-space()='initial-registration' or *[local-name()='initial-registration']]]"/>
  </condition>

  <finding id="ts24229.retry-after" from="UE" method="INVITE SUBSCRIBE REGISTER" message="request"
           when="initial repeats-refused is-register|is-503@retry-after !emergency !registers-for-emergency !expires-now"
           source="TS 24.229 5.1.1.2.1, 5.1.2.2 and 5.1.3.1"
           text="the request came before the Retry-After of the last refusal was over; only the user, not the UE by itself, may try again so soon">
    <delay of="retry-after" not-before="retry-after:Retry-After" tolerance="timer" field="after"/>
  </finding>

  <finding id="ts24229.late-refresh" from="UE" method="REGISTER" message="request"
           when="ims has-credentials continues-grant !expires-now !?tries-again" source="TS 24.229 5.1.1.4.1"
           text="the registration was refreshed too late: it is due after half of the granted time, or 600 s before it expires if more than 1200 s were granted">
    <delay of="last-accept" within="last-accept:Expiry / 2" tolerance="timer" when="!grants-long@last-accept" field="after"/>
    <delay of="last-accept" within="last-accept:Expiry - 600s" tolerance="timer" when="grants-long@last-accept" field="after"/>
  </finding>

  <finding id="ts24229.restoration" from="SS" blames="receiver" message="5xx" when="asks-for-restoration" source="TS 24.229 5.1.2A.1.6"
           text="the 504 asks for a new initial registration, and the UE did not start one in time">
    <delay of="this" until="next-register" within="reaction" field="REGISTER"/>
  </finding>
</rules>
