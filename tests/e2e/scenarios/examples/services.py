"""Identity restriction and forwarding."""

from scenarios import example, mo_call, release
from scenarios.changes import further_dialog


@example("5-8.3")
def identity_is_withheld(phone):
    dialog = phone.dialog()
    invite = {"Privacy": "id", "P-Preferred-Identity": f"<{phone.identity}>"}
    if phone.detour("only the display name is Anonymous"):
        invite["From"] = f'"Anonymous" <{phone.identity}>;tag={dialog.tags[True]}'
    elif not phone.breaks(1, "From names the user"):
        dialog.uris[True] = "sip:anonymous@anonymous.invalid"
    release(mo_call(phone, headers={"invite": invite}, dialog=dialog).dialog)


def goes_on_elsewhere(phone, call):
    if phone.breaks(1, "it cancels the call", "inconclusive"):
        call.invite.reply(183, reliable=True, fork=call.dialog.fork())
        call.invite.cancel().reply(200)
        call.invite.reply(487).ack()
    elif fork := further_dialog(call, 1):
        call.invite.reply(200, fork=fork).ack(tp=1)
        release(fork)


@example("5-8.8")
def forwarded_at_once(phone):
    call = mo_call(phone, "trying")
    if phone.detour("the 181 is reliable"):
        call.invite.reply(181, reliable=True).ack().reply(200)
    else:
        call.invite.reply(181)
    goes_on_elsewhere(phone, call)


@example("5-8.41")
def forwarded_on_no_reply(phone):
    call = mo_call(phone, "ringing_prack_ok")
    phone.wait(20)
    if phone.detour("it is not forwarded", "inconclusive"):
        return call.invite.reply(200).ack()
    call.invite.reply(181)
    goes_on_elsewhere(phone, call)
