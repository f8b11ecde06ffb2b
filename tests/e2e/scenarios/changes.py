"""Departures from the generic procedures that several examples share."""

import re

from .sdp import AMR, AMR_WB, EVS


def rewrite(phone, name, pattern, new):
    """Change the body of the UE's next message of that method or status."""
    put = phone.put

    def put_changed(from_ue, text, protected=True):
        put(from_ue, text, protected)
        if from_ue and name in text.split(maxsplit=2)[:2]:
            del phone.put
            message = phone.messages[-1]
            body, count = re.subn(pattern, new, message.body)
            assert count, pattern
            phone.messages[-1] = message.with_parts(message.head, body)
    phone.put = put_changed


def offer_in_183(invite, qos):
    """The UE's offer to an INVITE that has none. Returns the PRACK with the answer."""
    media = invite.dialog.media
    offer = media.offer(True, qos, audio={**EVS, **AMR_WB, **AMR})
    if invite.dialog.phone.breaks(1, "the 183 has no offer"):
        offer = ""
    progress = invite.reply(183, {"+Require": "precondition"} if qos else None, offer,
                            reliable=True)
    return progress.ack(body=media.answer(False, qos) if offer else "")


def further_dialog(call, tp):
    """A new early dialog of an MO call, up to the PRACK for its 180. `tp` is for its requests."""
    phone, fork = call.dialog.phone, call.dialog.fork()
    media, tag = fork.media, {"+Require": "precondition"}
    progress = call.invite.reply(183, tag, media.answer(False, "none none confirm"), True, fork)
    if phone.breaks(tp, "it ignores the new 183"):
        return progress.repeat_in_vain()
    offer = media.offer(True, "sendrecv none")
    if phone.detour("the new PRACK has the offer"):
        request = progress.ack(tag, offer)
    else:
        progress.ack(tp=tp).reply(200)
        request = fork.ue("UPDATE", tag, offer, tp=tp)
    request.reply(200, tag, media.answer(False, "sendrecv sendrecv"))
    if not phone.detour("the new dialog does not ring"):
        call.invite.reply(180, reliable=True, fork=fork).ack(tp=tp).reply(200)
    return fork
