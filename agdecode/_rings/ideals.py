"""Fractional ideals of a ring.

A nonzero fractional ideal is a free F_q[x]-module of rank μ. It is written B/h, for a μ×μ matrix B whose rows are
elements of the ring, and a monic polynomial h. It is integral if it lies inside the ring, which is where h = 1.

B is in Popov form under the ring's weights, and no factor of h divides all its entries. That makes B and h unique,
so equal ideals compare equal. The pivots of B lie on its diagonal, and their degrees add up to deg det B.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra import Fractions, PolyMatrix
from agdecode._algebra.popov import Shift, popov, remainder, weak_popov
from agdecode._algebra.relations import inverse
from agdecode._rings.ring import Ring
from agdecode._rings.values import Values


@dataclass(frozen=True)
class Ideal:
    """The F_q[x]-span of the rows of B/h, where B is ``basis`` and h is ``denominator``."""

    ring: Ring
    basis: PolyMatrix
    denominator: PolyMatrix

    @staticmethod
    def unit(ring: Ring) -> Ideal:
        return Ideal(ring, ring.basis, PolyMatrix.identity(ring.field, 1))

    @staticmethod
    def spanned_by(ring: Ring, rows: PolyMatrix, denominator: PolyMatrix | None = None) -> Ideal:
        """Return the F_q[x]-span of rows/denominator, which must already be closed under multiplication by the ring."""
        span = Fractions.of(popov(rows, ring.shift), denominator)
        return Ideal(ring, span.numerator, span.denominator)

    @staticmethod
    def generated_by(ring: Ring, elements: PolyMatrix) -> Ideal:
        """Return the ideal that some elements generate: the F_q[x]-span of their products with the y_j."""
        products = ring.products(elements).reshape(elements.rows * ring.mu, ring.mu)
        return Ideal.spanned_by(ring, products)

    @staticmethod
    def vanishing_at(ring: Ring, places: Values) -> Ideal:
        """Return the elements that vanish at some rational places, which are given by the values of x and the y_i."""
        return Ideal(ring, places.vanishing_module(ring.shift), PolyMatrix.identity(ring.field, 1))

    @cached_property
    def pivot_degrees(self) -> list[int]:
        return self.basis.diagonal_degrees

    @cached_property
    def degree(self) -> int:
        """The degree of the norm det(B/h). For an integral ideal, it is the dimension of the quotient over F_q."""
        return sum(self.pivot_degrees) - self.ring.mu * self.denominator.degree

    @property
    def is_unit(self) -> bool:
        """Whether this is the ring itself: an integral ideal whose quotient is zero."""
        return self.denominator.degree == 0 and self.degree == 0

    def reduce(self, elements: PolyMatrix) -> PolyMatrix:
        """Return the lightest elements in the same classes, modulo an integral ideal. Its own elements give zero."""
        return remainder(elements, self.basis, self.ring.shift)

    def extended_by(self, element: PolyMatrix) -> Ideal:
        """Return the sum of an integral ideal and the multiples of one element."""
        return Ideal.spanned_by(self.ring, PolyMatrix.stack([self.basis, self.ring.multiplication_matrix(element)]))

    def __mul__(self, other: Ideal) -> Ideal:
        """Return the product of two ideals of a maximal order.

        For numerators B and C, the product B·C is the sum of the b·C over the rows b of B. Norms multiply in a
        maximal order, so its determinant has the degree deg det B + deg det C. A partial sum is a submodule of
        rank μ, and so is all of B·C once it has that degree. Two rows nearly always get there.
        """
        if self.is_unit:
            return other
        if other.is_unit:
            return self
        ring = self.ring
        product_degree = sum(self.pivot_degrees) + sum(other.pivot_degrees)
        span = PolyMatrix.zero(ring.field, 0, ring.mu)
        for i in range(ring.mu):
            multiples = ring.multiply(other.basis, self.basis[i])
            span, _, pivot_degrees, _ = weak_popov(PolyMatrix.stack([span, multiples]), ring.shift)
            if sum(pivot_degrees) == product_degree:
                break
        return Ideal.spanned_by(ring, span, self.denominator * other.denominator)

    def __pow__(self, exponent: int) -> Ideal:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 0:
            return Ideal.unit(self.ring)
        if exponent == 1 or self.is_unit:
            return self
        half = self ** (exponent // 2)
        square = half * half
        return square * self if exponent % 2 else square

    def inverse(self) -> Ideal:
        """Return the functions f whose products with this ideal lie in the ring.

        Take h = 1 first, and f as a row over F_q(x). For a row b of B, the coordinates of f·b are the products of
        f with the columns of b's multiplication matrix. Let the rows of C be a basis of the span of all these μ²
        columns. Then the condition is that f·Cᵀ is polynomial, so the rows of (C^(−1))ᵀ are a basis of the f.
        The inverse of B/h is h times that.
        """
        if self.is_unit:
            return self
        ring, mu = self.ring, self.ring.mu
        matrices = (self.basis @ ring.table).coefficients.reshape(mu, mu, mu, -1)
        columns = PolyMatrix(ring.field, matrices.swapaxes(1, 2).reshape(mu * mu, mu, -1))
        # Any shift gives a basis. In Я, entry j of a column comes from b·y_j, whose degrees grow with δ(y_j), and
        # the negated weights even that out.
        dual_shift = Shift(tuple(-weight for weight in ring.weights), mu)
        C = weak_popov(columns, dual_shift).basis
        numerator, denominator = inverse(C)
        return Ideal.spanned_by(ring, numerator.T * self.denominator, denominator)
