"""A 504 that asks for a new registration."""

from scenarios import example, mo_call, register
from scenarios.dialog import SERVICE_ROUTE

BODY = """<?xml version="1.0"?>
<ims-3gpp version="1"><alternative-service><type>restoration</type><reason/>
<action>initial-registration</action></alternative-service></ims-3gpp>
"""


@example("5-7.2", "1-12.2a")
def registers_anew(phone):
    if not phone.detour("the trace lacks the first registration"):
        old = register(phone).registration
    invite = mo_call(phone, "trying").invite
    if phone.detour("the 504 asks for nothing", "inconclusive"):
        return invite.reply(504).ack()
    invite.reply(504, {"P-Asserted-Identity": SERVICE_ROUTE,
                       "Content-Type": "application/3gpp-ims+xml"}, BODY).ack()
    if phone.breaks(1, "it does not register", "fail"):
        phone.wait(90)
        return phone.keep_alive()
    if phone.breaks(1, "it only refreshes its registration"):
        return old.accept(old.request(new_associations=True))
    register(phone, "notify_ok", tp={"first": 1, "second": 1})
