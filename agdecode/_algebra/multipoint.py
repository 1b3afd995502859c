"""Evaluation and interpolation of polynomials at many points."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.remainders import Modulus, pm_rem

# Up to this many points share dense tables. More are split in halves, so that memory stays near linear.
LEAF_SIZE = 256
# With vector code, a product of so many leaves' linear factors is still quicker one factor at a time than by the
# tree. To measure it, time ``kernels.from_roots`` against the product of its results on the two halves.
VECTOR_LEAVES = 8


@dataclass(frozen=True, eq=False)
class Points:
    """Distinct values of x, with their subproduct tree."""

    field: Field
    values: Array

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def vanishing(self) -> PolyMatrix:
        """The product of the x − value."""
        if self._halves:
            return self._halves[0].vanishing @ self._halves[1].vanishing
        return _product_of_linear(self.field, self.values)

    def vanishing_on(self, chosen: Array) -> PolyMatrix:
        """Return the product of the x − value, for the values under a mask."""
        if chosen.all():
            return self.vanishing
        leaves = 1 if self.field.kernels.block == 1 else VECTOR_LEAVES
        if np.count_nonzero(chosen) > leaves * LEAF_SIZE:
            low, high = self._halves
            return low.vanishing_on(chosen[: len(low)]) @ high.vanishing_on(chosen[len(low) :])
        return _product_of_linear(self.field, self.values[chosen])

    def evaluate(self, matrix: PolyMatrix) -> Array:
        """Evaluate each entry at the points, along a last axis."""
        if matrix.length > len(self):
            matrix = pm_rem(matrix, self._modulus)
        if self._halves:
            return np.concatenate([half.evaluate(matrix) for half in self._halves], axis=2)
        return matrix.image(self._powers).coefficients

    def interpolate(self, values: Array) -> PolyMatrix:
        """Return the matrix of least degree that takes these values at the points."""
        if self._halves:
            return self._combine(self.field.multiply(values, self._weights))
        return PolyMatrix(self.field, values).image(self._lagrange)

    def _combine(self, scales: Array) -> PolyMatrix:
        """Return Σ scale·vanishing / (x − value), over the points."""
        if self._halves:
            low, high = self._halves
            first, second = scales[:, :, : len(low)], scales[:, :, len(low) :]
            return low._combine(first) * high.vanishing + high._combine(second) * low.vanishing
        return PolyMatrix(self.field, scales).image(self._cofactors)

    @cached_property
    def _halves(self) -> list[Points]:
        """The two children in the tree, or none for a leaf."""
        if len(self) <= LEAF_SIZE:
            return []
        return [Points(self.field, half) for half in np.array_split(self.values, 2)]

    @cached_property
    def _modulus(self) -> Modulus:
        return Modulus.polynomial(self.vanishing)

    @cached_property
    def _powers(self) -> PolyMatrix:
        return PolyMatrix(self.field, self.field.powers(self.values, len(self))[:, None])

    @cached_property
    def _weights(self) -> Array:
        return self.field.kernels.reciprocals(self.evaluate(self.vanishing.derivative())[0, 0])

    @cached_property
    def _lagrange(self) -> PolyMatrix:
        return self._cofactors.scaled_entries(PolyMatrix.constant(self.field, self._weights[:, None]))

    @cached_property
    def _cofactors(self) -> PolyMatrix:
        """One row for each vanishing / (x − value), by synthetic division."""
        field, h = self.field, self.vanishing.as_list()
        table, ones = field.ones(len(self), len(self)), field.ones(len(self))
        for d in reversed(range(1, len(self))):
            table[d - 1] = field.kernels.axpy(field.multiply(table[d], self.values), h[d], ones)
        return PolyMatrix(field, np.ascontiguousarray(table.T)[:, None])


def _product_of_linear(field: Field, values: Array) -> PolyMatrix:
    return PolyMatrix.polynomial(field, field.kernels.from_roots(values))
