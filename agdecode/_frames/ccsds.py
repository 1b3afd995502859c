"""The dual basis and the scrambler of CCSDS 131.0-B, from their definitions."""

from functools import cache
from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array, Field

# The dual basis is dual to the powers of β = a^117.
_BETA = 117
_PERIOD = 255


class Basis(NamedTuple):
    to_bytes: Array
    to_elements: Array


@cache
def dual_basis(field: Field) -> Basis:
    """Build the tables between elements and their bytes. Bit i of z, counted from the highest, is Tr(β^i·z)."""
    elements = field.array(range(256))
    traces, conjugates = field.zeros(256), elements
    for _ in range(8):
        traces, conjugates = traces ^ conjugates, field.multiply(conjugates, conjugates)
    bits = [traces[field.kernels.scale(field.kernels.pow(field.a, _BETA * i), elements)] for i in range(8)]
    to_dual = np.packbits(bits, axis=0)[0]
    return Basis(to_dual, field.array(np.argsort(to_dual)))


def scrambling_sequence(size: int) -> bytes:
    """Return the first bytes of the sequence of x^8 + x^7 + x^5 + x^3 + 1 that starts with eight ones."""
    bits = [1] * 8
    while len(bits) < 8 * _PERIOD:
        bits.append(bits[-1] ^ bits[-3] ^ bits[-5] ^ bits[-8])
    return np.resize(np.packbits(bits), size).tobytes()
