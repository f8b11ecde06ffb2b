<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="5-7.2" spec="TS 34.229-5" title="MO voice call, 504 Server Time-out" coverage="purposes">
    <purpose id="1">After a 504 that asks for restoration, the UE performs an initial registration.</purpose>
    <premise when="in-5gs asks-for-restoration">The UE is on NR, and the 504 asserts a node of its registration's Service-Route or Path.</premise>
    <reading>The 504 is that of test case 12.2a of TS 34.229-1. The registration is judged up to its 200.</reading>

    <step id="1" from="UE" message="INVITE" match="voice-call" default="A.2.1" conditions="A1 A3 A4 A28"/>
    <step id="2" from="SS" message="100" answers="1" optional="yes"/>
    <step id="2A" from="SS" message="504" answers="1" match="?asks-for-restoration" stimulus="yes"/>
    <step id="2B" from="UE" message="ACK" acknowledges="2A" default="A.2.7"/>
    <run id="3" procedure="A.2" until="4" dialog="new" purpose="1">
      <change step="1" match="!expires-now !registers-for-emergency !answers-lost-challenge" unless="answers-lost-challenge"
              within="reaction" of="2A"/>
    </run>
  </test>

  <condition name="answers-lost-challenge" text="the REGISTER belongs to a registration whose beginning is not in the trace"
             when="is-request is-register !opens-registration !continues-grant"/>
</rules>
