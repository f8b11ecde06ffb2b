"""Key files as people save or type them."""

import ctypes
import ctypes.util
import struct

import pytest

from traces import Packet, to_packets
from traces.wrappings import RAW, ipv4, pcap

KEY = bytes(range(0xC0, 0xD0))
ROW = ["IPv4", "*", "*", "0x00001001", "AES-CBC [RFC3602]", f"0x{KEY.hex()}",
       "HMAC-SHA-1-96 [RFC2404]", "0x" + "ab" * 20]
ESP_SA = ",".join(f'"{field}"' for field in ROW) + "\n"
XFRM = ("src 203.0.113.1 dst 203.0.113.2\n"
        "\tproto esp spi 0x00001001 reqid 1 mode tunnel\n"
        f"\tauth-trunc hmac(sha1) {ROW[7]} 96\n"
        f"\tenc cbc(aes) {ROW[5]}\n"
        "\tsel src 0.0.0.0/0 dst 0.0.0.0/0 proto udp\n")

SAVED = {
    "esp_sa": ESP_SA.encode(),
    "windows": ("# Keys\n\n" + ESP_SA).replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": ESP_SA.encode("utf-16"),
    "old-mac": ("Lab 3, Monday\n" + ESP_SA).replace("\n", "\r").encode(),
    "upper-case": ESP_SA.upper().encode(),
    "spaces": ("  " + ESP_SA.replace(",", " , ")).encode(),
    "spreadsheet": ("Protocol;Src IP;Dest IP;SPI;Encryption;Key\n;;;;;\n" + ";".join(ROW)).encode(),
    "tabs": "\t".join(ROW).encode(),
    "curly-quotes": ",".join(f"\u201c{field}\u201d" for field in ROW).encode(),
    "wildcard-digits": ESP_SA.replace("0x00001001", "0x0000*0**").encode(),
    "many-wildcard-rows": "".join(
        ESP_SA.replace("0x00001001", "*").replace("cecf", f"{0xCECF + row:04x}")
        for row in range(1000)).encode(),
    "decimal-spi": ESP_SA.replace("0x00001001", "4097").encode(),
    "key-without-0x": ESP_SA.replace(ROW[5], KEY.hex(":")).encode(),
    "xfrm": XFRM.encode(),
    "xfrm-with-prompt": ("pcscf:~# ip xfrm state\n" + XFRM + "pcscf:~# ").encode("utf-16"),
    "xfrm-unindented": XFRM.replace("\t", "").encode(),
    "xfrm-one-line": XFRM.replace("\n", "\\").encode(),
    "xfrm-mail-quoted": "".join(f"> {line}" for line in XFRM.splitlines(True)).encode(),
}

REFUSED = {
    "no ESP key found": b"",
    ":1: an AES-CBC key has 16, 24 or 32 bytes, but this one has 15":
        ESP_SA.replace("cecf", "ce").encode(),
    ":4: the keys are hidden": XFRM.replace(ROW[5], "<<Keys hidden>>").encode(),
    ":1: not valid UTF-8": ("Schl\u00fcssel\n" + ESP_SA).encode("cp1252"),
}

OTHER_ROW = ESP_SA.replace("0x00001001", "0x00002002")
PASSED_OVER = {
    ":1: an AES-CBC key has 16, 24 or 32 bytes, but this one has 0": OTHER_ROW.replace(ROW[5], ""),
    ":1: the key is not whole bytes": OTHER_ROW.replace(ROW[5], "0x123"),
    ":1: the SPI is not": ESP_SA.replace("0x00001001", "old"),
}


def aes_cbc(iv, plain):
    crypto = ctypes.CDLL(ctypes.util.find_library("crypto"))
    crypto.EVP_CIPHER_CTX_new.restype = crypto.EVP_aes_128_cbc.restype = ctypes.c_void_p
    context = ctypes.c_void_p(crypto.EVP_CIPHER_CTX_new())
    sealed = ctypes.create_string_buffer(len(plain))
    assert crypto.EVP_EncryptInit(context, ctypes.c_void_p(crypto.EVP_aes_128_cbc()), KEY, iv)
    written = ctypes.byref(ctypes.c_int())
    assert crypto.EVP_EncryptUpdate(context, sealed, written, plain, len(plain))
    crypto.EVP_CIPHER_CTX_free(context)
    return sealed.raw


def in_tunnel(packet):
    inner = packet.data[14:]
    padding = bytes(range(1, 1 + -(len(inner) + 2) % 16))
    trailer = bytes([len(padding), 4 if inner[0] >> 4 == 4 else 41])
    iv = packet.time_us.to_bytes(16, "big")
    esp = struct.pack("!II", 0x1001, 1) + iv + aes_cbc(iv, inner + padding + trailer) + bytes(12)
    return Packet(packet.time_us, ipv4(50, esp))


@pytest.fixture
def run(sipverdict, example, tmp_path):
    def check(keys, *options):
        (tmp_path / "keys").write_bytes(keys)
        (tmp_path / "call").write_bytes(pcap(map(in_tunnel, to_packets(example("C.44-pass"))), RAW))
        done = sipverdict.run("check", "--esp-keys", tmp_path / "keys", *options, tmp_path / "call",
                              memory_mib=512, timeout=20)
        assert KEY.hex()[:12] not in (done.stdout + done.stderr).lower()
        return done
    return check


@pytest.mark.parametrize("form", SAVED)
def test_a_key_file_is_read_however_it_was_saved(run, form):
    done = run(SAVED[form], "--json", "-")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("cause", REFUSED)
def test_a_broken_key_file_is_refused_with_its_cause(run, cause):
    done = run(REFUSED[cause])
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize("cause", PASSED_OVER)
def test_a_row_that_cannot_be_used_gets_a_warning(run, cause):
    done = run((PASSED_OVER[cause] + ESP_SA).encode())
    assert done.returncode == 0 and cause in done.stderr


def test_rows_past_the_limit_get_a_warning(run):
    rows = (ESP_SA.replace("0x00001001", str(spi)) for spi in range(1, 100_002))
    done = run("".join(rows).encode())
    assert done.returncode == 0 and ":100001: more keys than the limit" in done.stderr


def test_wildcard_digits_match_no_other_spi(run):
    assert "no key is known" in run(ESP_SA.replace("0x00001001", "0x0000*0*2").encode()).stderr


def test_a_wrong_key_fails_nobody_and_names_the_spi(run):
    done = run(ESP_SA.replace("cecf", "0000").encode())
    assert done.returncode == 3
    assert "(SPI 0x00001001): the key given for it does not fit" in done.stderr
