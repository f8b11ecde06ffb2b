"""The three purposes of test cases that are findings of a plain run."""

import pytest

from scenarios import Phone, mo_call, register

RESTORATION = ('<ims-3gpp version="1"><alternative-service><type>restoration</type><reason/>'
               "<action>initial-registration</action></alternative-service></ims-3gpp>")
IDS = ("ts24229.retry-after", "ts24229.late-refresh", "ts24229.restoration")


@pytest.fixture
def findings(sipverdict, capture):
    def of(*phones, options=()):
        messages = sorted((message for phone in phones for message in phone.messages),
                          key=lambda message: message.time_us)
        return [(finding["id"], finding["party"])
                for result in sipverdict.check(*options, capture(messages)).results
                for finding in result["findings"] if finding["id"] in IDS]
    return of


def refused(status=503, pause=2):
    phone = Phone()
    call = mo_call(phone, "trying")
    call.invite.reply(status, {"Retry-After": 20}).ack()
    phone.wait(pause)
    return phone, call.dialog


def test_a_retry_inside_retry_after(findings):
    for same_call_id in (False, True):
        phone, dialog = refused()
        mo_call(phone, "trying", dialog=dialog if same_call_id else None)
        assert findings(phone) == [("ts24229.retry-after", "UE")]
    assert findings(phone, options=["--tolerance", "timer=18s"]) == []


def test_what_is_no_retry_inside_retry_after(findings):
    for status, pause, uri in [(503, 20, None), (486, 2, None), (503, 2, "urn:service:sos")]:
        phone, _ = refused(status, pause)
        mo_call(phone, "trying", uri=uri)
        assert findings(phone) == []
    phone, other = refused()[0], Phone(number=2)
    other.wait(3)
    mo_call(other)
    register(phone)
    assert findings(phone, other) == []


def test_a_register_may_go_to_another_p_cscf_at_once(findings):
    for address, expected in [("198.51.100.5", [("ts24229.retry-after", "UE")]),
                              ("198.51.100.6", [])]:
        phone = Phone()
        register(phone, "first").first.reply(500, {"Retry-After": 30})
        phone.network = phone.network._replace(address=address)
        register(phone)
        assert findings(phone) == expected


@pytest.mark.parametrize("granted, after, late", [(120, 60, False), (120, 65, True),
                                                  (120, 200, True), (3600, 3000, False),
                                                  (3600, 3005, True)])
def test_a_late_refresh(findings, granted, after, late):
    phone = Phone()
    flow = register(phone, expires=granted)
    phone.wait_until(after, flow.accept)
    flow.registration.accept(flow.registration.request())
    assert findings(phone) == [("ts24229.late-refresh", "UE")] * late


def test_a_refresh_is_not_late_after_one_that_was_lost_or_for_another_contact(findings):
    phone = Phone()
    registration = register(phone, expires=120).registration
    for _ in range(2):
        phone.wait(55)
        registration.accept(registration.request(), 120)
    del phone.messages[4:6]
    assert findings(phone) == []

    phone = Phone()
    flow = register(phone, "second")
    contacts = f"<sip:other@192.0.2.77>;expires=20, <{phone.contact}>;expires=1200"
    flow.registration.accept(flow.second, headers={"Contact": contacts})
    phone.wait(500)
    flow.registration.accept(flow.registration.request())
    assert findings(phone) == []


@pytest.mark.parametrize("sender, body, then, found", [
    ("orig@scscf.ims.example.com", RESTORATION, "goes on", True),
    ("orig@scscf.ims.example.com", RESTORATION, "registers", False),
    ("orig@scscf.ims.example.com", RESTORATION, "ends", False),
    ("orig@scscf.ims.example.com", "", "goes on", False),
    ("as.example.net", RESTORATION, "goes on", False)])
def test_no_registration_after_a_504(findings, sender, body, then, found):
    phone = Phone()
    register(phone)
    headers = {"P-Asserted-Identity": f"<sip:{sender}>",
               "Content-Type": "application/3gpp-ims+xml" if body else None}
    mo_call(phone, "trying").invite.reply(504, headers, body).ack()
    if then == "registers":
        register(phone)
    if then != "ends":
        phone.wait(90)
        mo_call(phone)
    assert findings(phone) == [("ts24229.restoration", "UE")] * found
