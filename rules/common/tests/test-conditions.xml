<?xml version="1.0" encoding="UTF-8"?>
<!-- Conditions that only test cases use. Like all in a folder named tests, it is read only for them. -->
<rules version="1">
  <condition name="names-nr" text="the message names NR as its access">
    <header name="P-Access-Network-Info" entry="first" like="3GPP-NR*"/>
  </condition>
  <condition name="names-eutran" text="the message names E-UTRAN as its access">
    <header name="P-Access-Network-Info" entry="first" like="3GPP-E-UTRAN*"/>
  </condition>
  <condition name="on-eutran" text="the UE is on E-UTRAN" of="any-ue" if-missing="no" when="names-eutran"/>
  <condition name="in-5gs" text="the UE is on NR" when="on-nr|!states-access on-nr|names-nr@register"/>
  <condition name="in-eps" text="the UE is on E-UTRAN" when="on-eutran|!states-access on-eutran|names-eutran@register"/>

  <condition name="voice-call" text="it is a voice call, and no emergency call" when="!emergency !has-video"/>
  <condition name="first-registration" text="the REGISTER is an initial one, and not for an emergency"
             when="opens-registration !registers-for-emergency !expires-now"/>
  <condition name="has-nonce" text="the REGISTER repeats the nonce of a challenge">
    <header name="Authorization" param="nonce" like="?*"/>
  </condition>
  <condition name="is-request" text="the message is a request">
    <header name="Request-URI"/>
  </condition>
  <!-- For the delay of a request of the UE that has no deadline, but must come. The row of a step without
       a message is evaluated at the message before, so this holds only then. -->
  <condition name="none-comes" text="the request does not come at all" when="from-network|!is-request"/>
  <condition name="allows-update" text="Allow lists UPDATE">
    <header name="Allow" contains="UPDATE"/>
  </condition>
</rules>
