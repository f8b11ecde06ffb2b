"""Communication waiting."""

from scenarios import example, hold, mo_call, mt_call, release


@example("5-8.38")
def waiting_call_is_cancelled(phone):
    first = mo_call(phone)
    phone.wait(5)
    if phone.detour("the first call is over by then", "inconclusive"):
        release(first.dialog)
    if phone.breaks(1, "it is busy"):
        mt_call(phone, "trying").invite.reply(486).ack()
        return release(first.dialog)
    waits = not phone.breaks(1, "the 180 does not say that the call waits", "fail")
    second = mt_call(phone, "ringing_prack_ok", tp={"progress": 1}, headers={
        "ringing": {"Alert-Info": "<urn:alert:service:call-waiting>" if waits else None}})
    second.invite.cancel().reply(200, tp=2)
    second.invite.reply(486 if phone.breaks(2, "it answers 486") else 487).ack()
    release(first.dialog)


@example("5-8.37")
def waiting_call_is_answered(phone):
    first = mo_call(phone)
    phone.wait(5)
    waits = not phone.breaks(1, "the 180 does not say that the call waits", "fail")
    second = mt_call(phone, "ringing_prack_ok", tp={"progress": 1}, headers={
        "ringing": {"Alert-Info": "<urn:alert:service:call-waiting>" if waits else None}})
    if phone.detour("the user holds the first call", "inconclusive"):
        hold(first.dialog)
    else:
        release(first.dialog, tp=2)
    if phone.breaks(3, "it refuses the second call"):
        return second.invite.reply(486).ack()
    second.invite.reply(200, tp=3).ack()
    release(second.dialog)
