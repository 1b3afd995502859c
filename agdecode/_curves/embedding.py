"""Writing the functions of Я in the user's coordinates."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra.fractions import Fractions
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._curves.function_field import FunctionField


@dataclass(frozen=True)
class Embedding:
    """The x of Я, and its basis y_i, as functions of the user's coordinates."""

    plane: FunctionField
    x: Fractions
    y: Fractions

    @cached_property
    def _times_x(self) -> Fractions:
        return self.plane.multiplication_matrix(self.x)

    def combine(self, rows: PolyMatrix, basis: Fractions) -> Fractions:
        """Return Σ_i p_i(x)·basis[i] for each row p, by Horner's rule."""
        value = Fractions.of(PolyMatrix.zero(rows.field, rows.rows, self.plane.d))
        for d in reversed(range(rows.length)):
            value = value @ self._times_x + Fractions.of(PolyMatrix.constant(rows.field, rows.layer(d))) @ basis
        return value

    def functions(self, numerators: PolyMatrix, denominator: PolyMatrix) -> Fractions:
        """Convert elements of Я, divided by a polynomial in its x, to the user's coordinates."""
        return self.plane.divide(self.combine(numerators, self.y), self.combine(denominator, self.plane.one))

    def in_plane_differential(self, functions: Fractions) -> Fractions:
        """Return the g with f·dx = g·dX for each f, where X is the plane's x, or its y if that x has dX = 0."""
        plane = self.plane
        dX = plane.derivative(plane.coordinates[0]) or plane.derivative(plane.coordinates[1])
        return plane.divide(functions @ plane.multiplication_matrix(plane.derivative(self.x)), dX)
