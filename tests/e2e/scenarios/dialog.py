"""Requests and responses with the headers that their dialog and transaction demand."""

import copy
from http import HTTPStatus

from .sdp import Media

CRLF = "\r\n"
PHRASES = {100: "Trying", 180: "Ringing", 181: "Call Is Being Forwarded", 183: "Session Progress",
           199: "Early Dialog Terminated", 420: "Bad Extension", 422: "Session Interval Too Small",
           480: "Temporarily Unavailable", 481: "Call/Transaction Does Not Exist",
           486: "Busy Here", 487: "Request Terminated", 488: "Not Acceptable Here",
           491: "Request Pending", 504: "Server Time-out", 603: "Decline"}
SERVICE_ROUTE = "<sip:orig@scscf.ims.example.com;lr>"
MMTEL = '+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"'
ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, MESSAGE, REFER, NOTIFY, OPTIONS"
WITH_CONTACT = ("INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY", "REFER")


def merged(headers, changes):
    """A value of None takes the header out, and a name that starts with + adds to its list."""
    headers = dict(headers)
    for name, value in (changes or {}).items():
        if name.startswith("+"):
            name = name[1:]
            value = f"{headers[name]}, {value}" if headers.get(name) else value
        headers[name] = value
    return {name: value for name, value in headers.items() if value is not None}


class Sent:
    """A message that was sent. It makes those that reply to it."""

    def __init__(self, dialog, from_ue, start, headers, body, tp, request=None, protected=True):
        self.dialog, self.from_ue, self.start, self.headers = dialog, from_ue, start, headers
        self.request, self.protected = request, protected
        self.method = headers["CSeq"].split()[1]
        phone = dialog.phone
        if body:
            headers.setdefault("Content-Type", "application/sdp")
        lines = [start, *(f"{name}: {value}" for name, value in headers.items()),
                 f"Content-Length: {len(body.encode())}"]
        if tp and phone.breaks(tp, f"a broken {self.name} in frame {len(phone.messages) + 1}"):
            lines[0] = lines[0].replace("SIP/2.0", "SIP/2.1") if not request else lines[0]
            lines = [line.replace("<sip:", "<sip:x", 1) if request and line.startswith("From:")
                     else line for line in lines]
        self.text = CRLF.join(lines) + CRLF * 2 + body
        phone.put(from_ue, self.text, protected)
        self.time_us = phone.time_us

    @property
    def name(self):
        return self.start.split()[1] if self.request else self.method

    def reply(self, status, headers=None, body="", reliable=False, fork=None, tp=None):
        """The other side's response; with `fork`, one of dialog.fork(), on that early dialog."""
        dialog, from_ue = fork or self.dialog, not self.from_ue
        own = {name: self.headers[name] for name in ("Via", "From", "To", "Call-ID", "CSeq")}
        opens = ";tag=" not in own["To"]
        if opens and status > 100:
            own["To"] += f";tag={dialog.tags[from_ue]}"
        if 100 < status < 300 and self.method in WITH_CONTACT:
            own["Contact"] = dialog.contact(from_ue)
            own["Record-Route"] = dialog.record_route() if opens else None
        if 100 < status < 300 and self.method == "INVITE":
            own["Allow"] = ALLOW
        if reliable:
            dialog.rseq += 1
            own.update({"Require": "100rel", "RSeq": dialog.rseq})
        if from_ue and status > 100:
            own.update(dialog.phone.ue_headers(request=False))
        phrase = PHRASES.get(status) or HTTPStatus(status).phrase
        response = Sent(dialog, from_ue, f"SIP/2.0 {status} {phrase}", merged(own, headers), body,
                        tp, self, self.protected)
        if 100 < status < 300 and self.method in WITH_CONTACT:
            dialog.opened = True
            dialog.note_contact(response)
        return response

    def ack(self, headers=None, body="", tp=None):
        """The PRACK or ACK for this response."""
        status, invite = int(self.name), self.request
        number = invite.headers["CSeq"].split()[0]
        if status < 200:
            rack = {"RAck": f"{self.headers['RSeq']} {invite.headers['CSeq']}", **(headers or {})}
            return self.dialog.send(invite.from_ue, "PRACK", rack, body, tp)
        if status < 300:
            return self.dialog.send(invite.from_ue, "ACK", headers, body, tp, number=number)
        return invite.echo("ACK", {"To": self.headers["To"], **(headers or {})}, tp)

    def cancel(self, headers=None, tp=None):
        return self.echo("CANCEL", headers, tp)

    def echo(self, method, headers, tp):
        """A request in the transaction of this INVITE."""
        kept = ("Via", "Max-Forwards", "Route", "From", "To", "Call-ID")
        own = {name: self.headers.get(name) for name in kept}
        own["CSeq"] = f"{self.headers['CSeq'].split()[0]} {method}"
        return Sent(self.dialog, self.from_ue, self.start.replace("INVITE", method, 1),
                    merged(own, headers), "", tp)

    def repeat_in_vain(self):
        """Send it again until its transaction times out, with T1 = 500 ms."""
        for seconds in (0.5, 1.5, 3.5, 7.5, 15.5, 31.5):
            self.dialog.phone.wait_until(seconds, self)
            self.dialog.phone.put(self.from_ue, self.text, self.protected)


class Dialog:
    """Pairs are indexed by whether it is the UE's. `media` makes the SDP of both sides."""

    def __init__(self, phone, peer, incoming):
        self.phone, self.incoming = phone, incoming
        self.call_id = f"{phone.unique()}@example.com"
        self.uris = [peer, phone.identity]
        self.tags = [phone.unique(), phone.unique()]
        self.peer_contact = f"<sip:peer@far.example.net:6543>;{MMTEL};audio;video"
        self.numbers = [4710, 0]
        self.opened, self.rseq = False, 120
        self.media = Media(phone)

    def fork(self):
        """A further early dialog of the same INVITE, as it was before the first response."""
        fork = copy.copy(self)
        fork.tags = [self.phone.unique(), self.tags[True]]
        fork.peer_contact = self.peer_contact.replace("peer@", f"fork{fork.tags[0]}@")
        fork.numbers, fork.rseq = list(self.first_numbers), 320
        fork.media = self.media.fork()
        return fork

    def contact(self, of_ue):
        return self.phone.ue_contact() if of_ue else self.peer_contact

    def note_contact(self, message):
        if not message.from_ue:
            self.peer_contact = message.headers.get("Contact", self.peer_contact)

    def record_route(self):
        route = [f"<sip:{self.phone.network};lr>", SERVICE_ROUTE]
        return ", ".join(route if self.incoming else route[::-1])

    def ue(self, method, headers=None, body="", tp=None, **more):
        return self.send(True, method, headers, body, tp, **more)

    def ss(self, method, headers=None, body="", **more):
        return self.send(False, method, headers, body, None, **more)

    def send(self, from_ue, method, headers, body, tp, uri=None, number=None, protected=True):
        phone = self.phone
        if not number:
            self.numbers[from_ue] += 1
        if not self.opened:
            self.first_numbers = list(self.numbers)
        target = self.contact(not from_ue).partition(">")[0][1:]
        via = phone.ue if from_ue else phone.network
        own = {"Via": f"SIP/2.0/UDP {via if protected else via._replace(port=5060)}"
                      f";branch=z9hG4bK{phone.unique()}" + (";rport" if from_ue else ""),
               "Max-Forwards": 70,
               "From": f"<{self.uris[from_ue]}>;tag={self.tags[from_ue]}",
               "To": f"<{self.uris[not from_ue]}>"
                     + (f";tag={self.tags[not from_ue]}" if self.opened else ""),
               "Call-ID": self.call_id, "CSeq": f"{number or self.numbers[from_ue]} {method}",
               "Contact": self.contact(from_ue) if method in WITH_CONTACT else None}
        if from_ue:
            own["Route"] = f"<sip:{phone.network};lr>, {SERVICE_ROUTE}"
            own.update(phone.ue_headers(True, protected) if method != "ACK" else {})
        elif not self.opened:
            own["Record-Route"] = self.record_route()
        if method == "INVITE":
            own.update({"Supported": "100rel, timer", "Allow": ALLOW,
                        "Accept": "application/sdp, application/3gpp-ims+xml",
                        "Accept-Contact": f"*;{MMTEL};video"})
            service = "P-Preferred-Service" if from_ue else "P-Asserted-Service"
            own[service] = "urn:urn-7:3gpp-service.ims.icsi.mmtel"
            own["P-Called-Party-ID"] = None if from_ue else f"<{phone.identity}>"
        uri = uri or (self.uris[False] if from_ue and not self.opened else target)
        request = Sent(self, from_ue, f"{method} {uri} SIP/2.0", merged(own, headers), body, tp,
                       protected=protected)
        self.note_contact(request)
        return request
