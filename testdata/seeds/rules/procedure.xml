<rules version="1">
  <kind name="call" begins="INVITE" shown-by="ACK BYE" spans="call" always="yes"/>
  <capability name="ecn" text="t"/>
  <tolerance name="timer" time="1s" text="t"/>
  <condition name="sos" text="t" of="invite" when="initial|?ecn"><header name="Request-URI" like="urn:*"/></condition>
  <block id="b"><header name="Via" param="branch" like="z9hG4bK*"/><well-formed/></block>
  <message id="m" source="s">
    <legend name="A1" text="t" when="UE !sos"/>
    <use block="b" when="!A1"/>
    <any><header name="Route" entry="rest" same-as="accept:Service-Route"/><holds condition="in-esp"/></any>
  </message>
  <procedure id="P" spec="s" title="t">
    <applies direction="originating" when="sos"/>
    <step id="1" from="UE" message="INVITE" default="m">
      <sdp><media type="audio"><bandwidth type="AS" min="1" max="9"/>
        <codec name="AMR|EVS"><param name="max-red" if-present="yes" one-of="0|220"/></codec></media></sdp>
    </step>
    <step id="2" from="SS" message="200" answers="1"><sdp><copied from="offer" except="o="/></sdp></step>
    <step id="3" from="UE" message="ACK" acknowledges="2" within="2s"><present/></step>
  </procedure>
  <procedure id="Q" extends="P" spec="s" title="t">
    <change field="audio b=AS" max="80"/>
    <remove step="1" field="Via branch" reason="r"/>
    <add step="1" field="m=audio"><direction equals="sendrecv"/></add>
    <insert after="1"><step id="1A" from="SS" message="180" answers="1" optional="yes"/></insert>
  </procedure>
  <finding id="f" text="t" source="s" method="INVITE"><delay of="accept" within="accept:Expiry / 2"/></finding>
</rules>
