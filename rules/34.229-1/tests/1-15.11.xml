<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-15.11" spec="TS 34.229-1" title="MO hold without announcement">
    <purpose id="1">When its user holds the call, the UE offers the stream as sendonly, in a re-INVITE or an UPDATE.</purpose>
    <purpose id="2">When its user resumes the call, the UE offers the stream as sendrecv again.</purpose>
    <premise when="in-eps step:5">The UE is on E-UTRAN, and its user holds and resumes a voice call.</premise>
    <reading>The run begins with the hold, whichever side made the call.</reading>
    <reading>In a call with no hold, or no resume, an offer that only raises its version is taken for the attempt at one. A session refresh is not.</reading>

    <either>
      <option>
        <step id="1" from="UE" message="INVITE" dialog="any" match="means-to-hold" premise="puts-on-hold" stimulus="yes" by-user="yes"
              default="A.2.1" conditions="A5" purpose="1"><use block="holds-voice-call"/></step>
        <step id="2" from="SS" message="100" answers="1" optional="yes" default="A.2.2" conditions="A1"/>
        <step id="3" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10 A19"><sdp/></step>
        <step id="4" from="UE" message="ACK" acknowledges="3" default="A.2.7" conditions="A1 A3"/>
      </option>
      <option>
        <step id="1" from="UE" message="UPDATE" dialog="any" match="means-to-hold" premise="puts-on-hold" stimulus="yes" by-user="yes"
              default="A.2.5" conditions="A1" purpose="1"><use block="holds-voice-call"/></step>
        <step id="3" from="SS" message="200" answers="1" default="A.3.1" conditions="A1 A10"><sdp/></step>
      </option>
    </either>
    <either>
      <option>
        <step id="5" from="UE" message="INVITE" match="means-to-resume" premise="resumes" by-user="yes"
              default="A.2.1" conditions="A5" purpose="2"><use block="resumes-voice-call"/></step>
        <step id="6" from="SS" message="100" answers="5" optional="yes" default="A.2.2" conditions="A1"/>
        <step id="7" from="SS" message="200" answers="5" default="A.3.1" conditions="A1 A10 A19"><sdp/></step>
        <step id="8" from="UE" message="ACK" acknowledges="7" default="A.2.7" conditions="A1 A3"/>
      </option>
      <option>
        <step id="5" from="UE" message="UPDATE" match="means-to-resume" premise="resumes" by-user="yes"
              default="A.2.5" conditions="A1" purpose="2"><use block="resumes-voice-call"/></step>
        <step id="7" from="SS" message="200" answers="5" default="A.3.1" conditions="A1 A10"><sdp/></step>
      </option>
    </either>
    <step id="9" from="UE" message="BYE" default="A.2.8" conditions="A1"/>
    <step id="10" from="SS" message="200" answers="9" default="A.3.1" conditions="A10"/>
  </test>

  <condition name="means-to-hold" text="the offer is the UE's attempt to hold the call"
             when="confirmed has-audio !has-video !resumes puts-on-hold|!ue-holds puts-on-hold|changes-direction|reissues-offer"/>
  <condition name="means-to-resume" text="the offer is the UE's attempt to resume the call"
             when="has-audio resumes|!ue-resumes resumes|changes-direction|reissues-offer"/>

  <block id="holds-voice-call">
    <use block="ue-hold-offer"/>
    <sdp><media type="audio"><direction one-of="sendonly|inactive" field="direction, held"/></media></sdp>
    <use block="on-security-associations"/>
  </block>

  <block id="resumes-voice-call">
    <use block="ue-hold-offer"/>
    <sdp><media type="audio">
      <direction one-of="sendrecv|recvonly" field="direction, resumed"/>
      <direction equals="sendrecv" when="receives" cause="sends@previous-sdp receives@peer-sdp" field="direction, resumed from sendonly"/>
    </media></sdp>
    <use block="on-security-associations"/>
  </block>
</rules>
