<?xml version="1.0" encoding="UTF-8"?>
<!-- Times that TS 34.229 leaves open, or whose text was not available. Each is stated only here. -->
<rules version="1">
  <tolerance name="timer" time="1s"
             text="By how much a timer of the UE may miss its time at the point of capture: delay on the way, and a coarse clock."/>
  <tolerance name="session-timer" time="90s"
             text="By how much a session refresh, or the release of a session that expires, may miss its time: a tenth of 900 s."/>
  <tolerance name="reaction" time="30s"
             text="How long the UE is given for what it must do of its own accord, where the standard sets no deadline."/>
  <tolerance name="at-once" time="3s"
             text="How long the UE is given for what it must do at once; what comes later is no reaction to the network."/>
</rules>
