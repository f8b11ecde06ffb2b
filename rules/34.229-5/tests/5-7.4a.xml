<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.4a" spec="TS 34.229-5" title="MO voice call with preconditions, default configuration"
        extends="5-7.4">
    <purpose id="1">The INVITE offers a voice call with preconditions, and the default EVS configuration first.</purpose>
    <premise when="in-5gs ?preconditions preconditions|mentions-preconditions has-qos@3 !step:11|reliable@8 evs-default-first">
      The UE is on NR and has the default EVS configuration, and both ends use preconditions.
    </premise>
    <reading>The default EVS configuration is that of A.5.1a.</reading>

    <change step="1">
      <sdp><media type="audio">
        <codec name="EVS" payloads="first"><param name="br" equals="5.9-24.4"/><param name="bw" equals="nb-swb"/></codec>
        <codec-order names="EVS|AMR-WB|AMR"/>
      </media></sdp>
    </change>
  </test>
</rules>
