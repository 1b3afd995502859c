"""Cyclic and shortened Reed–Solomon codes, as evaluation codes on the line.

The codewords are the polynomials c(x) = Σ c_i·x^i of degree below n that vanish at g^b, …, g^(b+n−k−1), where b is the
first root. With the points α_i = g^i, those checks read Σ_i c_i·α_i^b·α_i^j = 0 for j < n − k.

Let h be the polynomial that vanishes at all the α_i. By Lagrange's formula, Σ_i p(α_i)/h′(α_i) is the coefficient of
x^(n−1) in p, and so it is 0 for p = f·x^j with deg f < k. Hence c_i = f(α_i)/(α_i^b·h′(α_i)) passes every check, and
by their dimension those are all the codewords. The multipliers 1/(α_i^b·h′(α_i)) do not depend on k.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate, repeat

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.field import Field
from agdecode._codes.definition import Definition
from agdecode._curves.families import LINE
from agdecode._curves.naming import PlaceName
from agdecode._errors import UserError


@dataclass(frozen=True)
class Cyclic:
    """The parameters of a cyclic Reed–Solomon code. Pickles hold these fields by name: a new one needs a default."""

    n: int
    k: int
    first_root: int
    generator: int
    # Whether a word is written from its lowest degree up. Either way, the message is at the highest degrees.
    lowest_first: bool = False
    # The column multipliers that the spec gives, in the order of a word.
    multipliers: tuple[int, ...] | None = None

    def definition(self, field: Field, *, differential: bool = False) -> Definition:
        points, own = _points_and_multipliers(field, self.n, self.first_root, self.generator)
        if not self.lowest_first:
            points, own = points[::-1], own[::-1]
        scale = field.divide if differential else field.multiply
        both = tuple(scale(field.array(self.multipliers or [1] * self.n), field.array(own)).tolist())
        D = tuple(PlaceName((x, 0, 1)) for x in points)
        G = ((PlaceName(), self.k - 1),) if self.k > 1 else ()
        return Definition(Bivariate.from_terms(field, LINE), D, G, differential, both, self.lowest_first)

    def with_length(self, n: int) -> Cyclic:
        """Return the code with the same checks on the n lowest degrees."""
        kept = slice(n) if self.lowest_first else slice(-n, None)
        return replace(self, n=n, k=self.k + n - self.n, multipliers=self.multipliers and self.multipliers[kept])


def require_order(field: Field, g: int, n: int) -> None:
    """Refuse a generator of an order below n, whose powers would not be n distinct points."""
    (ones,) = (field.powers(field.array([g]), n)[1:, 0] == 1).nonzero()
    if len(ones):
        raise UserError(f"the generator {g} has order {ones[0] + 1} in {field}, so n can be at most that, but is {n}")


def _points_and_multipliers(field: Field, n: int, first_root: int, g: int) -> tuple[list[int], list[int]]:
    """Return the points α_i and their multipliers, in the order of increasing degree i."""
    kernels = field.kernels

    def running_products(factors: Iterable[int]) -> list[int]:
        return list(accumulate(factors, kernels.mul, initial=1))

    def one_less(a: int) -> int:
        return kernels.add(1, kernels.neg(a))

    points = running_products(repeat(g, n - 1))
    # h′(g^i) is the product of the g^i − g^j = g^i·(1 − g^(j−i)) over the n − 1 others. Those with j < i give
    # below[i], those with j > i give above[n − 1 − i], and with α_i^b the factors g^i give powers[i].
    below = running_products(one_less(kernels.inv(point)) for point in points[1:])
    above = running_products(one_less(point) for point in points[1:])
    powers = running_products(repeat(kernels.pow(g, (first_root + n - 1) % (field.order - 1)), n - 1))
    multipliers = [
        kernels.inv(kernels.mul(power, kernels.mul(low, high)))
        for power, low, high in zip(powers, below, reversed(above), strict=True)
    ]
    return points, multipliers
