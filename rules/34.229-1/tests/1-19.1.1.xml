<?xml version="1.0" encoding="UTF-8"?>
<rules version="1">
  <test id="1-19.1.1" spec="TS 34.229-1" title="Emergency call within an emergency registration, with location" coverage="purposes">
    <limits>Only its definition was available. The emergency bearers are not judged.</limits>
    <purpose id="1">The UE registers for an emergency.</purpose>
    <purpose id="2">It sets up the emergency call, and sends its location.</purpose>
    <premise when="in-eps location registers-for-emergency@1.1 !manual-ecall !automatic-ecall">The UE is on E-UTRAN, and knows its location.</premise>
    <reading>The steps are those of C.20 and C.22. The run is that of an emergency INVITE and the registration that it uses.</reading>

    <run id="1" procedure="C.20" purpose="1"><change step="1" match="opens-registration !expires-now"/></run>
    <run id="2" procedure="C.22" dialog="new" purpose="2">
      <change step="1" match="emergency registers-for-emergency@1.1|!under-emergency-registration" unless="begins-registration"
              stimulus="yes" by-user="yes" conditions="SOS A4 A8 A27"/>
    </run>
  </test>
</rules>
