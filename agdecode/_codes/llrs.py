"""Words of bit LLRs: log(P(0)/P(1)) for each bit of each symbol, the highest bit first."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._errors import UserError

# What a value takes in memory, and so in the pieces of a capture.
LLR_BYTES = 8


@dataclass(frozen=True)
class BitBasis:
    """Which m bits stand for an element of GF(2^m). A sum of elements has the XOR of their bits."""

    m: int
    # In another basis than the field's own, the byte of each element.
    octets: bytes = b""

    @staticmethod
    def of(field: Field) -> BitBasis:
        if field.p != 2:
            raise UserError(f"bit LLRs need a code over GF(2^m), but this one is over {field}; give probabilities")
        return BitBasis(field.degree)

    def bits(self, elements: Array) -> Array:
        """m times as many along the last axis."""
        if self.m <= 8:
            bits = self._bits_of_each.take(elements, axis=0)
        else:
            bits = (elements[..., None] & self._units != 0).view(np.uint8)
        return bits.reshape(*elements.shape[:-1], elements.shape[-1] * self.m)

    def elements(self, bits: Array) -> Array:
        """The inverse of ``bits``."""
        if self.m == 8:
            numbers = np.packbits(bits, axis=-1)
        else:
            numbers = bits.reshape(*bits.shape[:-1], bits.shape[-1] // self.m, self.m) @ self._units
        return self._element_of_each.take(numbers) if self.octets else numbers

    def decisions(self, llrs: Array) -> Array:
        """The elements that the signs spell. An unknown bit counts as 0."""
        return self.elements((llrs < 0).view(np.uint8))

    @cached_property
    def basis(self) -> Array:
        """The element of each single bit."""
        return self.elements(np.eye(self.m, dtype=np.uint8)).ravel()

    @cached_property
    def _units(self) -> Array:
        return (1 << np.arange(self.m)[::-1]).astype(np.min_scalar_type(2**self.m - 1))

    @cached_property
    def _bits_of_each(self) -> Array:
        numbers = np.frombuffer(self.octets or bytes(range(2**self.m)), np.uint8)
        return np.ascontiguousarray(np.unpackbits(numbers[:, None], axis=1)[:, -self.m :])

    @cached_property
    def _element_of_each(self) -> Array:
        return np.argsort(list(self.octets)).astype(np.uint8)


@dataclass(frozen=True, eq=False, slots=True)
class Llrs:
    """The values are doubles. A bit with the value 0 is unknown, one with ±∞ is certain, and no value is NaN."""

    values: Array
    spelling: BitBasis

    def errors(self, codeword: Array) -> Array:
        """A mask of the symbols with a known bit that is not the codeword's."""
        is_wrong = np.where(self.spelling.bits(codeword), self.values > 0, self.values < 0)
        return np.asarray(is_wrong.reshape(len(codeword), -1).any(axis=1))


def as_llrs(numbers: Array) -> Array:
    """A new array of doubles, with 0 for NaN."""
    if numbers.dtype.kind not in "if":
        cure = "; subtract the value that stands for an unknown bit" if numbers.dtype.kind == "u" else ""
        raise UserError(f"LLRs are real numbers with a sign, but the array holds {numbers.dtype}{cure}")
    with np.errstate(over="ignore", invalid="ignore"):
        values = numbers.astype(float, "C")
    values[np.isnan(values)] = 0
    return values


def miscount(found: int, wanted: int) -> UserError:
    return UserError(f"expected {wanted} LLRs, one for each bit, but found {found}")


def search_size(bits: int) -> int:
    """The most words of so many bits that are searched at once, which bounds the memory and the wait for an answer."""
    return max(1, min(2**8, 2**16 // bits))
