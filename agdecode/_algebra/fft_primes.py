"""Products in a field that has no long FFT of its own, by way of primes that have one.

Read an element of GF(p^m) as a polynomial in a, with m integer digits below p. A product of two polynomials over the
field is then one in Z[a, x], reduced modulo p and the field's modulus. Its degree in a is below 2m − 1, so Kronecker's
substitution x = a^(2m − 1) makes it a product in one variable, in which no two digits meet.

A digit of a matrix product is a sum of at most inner·length·m products of digits. So it is fixed by its residues
modulo primes whose product is larger than that sum can be, and Garner's method finds it from them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, chain, islice
from math import prod
from operator import mul
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from agdecode._algebra.field import Field
from agdecode._kernels import Matrix

if TYPE_CHECKING:
    from agdecode._kernels._native import Kernels

M = TypeVar("M", bound=Matrix)

# Every prime has an FFT of this many points, and lies below this bound, which lets four products share a reduction.
FFT_POINTS, PRIME_BOUND = 2**20, 2**30


class _Recombination(NamedTuple):
    """The constants of the way back from residues, as residues.hpp describes them."""

    garner: list[int]
    place_values: list[int]
    high_powers: list[int]


def product_by_primes(a: M, b: M, limit: int, multiply: Callable[[M, M, int], M]) -> M:
    """Return a·b mod x^limit, from its products over the FFT primes, which ``multiply`` computes."""
    a, b = a.truncated(limit), b.truncated(limit)
    kernels = a.field.kernels
    primes = primes_for(kernels, a.field.kernel_set, a.columns * min(a.length, b.length))
    products = [multiply(a.residues(prime), b.residues(prime), limit * spacing(kernels)) for prime in primes]
    return a.recombined(products, *_recombination(a.field, len(primes)))


def spacing(kernels: Kernels) -> int:
    """Return the number of coefficients over a prime that one coefficient over the field becomes."""
    return 2 * kernels.degree - 1


def primes_for(kernels: Kernels, kernel_set: str, terms: int) -> tuple[Field, ...]:
    """Return the fields of enough primes, in increasing order, to fix a sum of so many products of elements."""
    largest, count = terms * kernels.degree * (kernels.p - 1) ** 2, 1
    while prod(prime.p for prime in _prime_fields(count, kernel_set)) <= largest:
        count += 1
    return _prime_fields(count, kernel_set)


@cache
def _prime_fields(count: int, kernel_set: str) -> tuple[Field, ...]:
    return tuple(_prime_field(p, kernel_set) for p in sorted(islice(_fft_primes(), count)))


@cache
def _prime_field(p: int, kernel_set: str) -> Field:
    """Return the one field of a prime, which keeps its transforms for all the products that use it."""
    return Field(p, (0, 1), kernel_set)


def _fft_primes() -> Iterator[int]:
    """Yield primes p = c·FFT_POINTS + 1 downwards. By Proth's theorem, any b with b^((p − 1)/2) = −1 proves one."""
    for p in range(PRIME_BOUND - FFT_POINTS + 1, FFT_POINTS, -FFT_POINTS):
        if any(pow(base, p // 2, p) == p - 1 for base in (3, 5, 7, 11, 13)):
            yield p


@cache
def _recombination(field: Field, count: int) -> _Recombination:
    """Compute the constants for the integers Σ v_i·W_i with v_i < p_i, where W_i is the product of the earlier primes.

    The terms past v_i·W_i vanish modulo p_i. So v_i is the residue there less the earlier terms, divided by W_i.
    """
    primes = [prime.p for prime in _prime_fields(count, field.kernel_set)]
    W = list(accumulate(primes[:-1], mul, initial=1))
    garner = [(-W[j] if j < i else j == i) * pow(W[i], -1, p) % p for i, p in enumerate(primes) for j in range(count)]
    powers = [field.digits(field.kernels.pow(field.a, e)) for e in range(field.degree, spacing(field.kernels))]
    return _Recombination(garner, [W_i % field.p for W_i in W], [*chain(*zip(*powers, strict=True))])
