<?xml version="1.0" encoding="UTF-8"?>
<!-- The kinds of exchange that procedures are about, in the order of a call's results. -->
<rules version="1">
  <kind name="call" begins="INVITE" shown-by="ACK PRACK UPDATE BYE CANCEL INFO" spans="call" always="yes" guess-binds="ims"/>
  <!-- A session refresh is no hold, so that much must be certain. -->
  <kind name="hold" begins="INVITE UPDATE" when="confirmed" spans="transaction" needs-proof="yes"/>
  <kind name="release" begins="BYE" when="confirmed" spans="transaction" once="yes"/>
  <kind name="deregistration" begins="REGISTER" when="expires-now|lists-no-binding" spans="attempts" always="yes"
        before="ends-subscription"/>
  <kind name="registration" begins="REGISTER" spans="attempts" always="yes"/>
  <kind name="sms" begins="MESSAGE" spans="call"/>

  <condition name="lists-no-binding" text="the 200 has no Contact" when="is-success">
    <header name="Contact" absent="yes"/>
  </condition>
  <condition name="ends-subscription" text="the subscription ends">
    <header name="Method" equals="SUBSCRIBE"/>
    <header name="Expires" equals="0"/>
  </condition>
</rules>
