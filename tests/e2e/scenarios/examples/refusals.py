"""Calls that the network or the UE refuses."""

from scenarios import example, mo_call, mt_call, release


@example("5-7.1", "1-12.2", "1-12.2b")
def retry_after(phone):
    call = mo_call(phone, until="trying", preconditions=phone.test != "1-12.2b")
    if phone.detour("the 503 has no Retry-After", "inconclusive"):
        call.invite.reply(503).ack()
        return mo_call(phone)
    call.invite.reply(503, {"Retry-After": "20 (overload);duration=60"}).ack()
    if phone.detour("the trace ends", "inconclusive"):
        return
    if phone.detour("an emergency call is made at once"):
        mo_call(phone, until="trying", uri="urn:service:sos")
    phone.wait(2 if phone.breaks(1, "it retries after 2 s", "inconclusive") else 20)
    release(mo_call(phone).dialog)


@example("5-7.11", options=["--set", "preconditions=no"])
def preconditions_are_required(phone):
    required = {"invite": {"Require": "precondition"}}
    if phone.breaks(1, "it goes on with the call", "fail"):
        return mt_call(phone, headers=required)
    call = mt_call(phone, "trying", required)
    if phone.breaks(1, "it is busy", "inconclusive"):
        return call.invite.reply(486).ack()
    tag = None if phone.breaks(1, "the 420 does not name the tag") else "precondition"
    call.invite.reply(420, {"Unsupported": tag}, tp=1).ack()
