"""The subscription to the reg event, and what its notifications ask of the UE."""

from scenarios import example, register
from scenarios.flows import REGINFO
from scenarios.phone import HOME

OTHER = f"sip:+13035550177@{HOME}"


def subscribe(dialog, headers=None, tp=None):
    return dialog.ue("SUBSCRIBE", {"Event": "reg", "Expires": 600000, **(headers or {})}, tp=tp)


def notify(dialog, registration="active", contact='state="active" event="registered"'):
    body = REGINFO.format(dialog.phone).replace('state="active" event="registered"', contact)
    return dialog.ss("NOTIFY", {"Event": "reg", "Subscription-State": "active;expires=600000",
                                "Content-Type": "application/reginfo+xml"},
                     body.replace('"r1" state="active"', f'"r1" state="{registration}"'))


def falls_silent(phone, purpose, how, in_the_field=None):
    silent = phone.breaks(purpose, how, in_the_field)
    if silent:
        phone.wait(120)
        phone.keep_alive()
    return silent


@example("1-8.1")
def initial_registration(phone):
    phone.leaks = phone.detour("an export has made up the ports")
    registration = register(phone, "challenge", tp={"first": 1}).registration
    if phone.breaks(2, "it answers from another port", "fail"):
        phone.client_port += 10
    second = registration.request(tp=2)
    phone.client_port = 41000
    keeps = phone.breaks(3, "it subscribes with the barred identity", "fail")
    barred = phone.detour("the registered identity is barred") or keeps
    listed = [OTHER] if barred else [OTHER, phone.identity]
    registration.accept(second, headers={"P-Associated-URI": f"<{'>, <'.join(listed)}>"})
    if falls_silent(phone, 3, "it does not subscribe"):
        return
    if phone.detour("it subscribes after a minute"):
        phone.wait(60)
    if phone.detour("it subscribes with the default identity") or (barred and not keeps):
        phone.identity = OTHER
    dialog = phone.dialog(phone.identity)
    route = {"Route": f"<sip:{phone.network};lr>"}
    with phone.unprotected_if(phone.breaks(3, "it subscribes unprotected", "fail")):
        request = subscribe(dialog, route if phone.breaks(3, "it has no route") else None, 3)
    request.reply(200, {"Expires": 600000})
    notify(dialog).reply(481 if phone.breaks(4, "it knows no subscription") else 200, tp=4)


@example("1-10.1")
def subscription_is_put_off(phone):
    flow = register(phone, "subscribe")
    flow.subscribe.reply(503, {"Retry-After": 90})
    if phone.detour("the trace ends", "inconclusive"):
        return
    phone.wait(5 if phone.breaks(1, "it retries after 5 s", "fail") else 90)
    if falls_silent(phone, 2, "it gives up", "fail"):
        return
    if phone.detour("it takes its time"):
        phone.wait(300)
    dialog = phone.dialog(phone.identity)
    if phone.breaks(2, "it keeps the Call-ID", "fail"):
        dialog.call_id, dialog.numbers = flow.dialog.call_id, flow.dialog.numbers
    subscribe(dialog, tp=2).reply(200, {"Expires": 600000})
    notify(dialog).reply(200)


@example("1-11.1")
def network_deregisters(phone):
    flow = register(phone, "notify_ok")
    phone.wait(100)
    event = "rejected" if phone.detour("it is for good") else "deactivated"
    notify(flow.dialog, "terminated", f'state="terminated" event="{event}"').reply(200, tp=1)
    if event == "deactivated" and not falls_silent(phone, 2, "it does not register", "fail"):
        register(phone, tp={"first": 2})


@example("1-11.2", found_by_all=False)
@example("1-H.11.2", found_by_all=False, access="DSL")
def network_asks_for_authentication(phone):
    flow = register(phone, "notify_ok")
    registration = flow.registration
    phone.wait(100)
    notify(flow.dialog, contact='state="active" event="shortened" expires="60"').reply(200, tp=1)
    phone.wait(40 if phone.breaks(1, "it refreshes after 40 s") else 29.9)
    registration.challenge(registration.request(new_associations=True, tp=1))
    if not falls_silent(phone, 2, "it does not answer"):
        registration.accept(registration.request(tp=2))
