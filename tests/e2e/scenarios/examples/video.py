"""Video that is added, removed or held."""

from scenarios import example, hold, mo_call, mt_call, release
from scenarios.changes import rewrite

TAG = {"+Require": "precondition"}
READY = "sendrecv sendrecv"
VIDEO_DIRECTION = r"(?s)(m=video.*)a=(sendonly|recvonly|sendrecv)"


def remove_video(phone, dialog, by_ue, tp):
    """`tp` is the purpose of the UE's SDP; its ACK serves the next."""
    phone.wait(5)
    name = "INVITE" if by_ue else "200"
    if phone.breaks(tp, "it drops the m= line", "fail"):
        rewrite(phone, name, "m=video.*\n", "")
    keeps = phone.breaks(tp, "it keeps video")
    if keeps:
        rewrite(phone, name, "m=video 0", "m=video 50020")
    invite = dialog.send(by_ue, "INVITE", None, dialog.media.offer(by_ue, video=False), None)
    invite.reply(100)
    invite.reply(200, body=dialog.media.answer(not by_ue)).ack(tp=tp + 1 if by_ue else None)
    release(dialog)


@example("5-7.20", "5-7.22")
def adds_video_with_preconditions(phone):
    ue_calls = phone.test == "5-7.20"
    dialog = (mo_call if ue_calls else mt_call)(phone).dialog
    media = dialog.media
    if phone.detour("the call stays a voice call", "inconclusive"):
        return hold(dialog)
    if phone.breaks(1, "the video has no preconditions"):
        rewrite(phone, "INVITE", r"(?s)a=curr:qos local none.*", "")
    invite = dialog.ue("INVITE", {"+Supported": "precondition"},
                       media.offer(True, READY, video=True, video_qos="none none"), tp=1)
    invite.reply(100)
    answer = media.answer(False, READY, video_qos="none none confirm")
    invite.reply(183, TAG, answer, reliable=True).ack(tp=2).reply(200)
    if not phone.breaks(3, "it sends no UPDATE", "fail"):
        local = "none" if phone.breaks(3, "the UPDATE reports no resources") else "sendrecv"
        update = dialog.ue("UPDATE", TAG, media.offer(True, READY, video_qos=f"{local} none"))
        update.reply(200, TAG, media.answer(False, READY))
    invite.reply(200).ack(tp=4)
    remove_video(phone, dialog, ue_calls, 5)


@example("5-7.21")
def accepts_video(phone):
    dialog = mo_call(phone, preconditions=False).dialog
    invite = dialog.ss("INVITE", body=dialog.media.offer(False, video=True))
    if phone.breaks(1, "it refuses the re-INVITE"):
        return invite.reply(488).ack()
    if phone.breaks(1, "it declines the video"):
        dialog.media.video = False
        return invite.reply(200, body=dialog.media.answer(True)).ack()
    answer = dialog.media.answer(True)
    if phone.detour("it answers in the 200"):
        invite.reply(200, body=answer).ack()
    else:
        invite.reply(100)
        invite.reply(183, body=answer, reliable=True, tp=1).ack().reply(200, tp=2)
        invite.reply(200, tp=2).ack()
    remove_video(phone, dialog, True, 3)


@example("5-7.23")
def adds_video(phone):
    dialog = mt_call(phone, preconditions=False).dialog
    qos = "none none" if phone.breaks(1, "the video has preconditions") else None
    invite = dialog.ue("INVITE", body=dialog.media.offer(True, video=True, video_qos=qos), tp=1)
    invite.reply(100)
    invite.reply(183, body=dialog.media.answer(False), reliable=True).ack(tp=2).reply(200)
    invite.reply(200).ack(tp=3)
    remove_video(phone, dialog, False, 4)


@example("5-8.27")
def holds_video_call(phone):
    dialog = mo_call(phone, video=True).dialog
    method = "UPDATE" if phone.detour("it uses UPDATE") else "INVITE"
    if phone.breaks(1, "it holds only the audio"):
        rewrite(phone, method, VIDEO_DIRECTION, r"\1a=sendrecv")
    hold(dialog, direction="inactive" if phone.breaks(1, "it holds with inactive", "fail")
         else "sendonly", method=method, tp=1)
    if phone.detour("it does not resume", "inconclusive"):
        return release(dialog)
    if phone.breaks(2, "it resumes only the audio", "inconclusive"):
        rewrite(phone, method, VIDEO_DIRECTION, r"\1a=sendonly")
    hold(dialog, direction="sendrecv", method=method, tp=2)
    release(dialog)


@example("5-8.29")
def video_call_is_held(phone):
    call = mt_call if phone.detour("the UE was called") else mo_call
    dialog = call(phone, video=True).dialog
    if phone.breaks(1, "it goes on sending video", "fail"):
        rewrite(phone, "200", VIDEO_DIRECTION, r"\1a=sendrecv")
    hold(dialog, by_ue=False, tp=1)
    if phone.breaks(2, "it sends no video again", "fail"):
        rewrite(phone, "200", VIDEO_DIRECTION, r"\1a=recvonly")
    hold(dialog, by_ue=False, direction="sendrecv", tp=2)
    if phone.detour("the far end ends the call", "inconclusive"):
        return release(dialog, by_ue=False)
    release(dialog, tp=3)
