<?xml version="1.0" encoding="UTF-8"?>
<!-- Conditions of the test cases about registration and its event package, RFC 3680. -->
<rules version="1">
  <condition name="reg-event" text="the event is reg">
    <header name="Event" part="token" equals="reg"/>
  </condition>
  <condition name="subscribes-to-reg" text="the SUBSCRIBE opens a subscription to the reg event" when="initial reg-event !expires-now"/>
  <condition name="ends-registration" text="the REGISTER ends a registration" when="is-register expires-now"/>
  <condition name="begins-registration" text="the request begins an initial registration" when="is-request is-register opens-registration"/>
  <condition name="under-emergency-registration" text="the request uses an emergency registration" of="register" if-missing="no"
             when="registers-for-emergency"/>

  <condition name="deactivates-contact" text="a contact is terminated with the event deactivated">
    <body-part type="application/reginfo+xml" xpath="//*[local-name()='contact'][@state='terminated' and @event='deactivated']"/>
  </condition>
  <condition name="rejects-contact" text="a contact is terminated with the event rejected">
    <body-part type="application/reginfo+xml" xpath="//*[local-name()='contact'][@state='terminated' and @event='rejected']"/>
  </condition>
  <!-- A NOTIFY may be about another device of the same user. -->
  <condition name="leaves-no-registration" text="every registration is terminated">
    <body-part type="application/reginfo+xml" xpath="not(//*[local-name()='registration'][@state!='terminated'])"/>
  </condition>
  <condition name="shortens-to-a-minute" text="the expiry of a contact is cut to 60 s">
    <body-part type="application/reginfo+xml" xpath="//*[local-name()='contact'][@state='active' and @event='shortened' and @expires=60]"/>
  </condition>
</rules>
