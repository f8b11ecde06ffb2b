<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.29" spec="TS 34.229-5" title="MT hold of a video call" coverage="purposes"
        refusal="refuses-valid-request">
    <purpose id="1">The UE accepts a re-INVITE that holds audio and video.</purpose>
    <purpose id="2">The UE accepts a re-INVITE that resumes both.</purpose>
    <purpose id="3">When its user ends the call, the UE sends a BYE.</purpose>
    <premise when="in-5gs ?video-tag video-sends@peer-sdp video-receives@peer-sdp">The UE is on NR, in a call with video in both directions.</premise>
    <reading>Either side may have made the call.</reading>

    <either>
      <run id="1" procedure="A.15.1"><change step="1" match="has-video !emergency"/></run>
      <run id="1" procedure="A.16.1"><change step="1" match="has-video !emergency"/></run>
    </either>
    <run id="2" procedure="A.18" purpose="1">
      <change step="1" match="confirmed puts-on-hold has-video !video-receives" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <change step="3">
        <sdp if-present="yes">
          <media type="audio"/>
          <media type="video"><direction one-of="recvonly|inactive" also="RFC 3264 6.1"/></media>
        </sdp>
      </change>
    </run>
    <run id="3" procedure="A.18" purpose="2">
      <change step="1" match="receives sends video-receives video-sends" stimulus="yes"/>
      <change step="2" purpose="none"/>
      <change step="3">
        <!-- An answer that was inactive may be the UE's own hold. -->
        <sdp if-present="yes">
          <media type="audio"><direction equals="sendrecv" cause="receives@previous-sdp" field="direction, resumed"/></media>
          <media type="video"><direction equals="sendrecv" cause="video-receives@previous-sdp" field="direction, resumed"/></media>
        </sdp>
      </change>
    </run>
    <run id="4" procedure="A.7" purpose="3"><change step="1" by-user="yes"/></run>
  </test>
</rules>
