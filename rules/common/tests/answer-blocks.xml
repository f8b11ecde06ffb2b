<?xml version="1.0" encoding="UTF-8"?>
<!-- What the test cases of part 1 about incoming calls and hold share. -->
<rules version="1">
  <condition name="wrongly-refused" text="the UE refuses a valid request" of="final" if-missing="no" when="refuses-valid-request"/>
  <condition name="comes-to-a-verdict" text="the UE accepts the INVITE, or refuses it by its own fault" when="accepted|wrongly-refused"/>
  <condition name="amr-call" text="a voice call is offered with AMR or AMR-WB, and without EVS" when="!has-video has-amr !has-evs"/>

  <block id="uses-preconditions">
    <holds condition="mentions-preconditions" field="preconditions" expected="used, as the caller offers them"/>
  </block>

  <condition name="ue-holds" text="the UE puts the call on hold" of="any-ue" if-missing="no" when="is-offer confirmed puts-on-hold"/>
  <condition name="ue-resumes" text="the UE resumes the call" of="any-ue" if-missing="no" when="is-offer confirmed resumes"/>
  <condition name="lacks-messages" text="the capture lost a message of the call" of="any-ue" if-missing="no" when="!whole-so-far"/>
  <condition name="reissues-offer" text="the offer has a new version, and nothing else that is new"
             when="has-sdp !keeps-sdp-version !has-session-expires !lacks-resources@previous-sdp !lacks-messages">
    <sdp><copied from="previous-sdp" except="o=|a=curr:qos|a=des:qos"/></sdp>
  </condition>
</rules>
