"""Scenarios: what one phone and its network say to each other, written a line for each message.

An example of a test case is a function that plays it. It is played once as it passes, and once
more for each fault and each detour that it names on the way:

    @example("5-7.1")
    def retry_after(phone):
        call = mo_call(phone, until="trying")
        call.invite.reply(503, {"Retry-After": 20}).ack()
        if phone.detour("the trace ends", "inconclusive"):
            return
        phone.wait(2 if phone.breaks(1, "it retries at once") else 21)
        mo_call(phone)

Any message of the UE also takes `tp=N`, which spoils it in a play of its own that must fail only
purpose N. Use `breaks` for what the purpose is about, and `tp` where it asks only for the message.
"""

from .flows import hold, mo_call, mt_call, register, release
from .phone import Phone
from .plays import EXAMPLES, example

__all__ = ["EXAMPLES", "Phone", "example", "hold", "mo_call", "mt_call", "register", "release"]
