<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-19.4.1" spec="TS 34.229-1" title="Emergency call without a SIM" coverage="purposes">
    <limits>Only its definition and requirement were available. The port of the P-CSCF is not compared with the one that was discovered.</limits>
    <purpose id="1">Without a registration, the UE calls an emergency service as Anonymous.</purpose>
    <premise>The UE is on E-UTRAN, and has no SIM.</premise>
    <reading>The steps are those of C.22.</reading>

    <run procedure="C.22" purpose="1"><change step="1" match="!registered" conditions="SOS A4 A6 A27"/></run>
  </test>
</rules>
