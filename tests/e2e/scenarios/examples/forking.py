"""Forked and cancelled calls."""

from scenarios import example, mt_call


@example("5-7.24")
def cancelled(phone):
    early = phone.detour("it is cancelled before it rings")
    call = mt_call(phone, until="prack_ok" if early else "ringing_prack_ok")
    if phone.detour("it is not cancelled", "inconclusive"):
        return call.invite.reply(200).ack()
    cancel = call.invite.cancel({"Reason": "SIP;cause=200"})
    if phone.breaks(1, "its answer crosses the CANCEL", "inconclusive"):
        call.invite.reply(200).ack()
        return cancel.reply(481)
    cancel.reply(200, tp=1)
    call.invite.reply(480 if phone.breaks(1, "it answers 480", "fail") else 487).ack()
