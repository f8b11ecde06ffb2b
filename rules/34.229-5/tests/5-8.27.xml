<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-8.27" spec="TS 34.229-5" title="MO hold of a video call" coverage="purposes">
    <purpose id="1">When its user holds the call, the UE holds audio and video with a re-INVITE or an UPDATE.</purpose>
    <purpose id="2">When its user resumes the call, the UE resumes both with a re-INVITE or an UPDATE.</purpose>
    <premise when="in-5gs ?video-tag puts-on-hold has-video !video-receives">The UE is on NR, and its user holds the whole of a video call.</premise>
    <reading>Either side may have made the call.</reading>

    <either>
      <run id="1" procedure="A.15.1"><change step="1" match="has-video !emergency"/></run>
      <run id="1" procedure="A.16.1"><change step="1" match="has-video !emergency"/></run>
    </either>
    <either>
      <run id="2" procedure="C.8" purpose="1">
        <change step="1" match="starts-hold" stimulus="yes" by-user="yes"><use block="holds-video-call"/></change>
      </run>
      <run id="2" procedure="C.8u" purpose="1">
        <change step="1" match="starts-hold" stimulus="yes" by-user="yes"><use block="holds-video-call"/></change>
      </run>
    </either>
    <either>
      <run id="3" procedure="C.8" purpose="2">
        <change step="1" match="changes-session" premise="resumes video-receives" by-user="yes"><use block="resumes-video-call"/></change>
      </run>
      <run id="3" procedure="C.8u" purpose="2">
        <change step="1" match="changes-session" premise="resumes video-receives" by-user="yes"><use block="resumes-video-call"/></change>
      </run>
    </either>
  </test>

  <condition name="starts-hold" text="the offer ends the flow of audio in some direction"
             when="confirmed has-audio !receives|!sends changes-direction"/>
</rules>
