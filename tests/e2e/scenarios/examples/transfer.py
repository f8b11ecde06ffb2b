"""Explicit communication transfer."""

from urllib.parse import quote

from scenarios import example, hold, mo_call, release

B = "sip:+12025550188@ims.example.com;user=phone"


def notify(dialog, status, state, tp):
    headers = {"Event": "refer", "Subscription-State": state, "Content-Type": "message/sipfrag"}
    dialog.ss("NOTIFY", headers, f"SIP/2.0 {status}\r\n").reply(200, tp=tp)


@example("5-8.36")
def consultative_transfer(phone):
    a = mo_call(phone).dialog
    hold(a, method="UPDATE" if phone.detour("it holds with UPDATE") else "INVITE", tp=1)
    b = mo_call(phone, dialog=phone.dialog(B), tp={"invite": 1}).dialog
    hold(b)
    named = a if phone.breaks(1, "Replaces names the call with A", "fail") else b
    replaces = quote(f"{named.call_id};to-tag={named.tags[0]};from-tag={named.tags[1]}")
    a.ue("REFER", {"Refer-To": f"<{B}?Replaces={replaces}>"}).reply(202)
    notify(a, "100 Trying", "active;expires=60", tp=2)
    early = phone.detour("B hangs up before A holds")
    if early:
        release(b, by_ue=False)
    hold(a, by_ue=False, direction="inactive", tp=3)
    if not early:
        release(b, by_ue=False, tp=4)
    notify(a, "200 OK", "terminated;reason=noresource", tp=5)
    release(a)
