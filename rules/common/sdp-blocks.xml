<?xml version="1.0" encoding="UTF-8"?>
<!-- SDP lines that several tables print alike. A listed line must be present; others are allowed. -->
<rules version="1">
  <block id="ue-session">
    <line type="v" equals="0"/>
    <line type="o" form="origin"/>
    <line type="o" word="6" same-as="packet:source" if-present="yes" field="o= address" expected="the UE's address" severity="note"/>
    <line type="s"/>
    <connection form="connection" expected="at session level or in each stream: IN, and an address of the stated type"/>
    <connection word="3" same-as="packet:source" if-present="yes" field="c= address" expected="the UE's address" severity="note"/>
  </block>

  <block id="next-origin">
    <line type="o" word="3" one-above="previous-sdp" if-present="yes" field="o= version"
          expected="that of the sender's previous SDP, raised by one"/>
    <line type="o" word="1-2" same-as="previous-sdp" if-present="yes" field="o= user and session id"/>
    <line type="o" word="6" same-as="previous-sdp" if-present="yes" field="o= address"/>
  </block>

  <!-- All but its o= line, which each step gives. -->
  <block id="ss-session">
    <line type="v" equals="0"/>
    <line type="o" form="origin"/>
    <line type="s" equals="-"/>
    <connection form="connection"/>
    <line type="t" equals="0 0"/>
  </block>

  <block id="ss-first-session">
    <use block="ss-session"/>
    <line type="o" word="1-3" equals="- 1111111111 1111111111" field="o= user, id and version"/>
  </block>

  <block id="bandwidths">
    <bandwidth type="AS" also="TS 24.229 6.1.1"/>
    <bandwidth type="RS"/>
    <bandwidth type="RR"/>
  </block>

  <block id="mono">
    <channels equals="1" expected="1, or omitted"/>
  </block>

  <block id="max-red">
    <param name="max-red" min="0" max="220"/>
  </block>

  <block id="evs-forbidden">
    <param name="dtx" absent="yes"/>
    <param name="dtx-recv" absent="yes"/>
    <param name="evs-mode-switch" absent="yes"/>
  </block>

  <block id="amr-forbidden">
    <param name="mode-set" absent="yes"/>
    <param name="mode-change-period" absent="yes"/>
    <param name="mode-change-neighbor" absent="yes"/>
    <param name="crc" absent="yes"/>
    <param name="robust-sorting" absent="yes"/>
    <param name="interleaving" absent="yes"/>
  </block>

  <block id="packet-times">
    <attribute name="ptime" equals="20"/>
    <attribute name="maxptime" equals="240"/>
  </block>

  <block id="ecn">
    <attribute name="ecn-capable-rtp" equals="leap ect=0"/>
    <attribute name="rtcp-fb" equals="* nack ecn"/>
    <attribute name="rtcp-xr" like="*ecn-sum*" expected="ecn-sum"/>
  </block>

  <!-- ECN lines are never required of the UE. -->
  <block id="ue-ecn">
    <group when="has-ecn" severity="note">
      <use block="ecn"/>
      <attribute name="rtcp-rsize"/>
    </group>
  </block>

  <!-- The tables print a sample key, so only the shape is checked. -->
  <block id="e2ae">
    <attribute name="3ge2ae" equals="requested"/>
    <attribute name="crypto" like="#* ?*inline:?*" expected="a tag, a suite and an inline key"/>
  </block>

  <block id="local-mandatory">
    <attribute name="des:qos" key="local" equals="mandatory local sendrecv"/>
  </block>

  <block id="remote-mandatory">
    <attribute name="des:qos" key="remote" equals="mandatory remote sendrecv"/>
  </block>

  <block id="remote-optional-or-mandatory">
    <attribute name="des:qos" key="remote" one-of="optional remote sendrecv|mandatory remote sendrecv"/>
  </block>

  <block id="first-offer-qos">
    <attribute name="curr:qos local" equals="none"/>
    <attribute name="curr:qos remote" equals="none"/>
    <use block="local-mandatory"/>
    <attribute name="des:qos" key="remote" equals="optional remote sendrecv"/>
  </block>

  <block id="ss-answer-qos">
    <attribute name="curr:qos local" equals="none"/>
    <attribute name="curr:qos remote" equals="none"/>
    <use block="local-mandatory"/>
    <use block="remote-mandatory"/>
    <attribute name="conf:qos remote" equals="sendrecv"/>
  </block>

  <!-- In the audio of the caller's second offer. -->
  <block id="second-offer-qos">
    <group cause="has-qos@peer-sdp">
      <attribute name="curr:qos local" equals="sendrecv"/>
      <attribute name="curr:qos remote" equals="none" cause="lacks-resources@peer-sdp"/>
      <use block="local-mandatory"/>
      <use block="remote-optional-or-mandatory"/>
    </group>
  </block>

  <!-- The session and the EVS audio of that offer. Notes are numbered alike in C.44 and A.15.1. -->
  <block id="second-evs-offer">
    <use block="ue-session"/>
    <use block="next-origin" note="2"/>
    <bandwidth type="AS"/>
    <line type="t" equals="0 0"/>
    <media type="audio" cause="has-audio@peer-sdp">
      <proto equals="RTP/AVP"/>
      <use block="bandwidths"/>
      <codec name="EVS" rate="16000" cause="has-evs@peer-sdp">
        <use block="mono" note="5"/>
        <fmtp note="4"/>
      </codec>
      <direction equals="sendrecv"/>
      <use block="second-offer-qos"/>
    </media>
  </block>

  <!-- The network's answer to it. -->
  <block id="ss-second-answer">
    <header name="Require" contains="precondition"/>
    <header name="Content-Type" equals="application/sdp"/>
    <sdp>
      <copied from="request" except="o=|c=|m=|a=curr:qos remote|a=crypto|a=3ge2ae"/>
      <connection form="connection"/>
      <use block="next-origin"/>
      <media type="audio">
        <formats same-as="request"/>
        <attribute name="curr:qos remote" equals="sendrecv"/>
      </media>
    </sdp>
  </block>

  <!-- The audio that the network offers in the default configuration. -->
  <block id="ss-default-audio">
    <proto equals="RTP/AVP"/>
    <bandwidth type="AS" equals="65"/>
    <bandwidth type="RS" equals="0"/>
    <bandwidth type="RR" equals="2000"/>
    <codec name="EVS" rate="16000" payloads="first">
      <payload equals="96"/>
      <use block="mono"/>
      <param name="br" equals="5.9-24.4"/>
      <param name="bw" equals="nb-swb"/>
      <param name="max-red" equals="220"/>
    </codec>
    <use block="ss-amr-offer"/>
  </block>

  <block id="ss-amr-offer">
    <codec name="AMR-WB" rate="16000">
      <payload equals="97"/>
      <use block="ss-amr-parameters"/>
    </codec>
    <codec name="telephone-event" rate="16000">
      <payload equals="98"/>
      <fmtp equals="0-15"/>
    </codec>
    <codec name="AMR" rate="8000">
      <payload equals="99"/>
      <use block="ss-amr-parameters"/>
    </codec>
    <codec name="telephone-event" rate="8000">
      <payload equals="100"/>
      <fmtp equals="0-15"/>
    </codec>
    <use block="packet-times"/>
  </block>

  <block id="ss-amr-parameters">
    <use block="mono"/>
    <param name="mode-change-capability" equals="2"/>
    <param name="max-red" equals="220"/>
  </block>

  <!-- The UE's answer to that audio, in a response to the INVITE. -->
  <block id="default-audio-answer">
    <proto equals="RTP/AVP" cause="audio-avp@request"/>
    <use block="bandwidths"/>
    <codec name="EVS" rate="16000" cause="has-evs@request">
      <use block="mono"/>
      <group cause="evs-default-first@request">
        <param name="br" equals="5.9-24.4"/>
        <param name="bw" equals="nb-swb"/>
      </group>
      <param name="max-red" form="number"/>
    </codec>
  </block>

  <!-- For the callee's 180, or its 200 if it does not ring. -->
  <block id="caller-is-ready">
    <holds condition="has-resources@peer-sdp" cause="callee-preconditions waits-for-remote@previous-sdp" needs-no-loss="yes"
           field="preconditions" expected="met before the UE rings or answers" also="RFC 3312 6"/>
  </block>

  <block id="no-body">
    <header name="Content-Type" absent="yes"/>
    <header name="Message-body" absent="yes"/>
  </block>
</rules>
