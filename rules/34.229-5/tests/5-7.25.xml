<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.25" spec="TS 34.229-5" title="MT voice call with preconditions, no offer in the INVITE" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">To an INVITE without SDP, the UE makes an offer in a 183, and completes the set-up.</purpose>
    <premise when="in-5gs ?preconditions preconditions|has-qos@3 simulator|reliable@3">
      The UE is on NR and uses preconditions. It has no resources when the INVITE comes.
    </premise>
    <reading>Either side may report its resources in an UPDATE. The codecs that NG.114 asks of the offer are informative, and not judged.</reading>

    <run procedure="A.5.2" purpose="1">
      <change step="1" match="!has-body allows-100rel" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <change step="3" optional="" match="" premise="simulator|reliable"><use block="offers-audio"/></change>
      <remove step="3" field="audio a=des:qos" reason="this UE uses preconditions"/>
      <insert after="5">
        <step id="6" from="SS" message="UPDATE" optional="yes" default="A.2.5" conditions="A3"/>
        <step id="7" from="UE" message="200" answers="6" default="A.3.1" conditions="A5 A8 A11 A22">
          <sdp cause="has-sdp@request" also="RFC 3311 5.2"/>
        </step>
        <step id="7A" from="UE" message="UPDATE" dialog="1" optional="yes" default="A.2.5" conditions="A1 A6"/>
        <step id="7B" from="SS" message="200" answers="7A"/>
      </insert>
      <change step="8" optional="yes"/>
    </run>
  </test>
</rules>
