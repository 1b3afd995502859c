"""Evaluation and interpolation of polynomials at many points.

Few points share dense tables. More are cut into equally large leaves, and V is the product of the x − α over a node of
their binary tree. The nodes of one level are one batch, so each level is one product.

Interpolation adds up the c_α·V/(x − α), from the leaves to the root. Evaluation is its transpose, and goes down with
the series of f/V in 1/x, less its polynomial part. A child's series is its parent's times the V of its sibling. At a
leaf, f(α) is the coefficient of 1/x in f/(x − α), and that is the leaf's series times V/(x − α).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.remainders import Modulus, pm_rem
from agdecode._algebra.series import series_inverse

# Up to this many points are one leaf. In a tree, a leaf has at most the second number, so memory stays near linear.
DENSE_CUTOFF, LEAF_SIZE = 256, 64
# With vector code, a product of this many times as many linear factors is still quicker one factor at a time than by
# the tree. To measure it, time ``kernels.from_roots`` against ``Points.vanishing``.
VECTOR_FACTOR = 8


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
        return self._levels[-1].shifted(len(self) - self._leaves.size)

    def vanishing_on(self, chosen: Array) -> PolyMatrix:
        """Return the product of the x − value, for the values under a mask."""
        if chosen.all():
            return self.vanishing
        values = self.values[chosen]
        if len(values) > DENSE_CUTOFF * (1 if self.field.kernels.block == 1 else VECTOR_FACTOR):
            return Points(self.field, values).vanishing
        return PolyMatrix.polynomial(self.field, self.field.kernels.from_roots(values))

    def evaluate(self, matrix: PolyMatrix) -> Array:
        """Evaluate each entry at the points, along a last axis."""
        if matrix.length > len(self):
            matrix = pm_rem(matrix, self._modulus)
        if len(self._leaves) == 1:
            return matrix.image(self._powers).coefficients
        entries, length, size = matrix.rows * matrix.columns, matrix.length, self._leaves.size
        reversal = matrix.as_column().reversed([length - 1], length)
        series = reversal.matmul(self._reciprocal, length).shifted(size - length).reshape(1, entries)
        for siblings in reversed(self._reversed_siblings):
            series, size = siblings.matmul(series, size).shifted(-(size // 2)).batched(2 * siblings.count), size // 2
        by_leaf = series.image(self._transposed_cofactors).coefficients
        values = by_leaf.swapaxes(0, 1).reshape(matrix.rows, matrix.columns, self._leaves.size)
        return np.ascontiguousarray(values[:, :, : len(self)])

    def interpolate(self, values: Array) -> PolyMatrix:
        """Return the matrix of least degree that takes these values at the points."""
        if len(self._leaves) == 1:
            return PolyMatrix(self.field, values).image(self._lagrange)
        (rows, columns, _), (leaves, size) = values.shape, self._leaves.shape
        scales = self.field.zeros(rows, columns, leaves * size)
        scales[:, :, : len(self)] = self.field.multiply(values, self._weights)
        by_leaf = scales.reshape(rows * columns, leaves, size).swapaxes(0, 1)
        sums = PolyMatrix(self.field, np.ascontiguousarray(by_leaf)).batched(leaves).image(self._cofactors)
        for siblings in self._siblings:
            sums = siblings @ sums.batched(siblings.count)
        return sums.shifted(len(self) - leaves * size).reshape(rows, columns)

    @cached_property
    def _leaves(self) -> Array:
        """A row of points for each leaf. Zeros fill up the end, so the root's V has a power of x to spare."""
        count = 1 if len(self) <= DENSE_CUTOFF else 1 << ((len(self) - 1) // LEAF_SIZE).bit_length()
        return np.append(self.values, self.field.zeros(-len(self) % count)).reshape(count, -(-len(self) // count))

    @cached_property
    def _levels(self) -> list[PolyMatrix]:
        """For each level from the leaves on, the batch of its V."""
        of_leaves = np.array([self.field.kernels.from_roots(leaf) for leaf in self._leaves])
        levels = [PolyMatrix(self.field, of_leaves[:, None]).batched(len(of_leaves))]
        while levels[-1].count > 1:
            pairs = levels[-1].batched(levels[-1].count // 2)
            levels.append(pairs[0] @ pairs[1])
        return levels

    @cached_property
    def _siblings(self) -> list[PolyMatrix]:
        """For each level above the leaves, a row for each node: the V of its second child, and that of its first."""
        return [level.batched(level.count // 2)[::-1].reshape(1, 2) for level in self._levels[:-1]]

    @cached_property
    def _reversed_siblings(self) -> list[PolyMatrix]:
        """The same as columns, and as polynomials in 1/x."""
        return [rows.as_column().reversed([rows.length - 1], rows.length) for rows in self._siblings]

    @cached_property
    def _reciprocal(self) -> PolyMatrix:
        """The series in 1/x of x^deg V/V, at the root."""
        V = self._levels[-1]
        return series_inverse(V.reversed([V.length - 1], V.length), len(self))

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
    def _transposed_cofactors(self) -> PolyMatrix:
        """For each leaf, a column whose row d holds the coefficients of x^d in the V/(x − α), by synthetic division."""
        field, (leaves, size), V = self.field, self._leaves.shape, self._levels[0].coefficients
        # Layer d starts as the coefficient of x^(d + 1) in V, at every point of its leaf.
        table, points = V.T[1:].reshape(size, leaves, 1).repeat(size, axis=2), self._leaves
        for d in reversed(range(size - 1)):
            table[d] = field.add(table[d], field.kernels.hadamard(table[d + 1], points))
        return PolyMatrix(field, table.swapaxes(0, 1).reshape(leaves * size, 1, size)).batched(leaves)

    @cached_property
    def _cofactors(self) -> PolyMatrix:
        """For each leaf, the column of the V/(x − α)."""
        leaves, size = self._leaves.shape
        table = self._transposed_cofactors.coefficients.reshape(leaves, size, size).swapaxes(1, 2)
        return PolyMatrix(self.field, np.ascontiguousarray(table).reshape(leaves * size, 1, size)).batched(leaves)
