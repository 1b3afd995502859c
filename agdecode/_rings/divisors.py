"""Divisors A, the modules Я(A), and their Apéry systems.

Я(A) is the functions f with (f) + A ≥ 0 away from P∞. It is a fractional ideal of Я, and it determines A but for
the multiplicity of P∞. Я(−P) is the prime ideal of a place P, and Я(A + B) = Я(A)·Я(B).

The weight of f ∈ Я(A) is δ_A(f) = δ(f) − v_P∞(A), the least m with f ∈ L(A + m·P∞). The Apéry system has for each
i < μ a lightest y_i^(A) with a weight that is i mod μ (Definition II.2). It is a basis of Я(A) over F_q[x], and a
function is written as its row of coordinates a_i in that basis. The terms have distinct weights mod μ, so

    δ_A(Σ a_i·y_i^(A)) = max (μ·deg a_i + δ_A(y_i^(A))).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra import Fractions, PolyMatrix, Shift, entry_quotients, exact_quotient
from agdecode._rings.ideals import Ideal
from agdecode._rings.ring import Ring


@dataclass(frozen=True)
class Divisor:
    """A divisor A, as the fractional ideal Я(A) and the multiplicity v_P∞(A)."""

    ideal: Ideal
    at_infinity: int = 0

    @staticmethod
    def of_place(prime: Ideal, multiplicity: int = 1) -> Divisor:
        """Return multiplicity·P, for the place P with this prime ideal."""
        return Divisor(prime**-multiplicity)

    @property
    def ring(self) -> Ring:
        return self.ideal.ring

    @property
    def degree(self) -> int:
        """deg A. A place P adds deg P to it, and takes as much from the degree of the ideal."""
        return self.at_infinity - self.ideal.degree

    @property
    def denominator(self) -> PolyMatrix:
        return self.ideal.denominator

    @cached_property
    def apery_system(self) -> PolyMatrix:
        """The numerators of the y_i^(A) over ``denominator``, as elements of Я.

        Row k of the ideal's Popov basis has its pivot in column k, so its pole order is k mod μ. These classes
        are distinct, so any function of the ideal has the pole order of some x^d times the row of its class.
        Each row is therefore the lightest in its class, and the rows only need to be rearranged.
        """
        return self.ideal.basis[self.rows]

    @property
    def functions(self) -> Fractions:
        """The Apéry system y_i^(A), as fractions."""
        return Fractions(self.apery_system, self.denominator)

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The δ_A(y_i^(A)). A numerator has the pole order of its pivot, and a denominator h takes μ·deg h off."""
        pole_orders = self.ring.shift.weigh(self.ideal.pivot_degrees)
        offset = self.ring.mu * self.denominator.degree + self.at_infinity
        return tuple(pole_orders[k] - offset for k in self.rows)

    @cached_property
    def shift(self) -> Shift:
        """The shift under which the weight of a row of coordinates is δ_A."""
        return Shift(self.weights, self.ring.mu)

    @property
    def rows(self) -> list[int]:
        """For each i, the row k of the ideal's basis that gives y_i^(A). Its weight is k − v_P∞(A) mod μ."""
        return [(i + self.at_infinity) % self.ring.mu for i in range(self.ring.mu)]

    def dimension(self, m: int = 0) -> int:
        """Return dim L(A + m·P∞): the number of x^d·y_i^(A) whose weight μ·d + δ_A(y_i^(A)) is at most m."""
        return sum(max(0, (m - weight) // self.ring.mu + 1) for weight in self.weights)

    def monomials(self) -> list[tuple[int, int]]:
        """Return the (i, d) for which the x^d·y_i^(A) have a weight of at most 0. They are a basis of L(A)."""
        return [(i, d) for i, weight in enumerate(self.weights) for d in range(-weight // self.ring.mu + 1)]

    def coordinates(self, numerators: PolyMatrix, denominator: PolyMatrix) -> PolyMatrix:
        """Write elements of Я(A), given as fractions, in the Apéry system.

        If the system is Y/h, the coordinates a of f satisfy a·Y = h·f. So h·f lies in Я, and Y divides it exactly.
        """
        cleared = entry_quotients(numerators * self.denominator, denominator)
        return exact_quotient(cleared, self.apery_system, self.ring.shift)

    def inclusion(self, smaller: Divisor) -> PolyMatrix:
        """Return the matrix of the inclusion Я(B) ⊆ Я(A), for a smaller divisor B: row i is y_i^(B) in this system."""
        return self.coordinates(smaller.apery_system, smaller.denominator)

    def __add__(self, other: Divisor) -> Divisor:
        return Divisor(self.ideal * other.ideal, self.at_infinity + other.at_infinity)

    def __rmul__(self, factor: int) -> Divisor:
        return Divisor(self.ideal**factor, factor * self.at_infinity)

    def __neg__(self) -> Divisor:
        return -1 * self

    def __sub__(self, other: Divisor) -> Divisor:
        return self + -other
