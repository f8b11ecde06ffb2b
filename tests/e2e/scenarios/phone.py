"""A conforming phone: its clock, its addresses, and which play of an example it is in."""

from contextlib import contextmanager
from typing import NamedTuple, Optional

from traces import Endpoint, Message

from .dialog import MMTEL, Dialog

HOME = "ims.example.com"
ACCESS = {"NR": "3GPP-NR-TDD;utran-cell-id-3gpp=0010100002A0001B2C03",
          "LTE": "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=00101002A01B2C03",
          "WLAN": "IEEE-802.11;i-wlan-node-id=020000000001", "DSL": "ADSL"}
SECURITY_SERVER = ("ipsec-3gpp;q=0.9;alg=hmac-sha-1-96;prot=esp;mod=trans;ealg=null;"
                   "spi-c=6200;spi-s=6201;port-c=6200;port-s=6201")
START_US = 1_772_442_000_000_000
PAUSE_US = 40_000


class Variant(NamedTuple):
    name: str
    verdict: str
    purpose: Optional[str] = None  # the only one that fails
    in_the_field: Optional[str] = None  # the verdict under `--test all`, if that is stated


class Phone:
    """`ends` gives the UE and the network one endpoint each, as without IPsec."""

    def __init__(self, variant=None, access="NR", number=1, ends=None, test=None,
                 device="Example/1.0"):
        self.variant, self.variants, self.messages = variant, [], []
        self.test, self.access, self.device = test, access, device
        self.time_us, self.serial = START_US, number * 1000
        self.ipsec = ends is None
        self.leaks = False  # whether what should be protected goes between the ports 5060
        self.ue, self.network = ends or (Endpoint(f"192.0.2.{number}", 41001),
                                         Endpoint("198.51.100.5", 6201))
        self.client_port = self.ue.port - 1
        self.identity = f"sip:+130355501{number:02}@{HOME}"
        self.instance = f"<urn:gsma:imei:00123456-{number:06}-0>"
        self.contact = f"sip:ue{number}@{self.ue}"

    def _is(self, variant):
        if variant not in self.variants:
            self.variants.append(variant)
        return variant == self.variant

    def breaks(self, purpose, how, in_the_field=None):
        """Whether this play is to break that purpose in this way."""
        return self._is(Variant(how, "fail", str(purpose), in_the_field))

    def detour(self, how, verdict="pass"):
        """Whether this play is to take this way, which ends in that verdict."""
        return self._is(Variant(how, verdict))

    def wait(self, seconds):
        self.time_us += round(seconds * 1_000_000)

    def wait_until(self, seconds, after):
        """The next message comes that long after an earlier one."""
        self.time_us = after.time_us + round(seconds * 1_000_000) - PAUSE_US

    def unique(self):
        self.serial += 1
        return f"{self.serial:08x}"

    def dialog(self, peer=f"sip:+12025550199@{HOME};user=phone", incoming=False):
        """A new Call-ID with that party, whose first request the UE sends unless `incoming`."""
        return Dialog(self, peer, incoming)

    def keep_alive(self):
        """Show the phone's hop now, with an exchange that no test case is about."""
        self.dialog(incoming=True).ss("OPTIONS").reply(200)

    @contextmanager
    def unprotected_if(self, leaks):
        """The messages in the block may then go outside the security associations."""
        before, self.leaks = self.leaks, self.leaks or leaks
        yield
        self.leaks = before

    def ue_headers(self, request, protected=True):
        headers = {"P-Access-Network-Info": ACCESS[self.access], "User-Agent": self.device}
        if request and self.ipsec:
            headers.update({"Require": "sec-agree", "Proxy-Require": "sec-agree",
                            "Security-Verify": SECURITY_SERVER if protected else None})
        return headers

    def ue_contact(self, protected=True):
        uri = self.contact if protected else self.contact.replace(":41001", ":5060")
        return f'<{uri}>;+sip.instance="{self.instance}";{MMTEL};audio;video'

    def put(self, from_ue, text, protected=True):
        ends = (self.ue, self.network) if from_ue else (self.network, self.ue)
        if self.ipsec:
            client = self.client_port if from_ue else self.network.port - 1
            ports = (client, ends[1].port) if protected and not self.leaks else (5060, 5060)
            ends = [end._replace(port=port) for end, port in zip(ends, ports)]
        self.time_us += PAUSE_US
        self.messages.append(Message(self.time_us, *ends, text))
