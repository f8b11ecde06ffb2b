<?xml version="1.0" encoding="UTF-8"?>
<!-- Default messages that only test cases cite. Their tables were not available, so they ask what RFC 3261 does. -->
<rules version="1">
  <message id="error-response" title="An error response" source="RFC 3261 8.2.6">
    <use block="response"/>
    <use block="length"/>
  </message>

  <message id="CANCEL" title="CANCEL" source="RFC 3261 9.1">
    <use block="start-line"/>
    <header name="Request-URI" same-as="request" expected="as in the INVITE"/>
    <header name="Call-ID" same-as="request" expected="as in the INVITE"/>
    <header name="CSeq" word="1" same-as="request" field="CSeq number" expected="as in the INVITE"/>
  </message>
</rules>
