"""Conferences and three-way calls."""

from urllib.parse import quote

from scenarios import example, hold, mo_call, release
from scenarios.dialog import MMTEL
from scenarios.phone import HOME

FOCUS = f"sip:final@conf-factory.{HOME}"
TAGS = f"isfocus;{MMTEL};audio;video"
B = f"sip:+12025550188@{HOME};user=phone"


def notify(dialog, event, state, tp=None, body=""):
    headers = {"Event": event, "Subscription-State": state,
               "Content-Type": "message/sipfrag" if body else None}
    dialog.ss("NOTIFY", headers, body).reply(200, tp=tp)


def create(phone, tp, video=False):
    """The dialogs of the conference and of its subscription, if there is one."""
    user = "meet" if phone.breaks(tp, "it calls another factory") else "mmtel"
    dialog = phone.dialog(f"sip:{user}@conf-factory.{HOME}")
    dialog.peer_contact = f"<sip:temporary@conf-factory.{HOME}>;{TAGS}"
    mo_call(phone, dialog=dialog, video=video, ringing=False, tp={"update": tp, "ack": tp},
            headers={"ok": {"Contact": f"<{FOCUS}>;{TAGS}"}})
    if phone.detour("it does not subscribe"):
        return dialog, None
    wrong = phone.breaks(tp, "it subscribes to the factory")
    watch = dialog if phone.detour("it subscribes in the dialog") else phone.dialog(
        dialog.uris[False] if wrong else FOCUS)
    watch.ue("SUBSCRIBE", {"Event": "conference", "Expires": 3600}).reply(200, {"Expires": 3600})
    notify(watch, "conference", "active;expires=3600", tp)
    return dialog, watch


def invite(dialog, target, tp, notify_tp=None):
    dialog.ue("REFER", {"Refer-To": f"<{target}>"}, tp=tp).reply(202)
    notify(dialog, "refer", "active;expires=60", notify_tp, "SIP/2.0 100 Trying\r\n")
    notify(dialog, "refer", "terminated;reason=noresource", notify_tp, "SIP/2.0 200 OK\r\n")


def leave(dialog, watch, tp):
    if dialog.phone.breaks(tp, "the BYE goes to the factory", "fail"):
        return dialog.ue("BYE", uri=dialog.uris[False]).reply(200)
    release(dialog)
    if watch:
        notify(watch, "conference", "terminated;reason=noresource", tp)


@example("5-8.31")
def creates_and_leaves(phone):
    dialog, watch = create(phone, 1)
    phone.wait(10)
    leave(dialog, watch, 2)


@example("5-8.33")
def invites_to_video_conference(phone):
    dialog, watch = create(phone, 1, video=True)
    if phone.breaks(2, "the REFER goes to the invitee"):
        invite(phone.dialog(B), FOCUS, None)
    else:
        invite(phone.dialog(FOCUS) if phone.detour("the REFER opens a dialog") else dialog, B, 2, 3)
    if watch:
        notify(watch, "conference", "active;expires=3500")
    leave(dialog, watch, 4)


def replacing(call):
    replaces = quote(f"{call.call_id};to-tag={call.tags[False]};from-tag={call.tags[True]}")
    return f"{call.uris[False]}?Replaces={replaces}"


@example("5-8.34")
def three_way_call(phone):
    a = mo_call(phone).dialog
    method = "UPDATE" if phone.detour("it holds with UPDATE") else "INVITE"
    hold(a, method=method, tp=1)
    b = mo_call(phone, dialog=phone.dialog(B), tp={"invite": 2}).dialog
    hold(b, method=method, tp=3)
    dialog, watch = create(phone, 4)
    if phone.detour("B is referred first"):
        a, b = b, a
    invite(dialog, a.uris[False] if phone.breaks(5, "it replaces no call") else replacing(a), 5, 6)
    release(a, by_ue=False)
    invite(dialog, replacing(a if phone.breaks(7, "it replaces A again", "fail") else b), 7)
    release(b, by_ue=False)
    release(dialog)
