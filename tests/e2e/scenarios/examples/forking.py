"""Forked and cancelled calls."""

from scenarios import example, mo_call, mt_call, release
from scenarios.changes import further_dialog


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


def forked_call(phone):
    early = phone.detour("the first dialog does not ring")
    call = mo_call(phone, "update_ok" if early else "ringing_prack_ok",
                   {"invite": {"Supported": "100rel, precondition, timer, 199"}})
    return call, further_dialog(call, 1)


@example("5-7.24a")
def early_dialog_is_terminated(phone):
    call, fork = forked_call(phone)
    if not fork:
        return
    call.invite.reply(199)
    ok = call.invite.reply(200, fork=fork)
    if phone.breaks(2, "the 200 is never acknowledged"):
        return ok.repeat_in_vain()
    ok.ack(tp=2)
    if phone.detour("the trace ends", "inconclusive"):
        return
    phone.wait(0 if phone.breaks(2, "it ends the call at once", "inconclusive") else 5)
    release(fork)


@example("5-7.24b")
def both_dialogs_are_answered(phone):
    call, later = forked_call(phone)
    if not later:
        return
    first = call.dialog
    if phone.detour("the second dialog is answered first"):
        first, later = later, first
    call.invite.reply(200, fork=first).ack()
    call.invite.reply(200, fork=later).ack(tp=2)
    if phone.breaks(2, "it ends the wrong dialog", "inconclusive"):
        return release(first)
    if phone.breaks(2, "it keeps both"):
        phone.wait(20)
        return release(first)
    phone.wait(20 if phone.breaks(2, "the BYE is late", "fail") else 0)
    release(later, tp=2)
