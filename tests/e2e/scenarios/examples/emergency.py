"""Emergency calls and eCall."""

from scenarios import example, register, release

MSD_TYPE = "application/EmergencyCallData.eCall.MSD"
CONTROL_TYPE = "application/EmergencyCallData.Control+xml"
MSD = (f"{MSD_TYPE}\r\nContent-ID: <msd@example.com>\r\n"
       "Content-Disposition: by-reference;handling=optional", "\2\x24\x1a")
CONTROL = (f"{CONTROL_TYPE}\r\nContent-ID: <ack@example.com>",
           '<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">'
           '<ack received="true" ref="msd@example.com"/></EmergencyCallData.Control>')
LOCATION = ("application/pidf+xml\r\nContent-ID: <here@example.com>",
            '<presence xmlns="urn:ietf:params:xml:ns:pidf"><tuple id="1"><status>'
            '<geopriv xmlns="urn:ietf:params:xml:ns:pidf:geopriv10"><location-info/><usage-rules/>'
            "</geopriv></status></tuple></presence>")


def with_part(sdp, part):
    """The headers and the body."""
    if not part:
        return {}, sdp
    parts = (f"--b\r\nContent-Type: {head}\r\n\r\n{text}\r\n"
             for head, text in (("application/sdp", sdp), part))
    return {"Content-Type": "multipart/mixed;boundary=b"}, "".join(parts) + "--b--\r\n"


def call(phone, service, headers, part=None, tp=None):
    dialog = phone.dialog(service)
    own, body = with_part(dialog.media.offer(True), part)
    return dialog.ue("INVITE", {"Route": f"<sip:{phone.network};lr>", "P-Preferred-Service": None,
                                "P-Preferred-Identity": f"<{phone.identity}>", **own, **headers},
                     body, tp)


def answer(invite, part=None):
    dialog = invite.dialog
    own, body = with_part(dialog.media.answer(False), part)
    invite.reply(100)
    invite.reply(180, {"P-Asserted-Identity": "<tel:112>"})
    return invite.reply(200, {"P-Asserted-Identity": "<tel:112>", **own}, body)


def register_for_emergency(phone, first, second):
    if phone.detour("it has a normal registration too"):
        register(phone)
    marked = not phone.breaks(first, "its registration is not for an emergency")
    register(phone, emergency=marked, tp={"first": first, "second": second})


@example("5-11.1")
def manual_ecall(phone):
    register_for_emergency(phone, 1, 2)
    kind = "automatic" if phone.breaks(3, "it calls the automatic service") else "manual"
    invite = call(phone, f"urn:service:sos.ecall.{kind}", {
        "+Accept": CONTROL_TYPE, "Recv-Info": "EmergencyCallData.eCall.MSD",
        "Call-Info": "<cid:msd@example.com>;purpose=EmergencyCallData.eCall.MSD"},
        None if phone.breaks(3, "it sends no MSD", "fail") else MSD, 3)
    ok = answer(invite, None if phone.detour("the MSD is not confirmed", "inconclusive")
                else CONTROL)
    ok.ack(tp=4)
    invite.dialog.ss("BYE").reply(481 if phone.breaks(5, "it knows no such call") else 200)


@example("1-19.1.1")
def emergency_call_with_location(phone):
    register_for_emergency(phone, 1, 1)
    if phone.breaks(2, "it sends no location"):
        invite = call(phone, "urn:service:sos", {})
    else:
        invite = call(phone, "urn:service:sos", {"Geolocation": "<cid:here@example.com>",
                                                 "Geolocation-Routing": "yes"}, LOCATION, 2)
    answer(invite).ack(tp=2)
    release(invite.dialog)


@example("1-19.4.1", found_by_all=False)
def emergency_call_without_sim(phone):
    phone.ipsec, phone.identity = False, "sip:anonymous@anonymous.invalid"
    name = "" if phone.breaks(1, "it has no display name") else '"Anonymous" '
    service = "tel:112" if phone.breaks(1, "it calls the number") else "urn:service:sos"
    invite = call(phone, service, {"From": f"{name}<{phone.identity}>;tag=1",
                                   "P-Preferred-Identity": None}, tp=1)
    answer(invite).ack({"From": invite.headers["From"]}, tp=1)
