<?xml version="1.0" encoding="UTF-8"?>
<!-- What the procedures and test cases of conferences share. -->
<rules version="1">
  <condition name="to-conference-factory" text="the request goes to a conference factory">
    <header name="Request-URI" part="host" like="conf-factory.*"/>
  </condition>
  <condition name="to-default-factory" text="the request goes to the default conference factory" when="to-conference-factory">
    <header name="Request-URI" part="user" equals="mmtel"/>
  </condition>
  <condition name="is-focus" text="the Contact is the focus of a conference">
    <header name="Contact" param="isfocus"/>
  </condition>
  <condition name="answered-by-focus" text="a focus answers the request" of="final" if-missing="no" when="is-focus"/>
  <condition name="creates-conference" text="the INVITE creates a conference" when="initial to-conference-factory|answered-by-focus"/>
  <condition name="in-conference" text="the dialog is that of a conference" of="invite" if-missing="no" when="ue-calls to-conference-factory"/>
  <condition name="conference-event" text="the event is conference">
    <header name="Event" part="token" equals="conference"/>
  </condition>
  <condition name="refer-event" text="the event is refer">
    <header name="Event" part="token" equals="refer"/>
  </condition>

  <block id="to-default-factory">
    <header name="Request-URI" part="identity" like="sip:mmtel@conf-factory.?*" field="Request-URI, the factory"
            expected="sip:mmtel@conf-factory. and the home domain"/>
    <header name="Request-URI" part="host" ends-as="register:Request-URI/host" when="to-default-factory" field="Request-URI, the domain"
            expected="the home domain"/>
    <header name="To" part="identity" same-as="this:Request-URI/identity" field="To URI" expected="the factory, as in the Request-URI"/>
  </block>

  <!-- These tables were not available, so only what the base standards ask can fail. -->
  <message id="A.2.10" title="REFER from the UE" source="TS 34.229-1 A.2.10" mark="recalled">
    <use block="request-in-dialog" when="!initial"/>
    <use block="registered-request" when="initial" also="TS 24.229 5.1.2A.1.1"/>
    <header name="Refer-To" part="count" min="1" max="1" expected="exactly one" also="RFC 3515 2.4.1"/>
    <use block="sip-contact" also="RFC 3515 2.4.1"/>
  </message>

  <message id="A.2.11" title="NOTIFY about a REFER" source="TS 34.229-1 A.2.11" mark="recalled">
    <use block="start-line"/>
    <header name="Subscription-State" also="RFC 6665 4.2.2"/>
    <header name="Content-Type" equals="message/sipfrag" also="RFC 3515 2.4.5"/>
  </message>

  <message id="A.5.1" title="SUBSCRIBE for a conference" source="TS 34.229-1 A.5.1" mark="recalled">
    <use block="request-in-dialog" when="!initial"/>
    <use block="registered-request" when="initial" also="TS 24.229 5.1.2A.1.1"/>
    <use block="sip-contact" also="RFC 6665 8.1"/>
    <header name="Accept" contains="application/conference-info+xml" if-present="yes" also="RFC 4575 3.4"/>
  </message>

  <message id="A.5.3" title="NOTIFY about a conference" source="TS 34.229-1 A.5.3" mark="recalled">
    <use block="start-line"/>
    <header name="Subscription-State" also="RFC 6665 4.2.2"/>
  </message>
</rules>
