"""Speech calls on E-UTRAN, and their hold."""

from scenarios import example, hold, mo_call, mt_call, register, release


@example("1-12.12", "1-12.12a")
def outgoing_call(phone):
    register(phone)
    wanted = phone.test == "1-12.12"
    preconditions = wanted != phone.breaks(1, "it has the other setting of preconditions")
    with phone.unprotected_if(phone.breaks(1, "the set-up is unprotected", "fail")):
        call = mo_call(phone, preconditions=preconditions,
                       tp={"invite": 1, "prack": 1, "update": 1, "ack": 1})
    if phone.detour("the far end hangs up", "inconclusive"):
        return release(call.dialog, by_ue=False)
    with phone.unprotected_if(phone.breaks(2, "the BYE is unprotected", "fail")):
        release(call.dialog, tp=2)


@example("1-12.12")
def second_offer_in_prack(phone):
    call = mo_call(phone, "progress")
    media, tag = call.dialog.media, {"+Require": "precondition"}
    prack = call.progress.ack(tag, media.offer(True, "sendrecv none"))
    prack.reply(200, tag, media.answer(False, "sendrecv sendrecv"))
    call.invite.reply(180, reliable=True).ack().reply(200)
    call.invite.reply(200).ack()
    release(call.dialog)


def ring_and_answer(phone, invite, body=""):
    if not phone.detour("it does not ring"):
        reliable = phone.detour("it rings reliably")
        ringing = invite.reply(180, reliable=reliable, tp=1)
        if reliable:
            ringing.ack().reply(200)
    if phone.breaks(1, "it is busy"):
        return invite.reply(486).ack()
    invite.reply(200, body=body, tp=1).ack()
    release(invite.dialog, by_ue=False, tp=2)


@example("1-12.13", "1-12.13a")
def incoming_call(phone):
    dialog = phone.dialog(incoming=True)
    media, tag = dialog.media, {"+Require": "precondition"}
    ready = phone.test == "1-12.13a"
    invite = dialog.ss("INVITE", {"+Supported": "precondition"},
                       media.offer(False, "sendrecv none" if ready else "none none"))
    if not phone.detour("it sends no 100"):
        invite.reply(100)
    if phone.breaks(1, "it refuses the offer", "fail"):
        return invite.reply(488).ack()
    if phone.breaks(1, "it answers without preconditions"):
        invite.reply(183, None, media.answer(True), reliable=True).ack().reply(200)
        return ring_and_answer(phone, invite)
    answer = media.answer(True, "none sendrecv" if ready else "none none confirm")
    invite.reply(183, tag, answer, reliable=True, tp=1).ack().reply(200, tp=1)
    if not ready:
        update = dialog.ss("UPDATE", tag, media.offer(False, "sendrecv none"))
        update.reply(200, tag, media.answer(True, "sendrecv sendrecv"), tp=1)
    ring_and_answer(phone, invite)


@example("1-12.13b")
@example("1-12.13c", options=["--set", "preconditions=no"])
def incoming_call_without_preconditions(phone):
    offered = phone.test == "1-12.13c"
    invite = mt_call(phone, "trying", preconditions=offered).invite
    media = invite.dialog.media
    if phone.detour("the answer is in the 200"):
        return ring_and_answer(phone, invite, media.answer(True))
    uses = phone.breaks(1, "it answers with preconditions", "fail")
    invite.reply(183, {"+Require": "precondition"} if uses else None,
                 media.answer(True, "none none" if uses else None), reliable=True).ack().reply(200)
    ring_and_answer(phone, invite)


def raise_version(dialog, direction):
    dialog.media.offer(True, direction=direction)
    dialog.media.versions[True] += 1
    hold(dialog, direction=direction)


@example("1-15.11")
def holds_and_resumes(phone):
    register(phone)
    dialog = (mt_call if phone.detour("it was called") else mo_call)(phone).dialog
    if phone.detour("it refreshes the session first"):
        hold(dialog, direction="sendrecv")
    method = "UPDATE" if phone.detour("it uses UPDATE") else "INVITE"
    if phone.breaks(1, "its hold changes nothing"):
        raise_version(dialog, "sendrecv")
        return release(dialog)
    if phone.breaks(1, "it holds the wrong way round"):
        hold(dialog, direction="recvonly")
        return release(dialog)
    with phone.unprotected_if(phone.breaks(1, "the hold is unprotected", "fail")):
        hold(dialog, method=method, tp=1)
    if phone.detour("it never resumes", "inconclusive"):
        return release(dialog)
    if phone.detour("it refreshes the session on hold"):
        hold(dialog)
    if phone.breaks(2, "it stays on hold"):
        raise_version(dialog, "sendonly")
    else:
        wrong = phone.breaks(2, "it resumes with recvonly", "fail")
        hold(dialog, direction="recvonly" if wrong else "sendrecv", method=method, tp=2)
    release(dialog)


@example("1-15.12")
def is_held_and_resumed(phone):
    dialog = (mt_call if phone.detour("it was called") else mo_call)(phone).dialog
    sends = phone.breaks(1, "it goes on sending", "fail")
    hold(dialog, by_ue=False, answer="sendrecv" if sends else None, tp=1)
    if phone.detour("the call is not resumed", "inconclusive"):
        return release(dialog, by_ue=False)
    mute = phone.breaks(2, "it does not send again", "fail")
    hold(dialog, False, "sendrecv", answer="recvonly" if mute else None, tp=2)
    release(dialog, by_ue=False)
