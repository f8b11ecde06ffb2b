"""The generic procedures. Each returns its messages by name, and its `dialog`.

`until` names the last message to send. `headers` changes the headers of messages by their name, and
`tp` says which purpose the UE's messages serve: {"invite": 1, "ack": 2}.
"""

from types import SimpleNamespace

from .dialog import SERVICE_ROUTE
from .phone import HOME, SECURITY_SERVER

NONCE = "S2CnEkmS+b3tAKysgB2w+vw0aEc45fIlSykEshEvF9k="
REGINFO = """<?xml version="1.0"?>
<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full">
<registration aor="{0.identity}" id="r1" state="active">
<contact id="c1" state="active" event="registered"><uri>{0.contact}</uri></contact>
</registration></reginfo>
"""


class Flow(SimpleNamespace):
    def __init__(self, dialog, until, headers, tp):
        super().__init__(dialog=dialog, until=until, headers=headers or {}, tp=tp or {}, over=False)

    def step(self, name, send, headers=None, **more):
        """Call `send` with the headers and purpose of that name, unless the flow is over."""
        if not self.over:
            headers = {**(headers or {}), **self.headers.get(name, {})}
            setattr(self, name, send(headers, tp=self.tp.get(name), **more))
            self.over = name == self.until


def _set_up(flow, from_ue, preconditions, video, uri, ringing):
    dialog, media = flow.dialog, flow.dialog.media
    tag = {"+Require": "precondition"} if preconditions else {}

    def qos(status):
        return status if preconditions else None

    def reply(name, request, status, headers=None, body=str, **more):
        flow.step(name, lambda *own, tp: getattr(flow, request).reply(
            status, *own, body(), tp=tp, **more), headers)

    def ack(name, response):
        flow.step(name, lambda *own, tp: getattr(flow, response).ack(*own, tp=tp))

    flow.step("invite", lambda own, tp: dialog.send(
        from_ue, "INVITE", own, media.offer(from_ue, qos("none none"), video=video or None), tp,
        uri), {"+Supported": "precondition"} if preconditions else {})
    reply("trying", "invite", 100)
    reply("progress", "invite", 183, tag,
          lambda: media.answer(not from_ue, qos("none none confirm")), reliable=True)
    ack("prack", "progress")
    reply("prack_ok", "prack", 200)
    if preconditions:
        flow.step("update", lambda own, tp: dialog.send(
            from_ue, "UPDATE", own, media.offer(from_ue, "sendrecv none"), tp), tag)
        reply("update_ok", "update", 200, tag,
              lambda: media.answer(not from_ue, "sendrecv sendrecv"))
    if ringing:
        reply("ringing", "invite", 180, reliable=preconditions)
    if ringing and preconditions:
        ack("ringing_prack", "ringing")
        reply("ringing_prack_ok", "ringing_prack", 200)
    dialog.phone.wait(0 if flow.over else 2)
    reply("ok", "invite", 200)
    ack("ack", "ok")
    return flow


def mo_call(phone, until=None, headers=None, tp=None, preconditions=True, video=False,
            dialog=None, uri=None, ringing=True):
    """invite, trying, progress, prack, prack_ok, update, update_ok, ringing, ringing_prack,
    ringing_prack_ok, ok, ack. Without preconditions there is no UPDATE and no second PRACK."""
    return _set_up(Flow(dialog or phone.dialog(), until, headers, tp), True, preconditions, video,
                   uri, ringing)


def mt_call(phone, until=None, headers=None, tp=None, preconditions=True, video=False):
    """As mo_call, the other way round."""
    return _set_up(Flow(phone.dialog(incoming=True), until, headers, tp), False, preconditions,
                   video, None, True)


def hold(dialog, by_ue=True, direction="sendonly", method="INVITE", tp=None, answer=None):
    """A new offer with that direction, its answer, and any ACK. `tp` is for the UE's SDP."""
    offer = dialog.send(by_ue, method, {"+Supported": "precondition"},
                        dialog.media.offer(by_ue, direction=direction), tp if by_ue else None)
    if method == "INVITE":
        offer.reply(100)
    ok = offer.reply(200, body=dialog.media.answer(not by_ue, direction=answer),
                     tp=None if by_ue else tp)
    if method == "INVITE":
        ok.ack()
    return ok


def release(dialog, by_ue=True, tp=None):
    bye = dialog.send(by_ue, "BYE", None, "", tp if by_ue else None)
    return bye.reply(200, tp=None if by_ue else tp)


class Registration:
    """The REGISTERs of one Call-ID."""

    def __init__(self, phone, emergency=False):
        self.phone, self.associations, self.emergency = phone, 0, emergency
        self.dialog = phone.dialog(phone.identity)

    def request(self, headers=None, response="8032dd9c849fcd87db76c98156dc04b5", nonce=NONCE,
                more="", new_associations=False, expires=600000, tp=None, protected=True):
        """With an empty `response` it is unprotected. `more` goes on the end of Authorization."""
        self.associations += new_associations
        spi, protected = 70000 + 2 * self.associations, protected and bool(response)
        credentials = (f'Digest username="001010000000001@{HOME}", realm="{HOME}", '
                       f'uri="sip:{HOME}", nonce="{nonce}", response="{response}"')
        if nonce:
            credentials += ', algorithm=AKAv1-MD5, opaque="697b4b66"'
        if response:
            credentials += ', qop=auth, nc=00000001, cnonce="c28f2481"'
        contact = self.phone.ue_contact(protected)
        if self.emergency:
            contact = contact.replace(">", ";sos>", 1)
        own = {"Route": None, "Supported": "path", "Authorization": credentials + more,
               "Contact": f"{contact};expires={expires}",
               "Security-Client": f"ipsec-3gpp;alg=hmac-sha-1-96;prot=esp;mod=trans;ealg=null;"
                                  f"spi-c={spi};spi-s={spi + 1};"
                                  f"port-c={41000 - 2 * self.associations};port-s=41001"}
        return self.dialog.ue("REGISTER", {**own, **(headers or {})}, tp=tp, uri=f"sip:{HOME}",
                              protected=protected)

    def first(self, headers=None, tp=None):
        return self.request(headers, response="", nonce="", tp=tp)

    def challenge(self, request, headers=None):
        self.phone.client_port = 41000 - 2 * self.associations
        return request.reply(401, {
            "WWW-Authenticate": f'Digest realm="{HOME}", nonce="{NONCE}", algorithm=AKAv1-MD5, '
                                'qop="auth", opaque="697b4b66"',
            "Security-Server": SECURITY_SERVER, **(headers or {})})

    def accept(self, request, expires=600000, headers=None):
        contact = request.headers["Contact"].rpartition(";expires=")[0]
        return request.reply(200, {
            "Contact": f"{contact};expires={expires}", "Service-Route": SERVICE_ROUTE,
            "Path": f"<sip:{self.phone.network.address};lr>",
            "P-Associated-URI": f"<{self.phone.identity}>", **(headers or {})})


def register(phone, until="accept", headers=None, tp=None, expires=600000, emergency=False):
    """first, challenge, second, accept; and only if `until` says so: subscribe, subscribe_ok,
    notify, notify_ok. The flow's `registration` makes further REGISTERs."""
    flow = Flow(phone.dialog(phone.identity), until, headers, tp)
    registration = flow.registration = Registration(phone, emergency)
    flow.step("first", registration.first)
    flow.step("challenge", lambda own, tp: registration.challenge(flow.first, own))
    flow.step("second", registration.request)
    flow.step("accept", lambda own, tp: registration.accept(flow.second, expires, own))
    flow.step("subscribe", lambda own, tp: flow.dialog.ue("SUBSCRIBE", own, tp=tp),
              {"Event": "reg", "Expires": 600000, "Accept": "application/reginfo+xml"})
    flow.step("subscribe_ok", lambda own, tp: flow.subscribe.reply(200, own), {"Expires": 600000})
    flow.step("notify", lambda own, tp: flow.dialog.ss("NOTIFY", own, REGINFO.format(phone)),
              {"Event": "reg", "Subscription-State": "active;expires=600000",
               "Content-Type": "application/reginfo+xml"})
    flow.step("notify_ok", lambda own, tp: flow.notify.reply(200, own, tp=tp))
    return flow
