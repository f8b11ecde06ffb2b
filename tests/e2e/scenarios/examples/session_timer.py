"""Session timers."""

from scenarios import example, hold, mo_call, release

REFRESH = {"Supported": "timer", "Session-Expires": "1800;refresher=uac"}


@example("5-7.29")
def far_end_has_no_timer(phone):
    invite = {"Session-Expires": 1800}
    if phone.breaks(1, "the INVITE lacks the timer tag"):
        invite = {"Supported": "100rel", "+Supported": "precondition"}
    call = mo_call(phone, "ok", {"invite": invite})
    if phone.breaks(2, "the 200 is never acknowledged"):
        return call.ok.repeat_in_vain()
    call.ok.ack(tp=2)
    last = call.ok
    if phone.detour("the call is short", "inconclusive"):
        return release(call.dialog)
    if phone.detour("a hold starts the interval anew", "inconclusive"):
        phone.wait(300)
        last = hold(call.dialog)
    for purpose in (3, 4):
        if phone.breaks(purpose, f"refresh {purpose - 2} never comes", "fail"):
            phone.wait(2000)
            break
        late = phone.breaks(purpose, f"refresh {purpose - 2} is late", "fail")
        phone.wait_until(1100 if late else 900, last)
        last = call.dialog.ue("UPDATE", REFRESH).reply(200)
    release(call.dialog)
