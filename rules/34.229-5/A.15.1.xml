<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <procedure id="A.15.1" spec="TS 34.229-5" title="MO video call with preconditions, 5GS">
    <applies direction="originating" when="!emergency has-video has-evs mentions-preconditions !on-other-access" priority="50"/>
    <reading>Step 1: one of the five EVS configurations in at least one payload is enough; forbidden parameters and ranges apply to each payload.</reading>
    <reading>Step 1: the order of the codecs is that in which the m= line first lists them.</reading>
    <reading>Step 1: a=tcap and a=pcfg are due only with RTP/AVP video.</reading>
    <reading>Step 1: H.265 has profile-id and level-id, or profile-level-id as printed.</reading>
    <reading>Step 1: conditions A29 to A31 of A.2.1 are not known, and are not checked.</reading>
    <reading>Step 3: a=acfg is due only if a=pcfg was offered. "remotel" is read as remote, the comma before max-red as a semicolon, and the last a=des line, which has no strength, as a=conf. Notes 4 and 5 belong to no line.</reading>
    <reading>Step 6: video is RTP/AVPF. Its direction, a=acfg and precondition lines pass as printed, without the malformed last line, or with the direction and precondition lines of the audio and no need for a=acfg.</reading>
    <reading>Step 12 cites A.2.6 for the ACK; A.2.7 is meant.</reading>

    <step id="1" from="UE" message="INVITE" default="A.2.1" conditions="A1 A3 A4 A28 A29 A30 A31">
      <header name="Supported" contains="precondition"/>
      <sdp>
        <use block="ue-session"/>
        <bandwidth type="AS"/>
        <line type="t" form="time"/>
        <media type="audio">
          <use block="5gs-audio-offer"/>
          <use block="first-offer-qos"/>
        </media>
        <media type="video">
          <proto one-of="RTP/AVPF|RTP/AVP"/>
          <bandwidth type="AS"/>
          <bandwidth type="RS" note="2"/>
          <bandwidth type="RR" min="1" expected="above 0" note="2"/>
          <group when="video-avp">
            <attribute name="tcap" equals="1 RTP/AVPF"/>
            <attribute name="pcfg" equals="1 t=1"/>
          </group>
          <codec name="H265" rate="90000">
            <any field="profile" expected="profile-id and level-id, or profile-level-id">
              <group><param name="profile-id"/><param name="level-id"/></group>
              <param name="profile-level-id"/>
            </any>
          </codec>
          <codec name="H264" rate="90000"><param name="profile-level-id"/></codec>
          <use block="first-offer-qos"/>
        </media>
      </sdp>
    </step>

    <step id="2" from="SS" message="100" answers="1" default="A.2.2" conditions="A1"/>

    <step id="3" from="SS" message="183" answers="1" reliable="yes" default="A.2.3" conditions="A1">
      <header name="Require" contains="precondition"/>
      <sdp>
        <use block="ss-first-session"/>
        <bandwidth type="AS" equals="65"/>
        <media type="audio">
          <use block="5gs-audio-answer"/>
          <use block="ss-answer-qos"/>
        </media>
        <media type="video">
          <proto equals="RTP/AVPF"/>
          <bandwidth type="AS" same-as="step 1" note="3"/>
          <bandwidth type="RS" same-as="step 1" note="3"/>
          <bandwidth type="RR" same-as="step 1" note="3"/>
          <attribute name="acfg" equals="1 t=1" when="video-pcfg@1"/>
          <codec name="H265" rate="90000">
            <payload same-as="step 1" note="1"/>
            <fmtp/>
          </codec>
          <direction equals="inactive"/>
          <attribute name="curr:qos local" equals="none"/>
          <attribute name="curr:qos remote" equals="none"/>
          <use block="local-mandatory"/>
          <use block="remote-mandatory"/>
          <attribute name="conf:qos remote" equals="sendrecv" mark="inferred"/>
        </media>
      </sdp>
    </step>

    <step id="4" from="UE" message="PRACK" acknowledges="3" default="A.2.4" conditions="A1 A7"/>
    <step id="5" from="SS" message="200" answers="4" default="A.3.1" conditions="A10 A22"/>

    <step id="6" from="UE" message="UPDATE" cause="step:3 asks-confirmation@3" optional="has-resources@1"
          default="A.2.5" conditions="A1 A6">
      <header name="Require" contains="precondition" cause="requires-precondition@peer-sdp"/>
      <sdp>
        <use block="second-evs-offer"/>
        <media type="video" cause="has-video@peer-sdp">
          <proto equals="RTP/AVPF" cause="video-avpf@peer-sdp"/>
          <use block="bandwidths"/>
          <codec name="H265" rate="90000" cause="has-h265@peer-sdp"><fmtp/></codec>
          <group cause="video-has-qos@peer-sdp">
            <attribute name="curr:qos remote" equals="none" cause="video-lacks-resources@peer-sdp"/>
            <use block="local-mandatory"/>
            <use block="remote-optional-or-mandatory"/>
            <any field="direction and a=curr:qos local"
                 expected="sendrecv and sendrecv; or as printed: inactive, none, a=acfg:1 t=1 and a mandatory remote a=des:qos">
              <group>
                <direction equals="sendrecv"/>
                <attribute name="curr:qos local" equals="sendrecv"/>
              </group>
              <group>
                <attribute name="acfg" equals="1 t=1"/>
                <direction equals="inactive"/>
                <use block="remote-mandatory"/>
                <attribute name="curr:qos local" equals="none"/>
              </group>
            </any>
          </group>
        </media>
      </sdp>
    </step>

    <step id="7" from="SS" message="200" answers="6" default="A.3.1" conditions="A1 A10 A22">
      <use block="ss-second-answer"/>
    </step>

    <step id="8" from="SS" message="180" answers="1" reliable="yes" default="A.2.6" conditions="A1 A3"/>
    <step id="9" from="UE" message="PRACK" acknowledges="8" default="A.2.4" conditions="A1 A7"/>
    <step id="10" from="SS" message="200" answers="9" default="A.3.1" conditions="A10"/>
    <step id="11" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10 A19"/>
    <step id="12" from="UE" message="ACK" acknowledges="11" default="A.2.7" conditions="A1 A3"/>
  </procedure>

  <!-- The audio of step 1, without its precondition lines. -->
  <block id="5gs-audio-offer">
    <proto equals="RTP/AVP"/>
    <bandwidth type="AS" also="TS 24.229 6.1.1"/>
    <bandwidth type="RS" note="2"/>
    <bandwidth type="RR" min="1" expected="above 0" note="2"/>
    <codec name="EVS" rate="16000">
      <use block="mono" note="3"/>
      <use block="max-red" note="4"/>
      <use block="evs-forbidden" note="5"/>
    </codec>
    <any field="EVS configuration" note="10" when="has-evs"
         expected="br and bw of 5.9-13.2 nb-swb, 5.9-24.4 nb-swb, 13.2 swb, 9.6-13.2 swb or 9.6-24.4 swb">
      <codec name="EVS" payloads="some"><param name="bw" equals="nb-swb"/><param name="br" one-of="5.9-13.2|5.9-24.4"/></codec>
      <codec name="EVS" payloads="some"><param name="bw" equals="swb"/><param name="br" one-of="13.2|9.6-13.2|9.6-24.4"/></codec>
    </any>
    <codec name="AMR-WB" rate="16000"><use block="5gs-amr-parameters"/></codec>
    <codec name="telephone-event" rate="16000"><fmtp/></codec>
    <codec name="AMR" rate="8000"><use block="5gs-amr-parameters"/></codec>
    <codec name="telephone-event" rate="8000"><fmtp/></codec>
    <codec-order names="EVS|AMR-WB|AMR" note="9"/>
    <use block="ue-ecn" note="7"/>
    <use block="packet-times"/>
    <use block="e2ae" when="e2ae" note="8"/>
  </block>

  <block id="5gs-amr-parameters">
    <use block="mono" note="3"/>
    <param name="mode-change-capability" equals="2"/>
    <use block="max-red" note="4"/>
    <use block="amr-forbidden" note="6"/>
  </block>

  <!-- The audio of step 3, likewise. -->
  <block id="5gs-audio-answer">
    <proto equals="RTP/AVP"/>
    <bandwidth type="AS" equals="65"/>
    <bandwidth type="RS" same-as="request" note="3"/>
    <bandwidth type="RR" same-as="request" note="3"/>
    <codec name="EVS" rate="16000">
      <payload same-as="request" note="1"/>
      <use block="mono"/>
      <group when="evs-13.2-first@request" note="8">
        <param name="br" equals="13.2"/>
        <param name="bw" equals="swb"/>
      </group>
      <group when="!evs-13.2-first@request" note="9">
        <param name="br" equals="5.9-13.2"/>
        <param name="bw" equals="nb-swb"/>
      </group>
      <param name="mode-set" equals="0,1,2"/>
      <param name="max-red" equals="220"/>
    </codec>
    <use block="ecn" when="has-ecn@request ?ecn" note="6"/>
    <use block="packet-times"/>
    <use block="e2ae" when="e2ae" note="7"/>
  </block>
</rules>
