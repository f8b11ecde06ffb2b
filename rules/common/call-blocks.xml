<?xml version="1.0" encoding="UTF-8"?>
<!-- Rows that the further call procedures share. Where a table was not seen, its rows are notes,
     except those whose `also` names a base standard that asks the same. -->
<rules version="1">
  <!-- What any SDP of a UE must hold. -->
  <block id="base-session">
    <group also="RFC 4566 5">
      <use block="ue-session"/>
      <line type="t" form="time"/>
    </group>
  </block>

  <block id="base-bandwidth">
    <bandwidth type="AS" also="TS 24.229 6.1.1"/>
  </block>

  <block id="base-video">
    <media type="video" if-present="yes"><use block="base-bandwidth"/></media>
  </block>

  <block id="base-offer-qos">
    <attribute name="curr:qos remote" equals="none"/>
    <use block="local-mandatory"/>
    <use block="remote-optional-or-mandatory"/>
  </block>

  <!-- The audio of the first offer in test case 12.12a. -->
  <block id="amr-offer">
    <proto equals="RTP/AVP"/>
    <bandwidth type="AS"/>
    <bandwidth type="RS"/>
    <bandwidth type="RR" min="1" expected="above 0"/>
    <codec name="AMR-WB" rate="16000"><use block="amr-offer-parameters"/></codec>
    <codec name="telephone-event" rate="16000"><fmtp/></codec>
    <codec name="AMR" rate="8000"><use block="amr-offer-parameters"/></codec>
    <codec name="telephone-event" rate="8000"><fmtp/></codec>
    <use block="ue-ecn"/>
    <use block="packet-times"/>
    <use block="e2ae" when="e2ae"/>
  </block>

  <block id="amr-offer-parameters">
    <use block="mono"/>
    <param name="mode-change-capability" equals="2"/>
    <use block="max-red"/>
    <use block="amr-forbidden"/>
  </block>

  <block id="ss-amr-answer">
    <proto equals="RTP/AVP"/>
    <bandwidth type="AS" equals="37"/>
    <bandwidth type="RS" same-as="request"/>
    <bandwidth type="RR" same-as="request"/>
    <codec name="AMR-WB" rate="16000"><use block="ss-amr-parameters"/></codec>
  </block>

  <block id="agreed-amr">
    <codec name="AMR-WB" rate="16000" cause="prefers-amr-wb@peer-sdp"><use block="mono"/><fmtp/></codec>
    <codec name="AMR" rate="8000" cause="only-amr@peer-sdp"><use block="mono"/><fmtp/></codec>
  </block>

  <block id="second-amr-offer">
    <use block="ue-session"/>
    <use block="next-origin"/>
    <bandwidth type="AS"/>
    <line type="t" equals="0 0"/>
    <media type="audio" cause="has-audio@peer-sdp">
      <proto equals="RTP/AVP"/>
      <use block="bandwidths"/>
      <use block="agreed-amr"/>
      <direction equals="sendrecv"/>
      <use block="second-offer-qos"/>
    </media>
  </block>

  <!-- The caller's second offer, where its table is not known. -->
  <block id="base-second-offer">
    <use block="base-session"/>
    <use block="next-origin" when="has-resources lacks-resources@previous-sdp" also="RFC 3264 8"/>
    <media type="audio" cause="has-audio@peer-sdp">
      <use block="base-bandwidth"/>
      <use block="second-offer-qos"/>
    </media>
  </block>

  <!-- The callee's 183 and its 200 for the UPDATE. -->
  <block id="callee-requires-precondition">
    <header name="Require" contains="precondition" cause="callee-preconditions has-qos@request lists-precondition@request"
            also="TS 24.229 5.1.4.1"/>
  </block>

  <block id="first-answer-qos">
    <group cause="callee-preconditions">
      <attribute name="curr:qos local" one-of="none|sendrecv"/>
      <attribute name="curr:qos remote" same-as="request:curr:qos local" cause="lacks-resources@request|has-resources-both-ways@request"
                 expected="the caller's local status" also="RFC 3312 5.2"/>
      <use block="local-mandatory"/>
      <use block="remote-mandatory"/>
      <attribute name="conf:qos remote" equals="sendrecv" cause="lacks-resources@request"/>
    </group>
  </block>

  <!-- A changed answer must raise its version; only offers must raise it by one. -->
  <block id="changed-answer-origin">
    <line type="o" word="3" above="previous-sdp" if-present="yes" field="o= version rises" also="RFC 4566 5.2"/>
    <use block="next-origin"/>
  </block>

  <block id="second-answer-origin">
    <use block="changed-answer-origin" cause="callee-preconditions lacks-resources@invite has-resources@request"/>
  </block>

  <block id="second-answer-qos">
    <group cause="callee-preconditions has-qos@request">
      <attribute name="curr:qos local" equals="sendrecv"/>
      <attribute name="curr:qos remote" equals="sendrecv" cause="has-resources-both-ways@request" also="RFC 3312 5.2"/>
      <use block="local-mandatory"/>
      <use block="remote-mandatory"/>
    </group>
  </block>

  <!-- Those two answers, where their tables are not known. -->
  <block id="base-first-answer">
    <use block="base-session"/>
    <media type="audio" if-present="yes">
      <use block="base-bandwidth"/>
      <use block="first-answer-qos"/>
    </media>
  </block>

  <block id="base-second-answer">
    <use block="base-session"/>
    <use block="second-answer-origin"/>
    <media type="audio" if-present="yes">
      <use block="base-bandwidth"/>
      <use block="second-answer-qos"/>
    </media>
  </block>

  <!-- The audio that the network offers in A.5.1 and A.16.1. -->
  <block id="ss-a.5.1-audio">
    <proto equals="RTP/AVP"/>
    <formats equals="96 97 98 99 100 102"/>
    <bandwidth type="AS" equals="65"/>
    <bandwidth type="RS" equals="0"/>
    <bandwidth type="RR" equals="2000"/>
    <codec name="EVS" rate="16000" payloads="first">
      <param name="br" equals="13.2"/>
      <param name="bw" equals="swb"/>
      <param name="max-red" equals="220"/>
    </codec>
    <codec name="EVS" rate="16000" payloads="some">
      <payload equals="102"/>
      <param name="br" equals="5.9-13.2"/>
      <param name="bw" equals="nb-swb"/>
    </codec>
  </block>

  <!-- Hold and resume -->
  <block id="ue-hold-offer">
    <sdp if-present="yes">
      <use block="base-session"/>
      <use block="next-origin" cause="!after-refusal" also="RFC 3264 8"/>
      <!-- A hold changes only whether the UE receives. -->
      <media type="audio" if-present="yes" cause="!after-refusal" also="TS 24.610 4.5.2.1">
        <direction equals="sendonly" when="!receives" cause="sends@previous-sdp receives@peer-sdp" field="direction, on hold"/>
        <direction equals="inactive" when="!receives" cause="!sends@previous-sdp" field="direction, on hold of a call that is held"/>
        <direction equals="sendrecv" when="receives" cause="sends@previous-sdp receives@peer-sdp" field="direction, on resume" severity="note"/>
      </media>
    </sdp>
    <holds condition="!emergency@invite" when="ue-calls !receives" field="condition for a hold" expected="not in the UE's own emergency call" also="TS 24.610 4.5.2.1"/>
  </block>

  <block id="ss-hold-offer">
    <header name="Supported" contains="precondition"/>
    <sdp>
      <copied from="previous-sdp" except="o=|a=sendrecv|a=sendonly|a=recvonly|a=inactive"/>
      <use block="next-origin"/>
      <media><direction one-of="sendonly|sendrecv"/></media>
    </sdp>
  </block>

  <block id="ue-hold-answer">
    <sdp cause="has-sdp@request" also="RFC 3264 6"/>
    <sdp if-present="yes">
      <use block="base-session"/>
      <use block="changed-answer-origin" when="changes-direction" cause="!after-refusal"/>
      <media type="audio" if-present="yes" also="RFC 3264 6.1">
        <direction one-of="recvonly|inactive" cause="!receives@request"/>
        <direction one-of="sendonly|inactive" cause="!sends@request" field="direction, to an offer that does not send"/>
        <!-- The UE may have put the call on hold itself. -->
        <direction equals="sendrecv" cause="receives@request sends@request" severity="note" field="direction, on resume"/>
      </media>
    </sdp>
  </block>
</rules>
