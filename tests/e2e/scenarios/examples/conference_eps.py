"""Conferences on E-UTRAN."""

from scenarios import example, mo_call, release
from scenarios.examples.conference import B, FOCUS, invite, leave, notify
from scenarios.phone import HOME

TAG = {"+Require": "precondition"}


def watch_conference(phone, tp=None):
    if phone.detour("it does not subscribe"):
        return None
    watch = phone.dialog(FOCUS)
    watch.ue("SUBSCRIBE", {"Event": "conference", "Expires": 3600}, tp=tp).reply(200)
    notify(watch, "conference", "active;expires=3600", tp)
    return watch


def create(phone, tp=None):
    dialog = phone.dialog(f"sip:mmtel@conf-factory.{HOME}")
    dialog.peer_contact = f"<sip:temporary@conf-factory.{HOME}>;isfocus;audio"
    mo_call(phone, dialog=dialog, ringing=False, tp={"invite": tp, "update": tp, "ack": tp},
            headers={"ok": {"Contact": f"<{FOCUS}>;isfocus;audio"}})
    return dialog, watch_conference(phone, tp)


@example("1-15.17")
def creates_and_leaves(phone):
    leave(*create(phone, 1), 2)


@example("1-15.18", "1-15.19")
def invites(phone):
    dialog, watch = create(phone)
    to_focus = (phone.test == "1-15.19") != phone.breaks(1, "it sends the other kind of REFER")
    if to_focus:
        invite(phone.dialog(FOCUS) if phone.detour("the REFER opens a dialog") else dialog, B, 1, 2)
    else:
        wrong = phone.breaks(1, "it refers to the factory", "fail")
        invite(phone.dialog(B), dialog.uris[False] if wrong else f"{FOCUS};method=INVITE", 1, 2)
    if watch:
        notify(watch, "conference", "active;expires=3500")
    release(dialog)


def report(referral, state, status):
    referral.ue("NOTIFY", {"Event": "refer", "Subscription-State": state,
                           "Content-Type": "message/sipfrag"}, f"SIP/2.0 {status}\r\n").reply(200)


@example("1-15.21")
def joins(phone):
    referral = phone.dialog(B, incoming=True)
    referral.ss("REFER", {"Refer-To": f"<{FOCUS}>", "Referred-By": f"<{B}>"}).reply(202)
    early = phone.detour("it notifies before it calls")
    if early:
        report(referral, "active;expires=60", "100 Trying")
    dialog = phone.dialog(B if phone.breaks(1, "it calls who invites") else FOCUS)
    dialog.peer_contact = f"<{FOCUS}>;isfocus;audio"
    referrer = None if phone.breaks(1, "it has no Referred-By", "fail") else f"<{B}>"
    call = mo_call(phone, "progress", {"invite": {"Referred-By": referrer}}, {"invite": 1},
                   dialog=dialog)
    if not early:
        report(referral, "active;expires=60", "100 Trying")
    if phone.detour("the PRACK has the offer"):
        offer = call.progress.ack(TAG, dialog.media.offer(True, "sendrecv none"))
    else:
        call.progress.ack(tp=2).reply(200)
        tag = {"Supported": "precondition"} if phone.detour("the tag is in Supported") else TAG
        status = "none none" if phone.breaks(2, "it reports no resources") else "sendrecv none"
        offer = dialog.ue("UPDATE", tag, dialog.media.offer(True, status), 2)
    offer.reply(200, TAG, dialog.media.answer(False, "sendrecv sendrecv"))
    call.invite.reply(200).ack()
    report(referral, "terminated;reason=noresource", "200 OK")
    watch = watch_conference(phone)
    release(dialog, by_ue=False)
    if watch:
        notify(watch, "conference", "terminated;reason=noresource")
