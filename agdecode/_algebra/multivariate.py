"""Sparse polynomials in any number of variables, and their fractions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array, Field

Exponents = tuple[int, ...]


def default_variables(count: int) -> tuple[str, ...]:
    return tuple("xyz"[:count]) if count <= 3 else tuple(f"x{i + 1}" for i in range(count))


@dataclass(frozen=True)
class Multivariate:
    """A polynomial in ``count`` variables. ``terms`` has its nonzero coefficients, by their exponents."""

    field: Field
    count: int
    terms: Mapping[Exponents, int]

    @staticmethod
    def sum_of(field: Field, count: int, terms: Iterable[tuple[Exponents, int]]) -> Multivariate:
        """Add up terms, among which the same exponents may come several times."""
        sums: dict[Exponents, int] = {}
        for exponents, c in terms:
            sums[exponents] = field.kernels.add(sums[exponents], c) if exponents in sums else c
        return Multivariate(field, count, {exponents: c for exponents, c in sums.items() if c})

    @staticmethod
    def constant(field: Field, count: int, c: int) -> Multivariate:
        return Multivariate.sum_of(field, count, [((0,) * count, c)])

    @staticmethod
    def variable(field: Field, count: int, index: int) -> Multivariate:
        return Multivariate(field, count, {tuple(int(i == index) for i in range(count)): 1})

    @property
    def total_degree(self) -> int:
        return max(map(sum, self.terms), default=-1)

    @cached_property
    def degrees(self) -> Exponents:
        """The degree in each variable, or −1 for the zero polynomial."""
        return tuple(max(map(itemgetter(index), self.terms), default=-1) for index in range(self.count))

    @property
    def exponents(self) -> Array:
        """A row of exponents for each term."""
        return np.fromiter(chain.from_iterable(self.terms), int).reshape(-1, self.count)

    @property
    def lowest_exponents(self) -> Exponents:
        """The exponents of the greatest monomial that divides a nonzero polynomial."""
        return tuple(min(map(itemgetter(index), self.terms)) for index in range(self.count))

    @property
    def leading_coefficient(self) -> int:
        """The coefficient of the highest term, in the last variable and then in the earlier ones."""
        return self.terms[max(self.terms, key=lambda exponents: exponents[::-1])]

    @property
    def is_homogeneous(self) -> bool:
        return len(set(map(sum, self.terms))) <= 1

    def lowered(self, monomial: Sequence[int]) -> Multivariate:
        """Return the quotient by the monomial with these exponents, which divides every term."""
        terms = {tuple(map(int.__sub__, exponents, monomial)): c for exponents, c in self.terms.items()}
        return Multivariate(self.field, self.count, terms)

    def in_variables(self, count: int) -> Multivariate:
        """Keep the first ``count`` variables, and set any later ones to 1."""
        if count == self.count:
            return self
        return Multivariate.sum_of(self.field, count, ((e[:count], c) for e, c in self.terms.items()))

    def coefficients(self, index: int) -> list[Multivariate]:
        """Return the coefficients of the powers of one variable, the lowest first."""
        parts: list[dict[Exponents, int]] = [{} for _ in range(self.degrees[index] + 1)]
        for exponents, c in self.terms.items():
            parts[exponents[index]][_replaced(exponents, index, 0)] = c
        return [Multivariate(self.field, self.count, terms) for terms in parts]

    def derivative(self, index: int) -> Multivariate:
        mul, p = self.field.kernels.mul, self.field.p
        return self._sum((_replaced(e, index, e[index] - 1), mul(c, e[index] % p)) for e, c in self.terms.items())

    def at(self, coordinates: Array) -> Array:
        """Return the values at points, from a row for each variable. Later variables that do not occur need none."""
        field, size = self.field, coordinates.shape[1]
        powers = [field.powers(row, max(1, self.degrees[i] + 1)) for i, row in enumerate(coordinates)]
        values = field.zeros(size)
        for exponents, c in self.terms.items():
            monomial = field.ones(size)
            for table, exponent in zip(powers, exponents, strict=False):
                monomial = field.multiply(monomial, table[exponent]) if exponent else monomial
            values = field.kernels.axpy(values, c, monomial)
        return values

    def scaled(self, c: int) -> Multivariate:
        return self._sum((exponents, self.field.kernels.mul(c, own)) for exponents, own in self.terms.items())

    def text(self, variables: Sequence[str] = ()) -> str:
        """Write the polynomial in the syntax of a spec's ``curve``."""
        names = variables or default_variables(self.count)
        monomials = sorted(self.terms, key=lambda exponents: exponents[::-1], reverse=True)
        terms = (_term(_constant(self.field, self.terms[e]), zip(names, e, strict=True)) for e in monomials)
        return " + ".join(terms) or "0"

    def __str__(self) -> str:
        return self.text()

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __neg__(self) -> Multivariate:
        return self.scaled(self.field.p - 1)

    def __mul__(self, other: Multivariate) -> Multivariate:
        mul = self.field.kernels.mul
        return self._sum(
            (tuple(map(int.__add__, ours, theirs)), mul(a, b))
            for ours, a in self.terms.items()
            for theirs, b in other.terms.items()
        )

    def _sum(self, terms: Iterable[tuple[Exponents, int]]) -> Multivariate:
        return Multivariate.sum_of(self.field, self.count, terms)


class Ratio(NamedTuple):
    """A fraction as it was written, which need not be in lowest terms."""

    numerator: Multivariate
    denominator: Multivariate

    def text(self, variables: Sequence[str] = ()) -> str:
        above, below = (part.text(variables) for part in self)
        return above if below == "1" else f"({above})/({below})"


def _replaced(exponents: Exponents, index: int, exponent: int) -> Exponents:
    return (*exponents[:index], exponent, *exponents[index + 1 :])


def _constant(field: Field, c: int) -> str:
    # In an equation an integer is taken mod p, so any other element is spelt in the root of the modulus.
    parts = [_term(str(digit), [(field.name, i)]) for i, digit in enumerate(field.digits(c)) if digit][::-1]
    return parts[0] if len(parts) == 1 else f"({' + '.join(parts)})"


def _term(coefficient: str, powers: Iterable[tuple[str, int]]) -> str:
    factors = [name if e == 1 else f"{name}^{e}" for name, e in powers if e]
    return "*".join(factors if coefficient == "1" and factors else [coefficient, *factors])
