<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.10" spec="TS 34.229-5" title="MT voice call without preconditions, no offer in the INVITE"
        extends="5-7.7">
    <purpose id="1">To an INVITE without SDP, the UE makes an offer without preconditions in a reliable 183.</purpose>

    <change step="1" match="!has-body allows-100rel !requires-precondition"/>
  </test>
</rules>
