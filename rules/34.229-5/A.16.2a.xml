<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.16.2a" spec="TS 34.229-5" title="MT video call without preconditions, default configuration, 5GS">
    <applies direction="terminating" when="has-video has-evs !has-qos evs-default-first !on-other-access" priority="50" refusal="refuses-valid-request"/>
    <reading>Step 1: payload 102 has no a=rtpmap, and is left over from A.16.1, so the offer may leave it out. The session's b=AS:540 is kept as printed.</reading>
    <reading>Step 3: a=acfg is due only if the offer had a=pcfg. A declined stream fails.</reading>
    <reading>Step 6: the 180 must be reliable and have no body, which is stricter than A.16.1.</reading>
    <reading>Step 9 cites neither A2 nor A20 of A.3.1, but both hold by their definitions.</reading>

    <step id="1" from="SS" message="INVITE" default="A.2.9" conditions="A1 A3 A4 A7 A8">
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="540"/>
        <media type="audio">
          <formats one-of="96 97 98 99 100 102|96 97 98 99 100"/>
          <use block="ss-default-audio"/>
        </media>
        <media type="video">
          <proto equals="RTP/AVPF"/>
          <formats equals="101"/>
          <bandwidth type="AS" equals="540"/>
          <bandwidth type="RS" equals="0"/>
          <bandwidth type="RR" equals="5000"/>
          <codec name="H265" rate="90000">
            <param name="profile-id" equals="1"/>
            <param name="level-id" equals="93"/>
            <param name="sprop-vps" equals="QAEMAf//AWAAAAMAgAAAAwAAAwBaLAUg"/>
            <param name="sprop-sps" equals="QgEBAWAAAAMAgAAAAwAAAwBaoAaiAeFlLktIvQB3CAQQ"/>
            <param name="sprop-pps" equals="RAHAcYDZIA=="/>
          </codec>
          <attribute name="tcap" equals="1 RTP/AVPF"/>
          <attribute name="pcfg" equals="1 t=1"/>
          <attribute name="imageattr" equals="101 send [x=848,y=480] recv [x=848,y=480]"/>
          <attribute name="rtcp-fb" equals="* trr-int 5000" field="a=rtcp-fb trr-int"/>
          <attribute name="rtcp-fb" equals="* nack" field="a=rtcp-fb nack"/>
          <attribute name="rtcp-fb" equals="* nack pli" field="a=rtcp-fb nack pli"/>
          <attribute name="rtcp-fb" equals="* ccm fir" field="a=rtcp-fb ccm fir"/>
          <attribute name="rtcp-fb" equals="* ccm tmmbr" field="a=rtcp-fb ccm tmmbr"/>
          <attribute name="extmap" equals="4 urn:3gpp:video-orientation"/>
        </media>
      </sdp>
    </step>

    <step id="2" from="UE" message="100" answers="1" optional="yes" default="A.2.2" conditions="A2"/>

    <step id="3" from="UE" message="183" answers="1" reliable="yes" cause="allows-100rel@1" default="A.2.3" conditions="A2 A6">
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" equals="0 0"/>
        <media type="audio" cause="has-audio@1">
          <use block="default-audio-answer"/>
        </media>
        <media type="video" cause="has-video@1">
          <proto equals="RTP/AVPF" cause="video-avpf@1|video-pcfg@1"/>
          <use block="bandwidths"/>
          <codec name="H265" rate="90000" cause="has-h265@1">
            <group cause="h265-main-3.1@1">
              <param name="profile-id" equals="1"/>
              <param name="level-id" equals="93"/>
            </group>
          </codec>
          <attribute name="acfg" equals="1 t=1" cause="video-pcfg@1"/>
        </media>
      </sdp>
    </step>

    <step id="4" from="SS" message="PRACK" acknowledges="3" default="A.2.4" conditions="A3"/>
    <step id="5" from="UE" message="200" answers="4" default="A.3.1" conditions="A8 A11 A18 A22"/>

    <step id="6" from="UE" message="180" answers="1" reliable="yes" cause="allows-100rel@1" default="A.2.6" conditions="A2 A14">
      <header name="Require" contains="100rel" cause="allows-100rel@1"/>
      <use block="no-body" when="step:3" cause="reliable@3"/>
    </step>

    <step id="7" from="SS" message="PRACK" acknowledges="6" default="A.2.4" conditions="A3"/>
    <step id="8" from="UE" message="200" answers="7" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <action id="8A">The user accepts the call.</action>
    <step id="9" from="UE" message="200" answers="1" default="A.3.1" conditions="A5 A8 A11 A22"/>
    <step id="10" from="SS" message="ACK" acknowledges="9" default="A.2.7" conditions="A2 A3"/>
  </procedure>
</rules>
