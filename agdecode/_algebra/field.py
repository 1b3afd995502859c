"""Finite fields, with arithmetic on single elements and on arrays.

An element is the integer whose base-p digits are its coefficients in ``a``, the root of the modulus. How an
array holds one is this module's affair: other code asks the field for zeros, comparisons, integers and bytes.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from agdecode._errors import UserError
from agdecode._kernels import chosen_kernel_set, kernels

if TYPE_CHECKING:
    from agdecode._kernels._native import Kernels

Array = NDArray[Any]

# A byte counts this many times in a field with no vector code. To measure it, time ``kernels.repeat_axpy`` under the
# portable kernels and the fastest: in GF(256) and GF(251), against AVX2 on an AMD EPYC, that gave 18.
SCALAR_SLOWDOWN = 16


@dataclass(frozen=True)
class Field:
    """GF(p)[a] / (modulus). The modulus is monic and irreducible, lowest coefficient first."""

    p: int
    modulus: tuple[int, ...]
    kernel_set: str = dataclasses.field(default_factory=chosen_kernel_set)
    # What the user calls the root of the modulus.
    name: str = dataclasses.field(default="a", compare=False)

    @property
    def degree(self) -> int:
        return len(self.modulus) - 1

    @cached_property
    def order(self) -> int:
        return int(self.p**self.degree)

    @property
    def a(self) -> int:
        """The root of the modulus."""
        return self.p if self.degree > 1 else -self.modulus[0] % self.p

    @property
    def modulus_number(self) -> int:
        """The modulus as other tools write it: the integer with its coefficients as digits in base p."""
        return self.number(self.modulus)

    @cached_property
    def kernels(self) -> Kernels:
        return kernels(self.p, self.modulus, self.kernel_set)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(f"u{self.kernels.itemsize}")

    @cached_property
    def symbol_bytes(self) -> int:
        """The fewest bytes that hold an element, which it takes in a file."""
        return -(-(self.order - 1).bit_length() // 8)

    def __str__(self) -> str:
        return f"GF({self.order})" if self.order <= 1024 or self.degree == 1 else f"GF({self.p}^{self.degree})"

    def digits(self, number: int, count: int | None = None) -> list[int]:
        """Return a number's digits in base p, lowest first. By default they are an element's coefficients."""
        return [number // self.p**i % self.p for i in range(self.degree if count is None else count)]

    def number(self, digits: Iterable[int]) -> int:
        """Return the number with these digits in base p, lowest first."""
        return sum(digit * int(self.p**i) for i, digit in enumerate(digits))

    def array(self, values: ArrayLike) -> Array:
        return np.asarray(values, self.dtype)

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape, self.dtype)

    def ones(self, *shape: int) -> Array:
        (ones := np.empty(shape, self.dtype)).fill(1)
        return ones

    def identity(self, size: int) -> Array:
        return np.eye(size, dtype=self.dtype)

    def integers(self, elements: Array) -> Any:
        """Return the elements as Python's integers, in lists that nest as the array does."""
        return elements.tolist()

    def is_nonzero(self, rows: Array) -> Array:
        """Return a mask of the rows, along the last axis, that hold a nonzero element."""
        # To look at many short rows takes thirty times as long as to count in all of them.
        return np.logical_or.reduce(rows, -1) if np.count_nonzero(rows) else np.zeros(rows.shape[:-1], bool)

    def zeroed(self, symbols: Array, mask: Array) -> Array:
        """Return a copy with 0 under the mask."""
        return np.asarray(symbols * ~mask)

    def non_elements(self, symbols: Array) -> Array | None:
        """Return a mask of the symbols from ``from_bytes`` that lie outside the field, or None if there are none."""
        is_safe = self.order == 256**self.symbol_bytes or int(symbols.max(initial=0)) < self.order
        return None if is_safe else symbols >= self.order

    def from_bytes(self, data: bytes) -> Array:
        """Read symbols of ``symbol_bytes`` bytes each, the highest byte first. They may lie outside the field."""
        width = self.symbol_bytes
        if width.bit_count() == 1:
            return self.array(np.frombuffer(data, f">u{width}"))
        padded = np.zeros((len(data) // width, 8), np.uint8)
        padded[:, 8 - width :] = np.frombuffer(data, np.uint8).reshape(-1, width)
        return self.array(padded.view(">u8")[:, 0])

    def to_bytes(self, symbols: Array) -> bytes:
        """Write symbols as ``from_bytes`` reads them."""
        width = self.symbol_bytes
        if width.bit_count() == 1:
            return symbols.astype(f">u{width}", copy=False).tobytes()
        return symbols.astype(">u8").reshape(-1, 1).view(np.uint8)[:, 8 - width :].tobytes()

    def elements(self, values: Array) -> Array:
        """Convert a user's array of any numeric type to elements, and refuse a value that is not exactly one."""
        kind = values.dtype.kind
        if kind not in "biuf":
            raise UserError(f"the array holds {values.dtype}, not integers")
        if kind in "iu" and values.size:
            is_small = 256**values.itemsize <= self.order or int(np.maximum.reduce(values, None)) < self.order
            if is_small and (kind == "u" or values.min() >= 0):
                return values.astype(self.dtype, "C")
        # Past the precision of a floating-point type, an integer may have been rounded.
        top = min(self.order, 2 ** (np.finfo(values.dtype).nmant + 1)) if kind == "f" else self.order
        exact = values.astype(np.longdouble if kind == "f" else f"{kind.replace('b', 'u')}8")
        with np.errstate(invalid="ignore"):
            good = (exact >= 0) & (exact < top) & (exact % 1 == 0)
        if not good.all():
            index = int(good.argmin())
            rounding = f", and {values.dtype} is exact only below {top}" if top < self.order else ""
            raise UserError(self.outside(index % (values.shape or [1])[-1], values.flat[index]) + rounding)
        return exact.astype(self.dtype, "C")

    def outside(self, position: int, value: object) -> str:
        """Say that the value at a position of a word, counted from 0, is not an element."""
        return f"symbol {position + 1}: {value} is not an element of {self}; those run from 0 to {self.order - 1}"

    def random(self, generator: np.random.Generator, *shape: int, nonzero: bool = False) -> Array:
        return generator.integers(int(nonzero), self.order, shape, np.uint64).astype(self.dtype)

    def add(self, a: Array, b: Array) -> Array:
        return self.kernels.axpy(a, 1, b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.kernels.axpy(a, self.p - 1, b)

    def negate(self, a: Array) -> Array:
        return self.kernels.scale(self.p - 1, a)

    def multiply(self, a: Array, b: Array) -> Array:
        """Multiply entry by entry, where b may be broadcast to the shape of a."""
        if a.shape != b.shape:
            repeated = np.empty_like(a, order="C")
            repeated[...] = b
            b = repeated
        return self.kernels.hadamard(a, b)

    def divide(self, a: Array, b: Array) -> Array:
        return self.multiply(a, self.kernels.reciprocals(b))

    def power(self, a: Array, exponent: int) -> Array:
        """Raise each entry to a positive exponent."""
        result = a
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def matmul(self, a: Array, b: Array) -> Array:
        return self.kernels.matmul(a, b)

    def work(self, multiply_adds: int) -> int:
        """Return the cost of so many multiply-adds in the unit of the cutoffs: the bytes that vector code handles."""
        return multiply_adds * self.dtype.itemsize * (SCALAR_SLOWDOWN if self.kernels.block == 1 else 1)

    def sum(self, a: Array) -> Array:
        """Add up along the first axis."""
        if len(a) == 1:
            return a.reshape(a.shape[1:])
        return self.matmul(self.ones(1, len(a)), a.reshape(len(a), a[0].size)).reshape(a.shape[1:])

    def powers(self, points: Array, count: int) -> Array:
        """Return the matrix whose row i, for i < count, holds the i-th powers of the points."""
        table, step = self.ones(1, len(points)), points
        while len(table) < count:
            table = np.vstack([table, self.multiply(table[: count - len(table)], step)])
            step = self.multiply(step, step)
        return table[:count]
