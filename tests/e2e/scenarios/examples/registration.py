"""Registration, its refresh, and bad challenges."""

from scenarios import example, register
from scenarios.flows import NONCE


@example("1-8.2")
def refreshes(phone):
    flow = register(phone, expires=120)
    registration, accept = flow.registration, flow.accept
    for deadline, granted in [(60, 1200), (600, 1800), (1200, 600000)]:
        if phone.breaks(1, f"no refresh follows within {deadline} s"):
            phone.wait(deadline + 5)
            return phone.keep_alive()
        if phone.detour(f"the UE de-registers before {deadline} s", "inconclusive"):
            registration.accept(registration.request(expires=0), 0)
            phone.wait(deadline + 5)
            return phone.keep_alive()
        late = phone.breaks(1, f"the refresh is 5 s later than {deadline} s", "fail")
        phone.wait_until(deadline + 5 * late, accept)
        renews = deadline > 60 or not phone.breaks(1, "the refresh offers the old associations")
        accept = registration.accept(registration.request(new_associations=renews), granted)


@example("1-9.1", found_by_all=False)
def invalid_mac(phone):
    flow = register(phone, until="challenge")
    registration = flow.registration
    for turn in ("first", "second"):
        if turn == "second" and phone.breaks(1, "it returns to its first associations"):
            registration.associations = -1
        more = ', auts="AAAA"' if phone.breaks(1, f"the {turn} rejection has auts") else ""
        response = "8032" if phone.breaks(1, f"it answers the {turn} challenge") else ""
        registration.challenge(registration.request(None, response, more=more,
                                                    new_associations=True))
    registration.accept(registration.request())


@example("1-9.2")
def sqn_out_of_range(phone):
    registration = register(phone, until="challenge").registration
    if phone.breaks(1, "it falls silent"):
        phone.wait(60)
        return phone.keep_alive()
    more = "" if phone.breaks(1, "it does not ask to resynchronise") else ', auts="AAAAAAAAAAAA"'
    nonce = NONCE[4:] if phone.breaks(1, "it has another nonce", "fail") else NONCE
    renews = not phone.breaks(1, "it offers the old associations", "fail")
    second = registration.request(None, "", nonce, more, renews, tp=1)
    registration.challenge(second)
    if phone.breaks(2, "it answers from the port of its first offer", "fail"):
        phone.client_port = 41000
    registration.accept(registration.request(tp=2))


@example("1-9.2")
def resynchronises_with_a_response(phone):
    registration = register(phone, until="challenge").registration
    registration.challenge(registration.request(more=', auts="AAAAAAAAAAAA"', protected=False,
                                                new_associations=True))
    registration.accept(registration.request())
