<rules version="1">
  <tolerance name="timer" time="1s" text="t"/>
  <procedure id="P" spec="s" title="t">
    <applies direction="originating"/>
    <step id="1" from="UE" message="INVITE"><present/></step>
    <step id="2" from="SS" message="200" answers="1"/>
    <step id="3" from="UE" message="ACK" acknowledges="2"><present/></step>
  </procedure>
  <test id="1-1" spec="s" title="t" coverage="purposes" refusal="from-ue">
    <purpose id="1">t</purpose>
    <premise when="step:2">t</premise>
    <step id="1" from="UE" message="REGISTER"/>
    <step id="2" from="SS" message="401" answers="1" stimulus="yes"><header name="Via"/></step>
    <either>
      <step id="3" from="UE" message="REGISTER" within="timer" of="2" purpose="1">
        <header name="CSeq" differs-from="earlier"/>
      </step>
      <option><step id="3" from="UE" message="OPTIONS" dialog="any" unless="reliable"/></option>
    </either>
    <any-order>
      <run id="4" procedure="P" dialog="new" purpose="1" until="3"><change step="2" optional="yes"/></run>
      <repeat>
        <step id="5" from="SS" message="NOTIFY" dialog="1" premise="has-body"/>
        <step id="6" from="UE" message="200" answers="5" at="step 2:Expires - 1s" tolerance="timer"/>
      </repeat>
    </any-order>
    <never id="7" from="UE" message="INVITE" dialog="any" for="3s" of="4.2" by-user="yes" purpose="1"/>
    <never id="8" from="UE" message="UPDATE" until="9"/>
    <step id="9" from="UE" message="BYE" dialog="4.2" during="4.1" within="1h" purpose="1"/>
  </test>
</rules>
