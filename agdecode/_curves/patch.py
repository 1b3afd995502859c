"""The two maximal orders of a curve, and Riemann–Roch spaces by Hess's method.

The functions with no pole where u is finite have a *reduced* basis ω_0 = 1, ω_1, …: one for which the ω_i/u^(ε_i) are
a basis of those with no pole where 1/u is finite. The ε_i are the *excesses*. So the two rings have one table, read
forwards or backwards, and its degrees are at most twice the largest excess, however singular the equations were.

Σ a_i·ω_i has no pole at u = ∞ just if deg a_i + ε_i ≤ 0 for each i. With the excesses as the ring's weights, the
Popov basis of an ideal therefore shows its functions of that kind: the multiples of its rows that weigh at most 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra.fractions import Fractions
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._rings.ideals import Ideal
from agdecode._rings.ring import Ring


@dataclass(frozen=True, eq=False)
class Patch:
    """The ring over F_q[u] or, if ``flipped``, over F_q[1/u]. A function is a row of fractions in u, over the ω_i."""

    ring: Ring
    flipped: bool

    @staticmethod
    def of(table: PolyMatrix, excesses: Sequence[int], *, flipped: bool) -> Patch:
        return Patch(Ring(table, tuple(len(excesses) * excess for excess in excesses)), flipped)

    @cached_property
    def excesses(self) -> list[int]:
        return [weight // self.ring.mu for weight in self.ring.weights]

    def coordinates(self, functions: Fractions) -> Fractions:
        return self._change_chart(functions)

    def elements(self, functions: Fractions) -> PolyMatrix:
        """Convert functions to elements of the ring: their numerators, and last their common denominator."""
        local = self.coordinates(functions)
        return PolyMatrix.stack([local.numerator, self.ring.one * local.denominator])

    def dimension(self, ideal: Ideal) -> int:
        """Return the dimension of the functions of an ideal that have no pole at the places outside this ring."""
        return sum(self._multiples(ideal))

    def space(self, ideal: Ideal) -> Fractions:
        """Return a basis of the functions of an ideal that have no pole at the places outside this ring."""
        rows = [ideal.basis[i].shifted(j) for i, count in enumerate(self._multiples(ideal)) for j in range(count)]
        return self._change_chart(Fractions(PolyMatrix.stack([ideal.basis[:0], *rows]), ideal.denominator))

    def _multiples(self, ideal: Ideal) -> list[int]:
        pairs = zip(ideal.pivot_degrees, self.excesses, strict=True)
        return [max(0, ideal.denominator.degree + 1 - degree - excess) for degree, excess in pairs]

    def _change_chart(self, rows: Fractions) -> Fractions:
        """Convert functions from their coordinates in u to this ring's. The map is its own inverse."""
        if not self.flipped:
            return rows
        above, below = rows.numerator, rows.denominator
        top = max(below.degree, above.degree + max(self.excesses))
        turned = above.reversed([top - excess for excess in self.excesses], top + 1), below.reversed([top], top + 1)
        common = min(part.valuation or 0 for part in turned if part)
        above, below = (part.shifted(-common).trimmed() for part in turned)
        scale = above.field.kernels.inv(below.as_list()[-1])
        return Fractions(above.scaled(scale), below.scaled(scale))
