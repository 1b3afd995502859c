"""The keys `frame` and `qr`."""

import re

from agdecode._algebra import Field
from agdecode._codes.reed_solomon import Cyclic
from agdecode._frames.framing import Framing
from agdecode._frames.qr import VERSIONS, qr_blocks
from agdecode._specs.entries import Entry

# The field in which CCSDS 131.0-B defines its dual basis.
CCSDS_MODULUS = 0x187
_LONGEST_MARKER = 64
# A marker or a scrambler gives a symbol's bytes any value, so the rows of a file are read in the field of all those.
_WIDEST_SYMBOL = 3


def read_qr(entry: Entry) -> tuple[Cyclic, Framing]:
    """Read `qr` as the code of the first block, and the framing of the whole QR symbol."""
    wanted = "a version from 1 to 40 and a level L, M, Q or H, such as 5-Q"
    match = re.fullmatch("([0-9]{1,2})[- ]?([LMQH])", entry.text(wanted).upper())
    if not match or int(match[1]) not in VERSIONS:
        raise entry.mismatch(wanted)
    cyclic, count, longer = qr_blocks(int(match[1]), match[2])
    return cyclic, Framing(cyclic, count, is_qr=True, longer=longer)


def read_frame(entry: Entry, field: Field) -> Framing:
    keys = entry.fields([], ["interleave", "basis", "scrambler", "marker"])
    interleave = 1
    if "interleave" in keys:
        interleave = keys["interleave"].integer(1)
        entry.limits.check("interleave", interleave, "a frame has {} blocks", *keys["interleave"].path)
    dual_basis = "basis" in keys and keys["basis"].choice("conventional", "ccsds-dual") == "ccsds-dual"
    if dual_basis and (field.order, field.modulus_number) != (256, CCSDS_MODULUS):
        raise keys["basis"].error(f"the dual basis is defined in the field {{order: 256, modulus: {CCSDS_MODULUS:#x}}}")
    scrambled = "scrambler" in keys and keys["scrambler"].choice("none", "ccsds") == "ccsds"
    marker = _marker(keys["marker"], field) if "marker" in keys else b""
    if (scrambled or marker) and field.symbol_bytes > _WIDEST_SYMBOL:
        raise entry.error(f"a marker or a scrambler needs symbols of at most {_WIDEST_SYMBOL} bytes, unlike {field}")
    return Framing(None, interleave, dual_basis, scrambled, marker)


def _marker(entry: Entry, field: Field) -> bytes:
    wanted = f"up to {_LONGEST_MARKER} bytes in hex, such as 1ACFFC1D"
    digits = re.sub(r"\b0x|[\s:]", "", entry.text(wanted).lower())
    if not re.fullmatch(f"([0-9a-f]{{2}}){{1,{_LONGEST_MARKER}}}", digits):
        raise entry.mismatch(wanted)
    if len(digits) // 2 % field.symbol_bytes:
        raise entry.error(f"the marker must fill whole symbols, which over {field} have {field.symbol_bytes} bytes")
    return bytes.fromhex(digits)
