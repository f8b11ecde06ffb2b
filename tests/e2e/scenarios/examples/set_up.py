"""Calls that are set up with and without preconditions, or without an offer."""

from scenarios import example, mo_call, mt_call, register, release
from scenarios.changes import offer_in_183, rewrite
from scenarios.sdp import AMR, AMR_WB, EVS

OFF = ["--set", "preconditions=no"]


@example("5-7.4", "5-7.4a", "5-7.14")
def mo_with_preconditions(phone):
    video = phone.test == "5-7.14"
    if phone.detour("it registers first"):
        register(phone, "notify_ok")
    if phone.breaks(1, "it uses no preconditions"):
        return mo_call(phone, preconditions=False, video=video)
    if phone.test == "5-7.4a" and phone.breaks(1, "another EVS configuration comes first"):
        rewrite(phone, "INVITE", "br=5.9-24.4;bw=nb-swb", "br=13.2;bw=swb")
    if phone.breaks(2, "the 183 is never acknowledged"):
        return mo_call(phone, "progress", video=video).progress.repeat_in_vain()
    if phone.breaks(3, "the UPDATE reports no resources", "inconclusive"):
        rewrite(phone, "UPDATE", "local sendrecv(?=\r\na=curr)", "local none")
    skips = phone.breaks(3, "it sends no UPDATE", "fail")
    if skips or phone.detour("the PRACK reports the resources", "inconclusive"):
        call = mo_call(phone, "progress", video=video)
        media = call.dialog.media
        prack = call.progress.ack(body="" if skips else media.offer(True, "sendrecv none"))
        prack.reply(200, body="" if skips else media.answer(False, "sendrecv sendrecv"))
        call.invite.reply(180, reliable=True).ack().reply(200)
        call.invite.reply(200).ack()
        return release(call.dialog)
    if phone.detour("the network sends no 180", "inconclusive"):
        return mo_call(phone, video=video, ringing=False)
    release(mo_call(phone, video=video, tp={"invite": 1, "prack": 2, "update": 3,
                                            "ringing_prack": 4, "ack": 5}).dialog)


@example("5-7.5")
def mo_without_preconditions(phone):
    if phone.breaks(1, "it uses preconditions"):
        return mo_call(phone)
    release(mo_call(phone, preconditions=False, tp={"invite": 1, "prack": 2, "ack": 3}).dialog)


@example("5-7.12")
def far_end_has_no_preconditions(phone):
    if phone.breaks(1, "it uses no preconditions"):
        return mo_call(phone, preconditions=False)
    if phone.detour("the far end has preconditions", "inconclusive"):
        return mo_call(phone)
    call = mo_call(phone, "trying", tp={"invite": 1})
    media = call.dialog.media
    call.invite.reply(183, body=media.answer(False), reliable=True).ack(tp=2).reply(200)
    if phone.detour("it sends an UPDATE"):
        call.dialog.ue("UPDATE", body=media.offer(True)).reply(200, body=media.answer(False))
    call.invite.reply(180)
    call.invite.reply(200).ack(tp=3)
    release(call.dialog)


@example("5-7.6a")
def mt_default_configuration(phone):
    dialog = phone.dialog(incoming=True)
    media, tag = dialog.media, {"+Require": "precondition"}
    invite = dialog.ss("INVITE", {"+Supported": "precondition"},
                       media.offer(False, "none none", audio={**EVS, **AMR_WB, **AMR}))
    if not phone.detour("it sends no 100"):
        invite.reply(100)
    if phone.breaks(1, "it answers without preconditions"):
        return invite.reply(183, body=media.answer(True), reliable=True).ack().reply(200)
    if phone.breaks(1, "it answers with another EVS configuration"):
        rewrite(phone, "183", "br=5.9-24.4", "br=5.9-13.2")
    progress = invite.reply(183, tag, media.answer(True, "none none confirm"), reliable=True, tp=1)
    progress.ack().reply(200, tp=2)
    update = dialog.ss("UPDATE", tag, media.offer(False, "sendrecv none"))
    bare = phone.breaks(3, "the 200 for the UPDATE has no SDP", "fail")
    update.reply(200, tag, "" if bare else media.answer(True, "sendrecv sendrecv"))
    invite.reply(180, reliable=True, tp=3).ack().reply(200, tp=4)
    invite.reply(200, tp=5).ack()
    release(dialog, by_ue=False, tp=6)


@example("5-7.7", options=OFF)
def mt_without_preconditions(phone):
    if phone.breaks(1, "it rings at once"):
        call = mt_call(phone, "trying", preconditions=False)
        call.invite.reply(180)
        call.invite.reply(200, body=call.dialog.media.answer(True)).ack()
        return release(call.dialog, by_ue=False)
    if phone.breaks(1, "the 183 has preconditions", "fail"):
        rewrite(phone, "183", "a=sendrecv\r\n", "a=des:qos mandatory local sendrecv\r\n")
    call = mt_call(phone, "prack_ok", preconditions=False, tp={"progress": 1, "prack_ok": 2})
    if phone.detour("the 180 is reliable"):
        call.invite.reply(180, reliable=True).ack().reply(200)
    else:
        call.invite.reply(180, tp=3)
    call.invite.reply(200, tp=3).ack()
    release(call.dialog, by_ue=False)


@example("5-7.8", options=["--set", "preconditions=yes"])
def caller_has_no_preconditions(phone):
    if phone.detour("the caller has preconditions", "inconclusive"):
        return mt_call(phone)
    if phone.detour("it rings at once"):
        call = mt_call(phone, "invite", preconditions=False)
        call.invite.reply(180)
        return call.invite.reply(200, body=call.dialog.media.answer(True)).ack()
    if phone.breaks(1, "it insists on preconditions"):
        return mt_call(phone, "trying", preconditions=False).invite.reply(421).ack()
    if phone.breaks(1, "the 183 has precondition lines", "fail"):
        rewrite(phone, "183", "a=sendrecv\r\n", "a=des:qos mandatory local sendrecv\r\n")
    tag = "precondition" if phone.breaks(1, "the 183 requires preconditions", "fail") else "100rel"
    release(mt_call(phone, headers={"progress": {"+Require": tag}}, preconditions=False,
                    tp={"ok": 1}).dialog)


@example("5-7.10", options=OFF)
def no_offer_no_preconditions(phone):
    invite = phone.dialog(incoming=True).ss("INVITE")
    if phone.breaks(1, "it refuses the INVITE"):
        return invite.reply(488).ack()
    offer_in_183(invite, None).reply(200, tp=2)
    invite.reply(180, tp=3)
    invite.reply(200).ack()
    release(invite.dialog, by_ue=False)


@example("5-7.25")
def no_offer(phone):
    dialog = phone.dialog(incoming=True)
    invite = dialog.ss("INVITE", {"+Supported": "precondition"})
    invite.reply(100)
    offer_in_183(invite, "none none").reply(200, tp=1)
    by_ue = phone.detour("the UE sends the UPDATE")
    update = dialog.send(by_ue, "UPDATE", None, dialog.media.offer(by_ue, "sendrecv none"), None)
    update.reply(200, body=dialog.media.answer(not by_ue, "sendrecv sendrecv"),
                 tp=None if by_ue else 1)
    invite.reply(180, reliable=True).ack().reply(200)
    invite.reply(200, tp=1).ack()
    release(dialog, by_ue=False)


@example("5-7.19")
def switch_to_amr_wb_io(phone):
    dialog = (mo_call if phone.detour("the UE made the call") else mt_call)(phone).dialog
    io_mode = {96: "EVS/16000/1 evs-mode-switch=1;max-red=220"}
    invite = dialog.ss("INVITE", body=dialog.media.offer(False, audio=io_mode))
    if phone.breaks(1, "it refuses the switch", "fail"):
        return invite.reply(488).ack()
    stays = phone.breaks(1, "it answers with the primary mode", "fail")
    answer = dialog.media.answer(True, audio=EVS if stays else None)
    if phone.detour("it answers in a 183"):
        invite.reply(183, body=answer, reliable=True).ack().reply(200)
        answer = ""
    invite.reply(200, body=answer, tp=1).ack()
    release(dialog, by_ue=False)
