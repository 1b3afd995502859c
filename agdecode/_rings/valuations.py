"""Valuations and values at one nonzero prime ideal P of a ring, of any degree.

The inverse P^(−1) is the functions f with f·P inside the ring, and it is always larger than the ring. Fix a γ in it
that is not in the ring. The ideal P + γ·P lies between P and the ring, and P is maximal, so there are two cases.

- It is the ring. Then P is invertible, or regular: it is a place, where γ has a simple pole. At the other primes γ
  has no pole. So a product with γ takes an element of P to an element of the ring whose valuation is one less.
- It is P. Then γ maps a finitely generated module into itself, so it is integral over the ring without lying in
  it. The ring is no maximal order, and P is singular.

All but ``inverse`` and ``is_regular`` need a regular P.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra import (
    Array,
    Fractions,
    PolyMatrix,
    Shift,
    entry_quotients,
    entry_remainders,
    exact_quotient,
    weak_popov,
)
from agdecode._algebra.linear import left_inverse
from agdecode._algebra.relations import relation_basis
from agdecode._rings.ideals import Ideal
from agdecode._rings.primes import Quotient


@dataclass(frozen=True)
class Valuation:
    prime: Ideal

    @cached_property
    def _below(self) -> PolyMatrix:
        """The irreducible polynomial h in P."""
        return relation_basis(self.prime.ring.one, self.prime.basis, Shift.uniform(1))

    @cached_property
    def inverse(self) -> Ideal:
        """P^(−1), found as by ``Ideal.inverse`` but modulo h, from a few random elements that generate P with h."""
        ring, h, generator = self.prime.ring, self._below, np.random.default_rng(0)
        shift, scalars = Shift.uniform(ring.mu), ring.basis * h
        generated = columns = weak_popov(scalars, shift)
        while sum(generated.degrees) > self.prime.degree:
            element = PolyMatrix.constant(ring.field, ring.field.random(generator, 1, ring.mu)) @ self.prime.basis
            matrix = entry_remainders(ring.multiplication_matrix(entry_remainders(element, h)), h)
            generated = weak_popov(PolyMatrix.stack([generated.basis, matrix]), shift)
            columns = weak_popov(PolyMatrix.stack([columns.basis, matrix.T]), shift)
        return Ideal.spanned_by(ring, exact_quotient(scalars, columns.basis, shift).T, h)

    @cached_property
    def _gamma(self) -> PolyMatrix:
        """h·γ, where P^(−1) = B/h.

        Reducing a row of B mod h changes its function by an element of the ring, so that stays in P^(−1). If a
        remainder is left, the function is not in the ring.
        """
        remainders = entry_remainders(self.inverse.basis, self._below)
        return remainders[int(np.flatnonzero(remainders.degrees.max(axis=1) >= 0)[0])]

    @cached_property
    def _times_gamma(self) -> PolyMatrix:
        return self.prime.ring.multiplication_matrix(self._gamma)

    def with_poles(self, m: int) -> Ideal:
        """Return P^(−m) for m ≥ 1, which 1 and γ^m generate. Only a power's poles count, so the rest is dropped."""

        def poles(above: PolyMatrix, below: PolyMatrix) -> Fractions:
            return Fractions.of(entry_remainders(above, below), below)

        ring, power = self.prime.ring, Fractions(self._gamma, self._below)
        for bit in bin(m)[3:]:
            power = poles(ring.multiply(power.numerator, power.numerator), power.denominator * power.denominator)
            if bit == "1":
                power = poles(power.numerator @ self._times_gamma, power.denominator * self._below)
        multiples = entry_remainders(ring.multiplication_matrix(power.numerator), power.denominator)
        return Ideal.spanned_by(ring, PolyMatrix.stack([ring.basis * power.denominator, multiples]), power.denominator)

    def _lower(self, elements: PolyMatrix) -> PolyMatrix:
        """Multiply elements of P by γ. The products lie in the ring, so the division by h is exact."""
        return entry_quotients(elements @ self._times_gamma, self._below)

    def _all_vanish(self, elements: PolyMatrix) -> bool:
        return not self.prime.reduce(elements)

    @property
    def is_regular(self) -> bool:
        """Whether P is a place, which is where γ·P does not lie in P."""
        return not self._all_vanish(self._lower(self.prime.basis))

    def strip(self, elements: PolyMatrix) -> tuple[int, PolyMatrix]:
        """Return the least valuation v among elements that are not all zero, and the elements times γ^v."""
        valuation = 0
        while self._all_vanish(elements):
            valuation, elements = valuation + 1, self._lower(elements)
        return valuation, elements

    def of(self, element: PolyMatrix) -> int:
        """Return the valuation of a nonzero element."""
        return self.strip(element)[0]

    def ratios(self, elements: PolyMatrix, below: int, quotient: Quotient) -> Array:
        """Return the vector of each element over the one in row ``below``, in the quotient by a power of P.

        That row must have the least valuation v. The common factor γ^v changes no ratio, and takes that row out
        of P. It is then a unit modulo any power of P, so its action is invertible.
        """
        _, elements = self.strip(elements)
        field = elements.field
        division = left_inverse(field, quotient.action(elements[below]))
        return field.matmul(quotient.vectors(elements), division)
