"""An SMS from the phone, and its reports."""

from scenarios import example
from scenarios.phone import HOME

CENTRE = f"sip:+12025550100@{HOME};user=phone"
GATEWAY = f"sip:ipsmgw@{HOME}"
SMS = {"Content-Type": "application/vnd.3gpp.sms"}
# TS 24.011 7.3: type, reference, the two addresses, and the TPDU, each after its length.
SUBMIT = "\0\1\0\3\x11\x21\x43\x09\x21\0\2\x11\x21\0\0\1\x41"
SUBMIT_REPORT = "\3\1"
STATUS_REPORT = "\1\2\3\x11\x21\x43\0\x14\6\0\2\x11\x21" + "\x11" * 14 + "\0"
DELIVER = "\1\2\3\x11\x21\x43\0\x0f\4\2\x11\x21\0\0" + "\x11" * 7 + "\1\x41"
ACK, ERROR = "\2\2", "\4\2\1\x16"


def from_gateway(phone, body, headers=None):
    return phone.dialog(GATEWAY, incoming=True).ss(
        "MESSAGE", {**SMS, "P-Asserted-Identity": f"<{GATEWAY}>", **(headers or {})}, body)


@example("5-9.1")
def sms_with_status_report(phone):
    plain = {"Content-Type": "text/plain"} if phone.breaks(1, "it sends plain text") else SMS
    submit = phone.dialog(CENTRE).ue("MESSAGE", plain, SUBMIT, tp=1)
    submit.reply(202)
    from_gateway(phone, SUBMIT_REPORT, {"In-Reply-To": submit.dialog.call_id}).reply(200, tp=2)
    if phone.detour("no status report comes", "inconclusive"):
        return
    phone.wait(3)
    report = from_gateway(phone, STATUS_REPORT)
    report.reply(200, tp=3)
    if phone.breaks(3, "it does not acknowledge the report", "fail"):
        phone.wait(60)
        return phone.keep_alive()
    link = None if phone.detour("it has no In-Reply-To") else report.dialog.call_id
    body = ERROR if phone.breaks(3, "it reports an error") else ACK
    phone.dialog(GATEWAY).ue("MESSAGE", {**SMS, "In-Reply-To": link}, body, tp=3).reply(202)


@example("5-9.1", found_by_all=False)
def sms_and_a_reply(phone):
    """Only who names the test case can take an incoming SMS for the status report."""
    submit = phone.dialog(CENTRE).ue("MESSAGE", SMS, SUBMIT)
    submit.reply(202)
    from_gateway(phone, SUBMIT_REPORT, {"In-Reply-To": submit.dialog.call_id}).reply(200)
    from_gateway(phone, DELIVER).reply(200)
    phone.dialog(GATEWAY).ue("MESSAGE", SMS, ACK).reply(202)
