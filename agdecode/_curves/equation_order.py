"""The equation order: the ring that the polynomial of one step gives directly, monic or not.

Let the base ring be maximal, with the basis ω_a, and let z be a root of f_0·z^e + … + f_e, with the f_k in that ring.
The ξ_k = f_0·z^k + … + f_k have no pole where u is finite: where z has one, use ξ_k = −(f_(k+1)/z + … + f_e/z^(e−k)).
From z·ξ_k = ξ_(k+1) − f_(k+1) and ξ_e = 0 follows, for i ≤ j,

    ξ_i·ξ_j = Σ_(j ≤ k ≤ i+j) f_(i+j−k)·ξ_k − Σ_(0 ≤ k < i) f_(i+j−k)·ξ_k.

So with 1 in place of ξ_0 = f_0, the ω_a·ξ_k for k < e are a basis of a ring. They are numbered by k and then by a.

The *excess* of a function is the least s for which it has no pole at u = ∞ once divided by u^s. That of ξ_k is at most
the height at k of the Newton polygon, the upper hull of the excesses of the f_k. By its concavity, the basis over those
powers of u spans a ring too, over F_q[1/u]. So each matrix at infinity is the finite one, written backwards.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from agdecode._algebra import Array, Field, PolyMatrix
from agdecode._rings import Ring


def at_infinity(matrix: PolyMatrix, rows: Sequence[int], columns: Sequence[int]) -> PolyMatrix:
    """Multiply entry (i, j) by u^(columns[j] − rows[i]), and write it as a polynomial in 1/u."""
    return matrix.reversed([-s for s in columns], max(rows) - min(columns) + 1, list(rows)).trimmed()


def table_at_infinity(table: PolyMatrix, excesses: Sequence[int]) -> PolyMatrix:
    return at_infinity(table, excesses, [k - j for j in excesses for k in excesses])


@dataclass(frozen=True, eq=False)
class EquationOrder:
    base: Ring
    base_excesses: Sequence[int]
    # The f_k as rows.
    f: PolyMatrix

    @property
    def field(self) -> Field:
        return self.f.field

    @property
    def e(self) -> int:
        return self.f.rows - 1

    @property
    def d(self) -> int:
        return self.e * self.base.mu

    @cached_property
    def excesses(self) -> list[int]:
        """A bound on the excess of each element of the basis."""
        return [height + excess for height in self._heights for excess in self.base_excesses]

    @cached_property
    def trace_form(self) -> PolyMatrix:
        """The trace form. Block (j, i) multiplies by Tr(ξ_i·ξ_j), and Tr ξ_k = (e − k)·f_k by Newton's identities."""
        rows = [self.base.one, *(self.f[k] for k in range(1, self.e))]
        traces = PolyMatrix.stack([row.scaled((self.e - k) % self.field.p) for k, row in enumerate(rows)])
        blocks = (traces @ self.base.table).reshape(self.d, self.base.mu)
        return PolyMatrix.block([[self._times(i) @ blocks for i in range(self.e)]]).trimmed()

    @property
    def trace_excesses(self) -> list[int]:
        """The excesses under which the columns of the trace form are written at infinity."""
        return [excess - height for height in self._heights for excess in self.base_excesses]

    def frobenius(self) -> PolyMatrix:
        """Return the p-th power of each element of the basis."""
        base, mu, identity = self.base, self.base.mu, PolyMatrix.identity(self.field, self.d)

        def power(element: PolyMatrix, times: PolyMatrix) -> PolyMatrix:
            for _ in range(self.field.p - 1):
                element = element @ times
            return element

        of_base = PolyMatrix.stack([power(base.basis[a], base.table[a].reshape(mu, mu)) for a in range(mu)])
        powers = PolyMatrix.stack([power(identity[i * mu], self._times(i)) for i in range(self.e)])
        times = self._matrices(powers.reshape(self.e**2, mu)).reshape(self.e, self.e, mu, mu, -1)
        return PolyMatrix.stack([of_base @ self._joined(row[None]) for row in times]).trimmed()

    def table(self, reduce: Callable[[PolyMatrix], PolyMatrix] = PolyMatrix.trimmed) -> PolyMatrix:
        """Return the ring's multiplication table. It is large, so ``reduce`` may take it modulo some polynomial."""
        mu = self.base.mu
        triples = reduce((self._entries @ self.base.table).reshape(self._entries.rows * mu, mu) @ self.base.table)
        blocks = triples.coefficients.reshape(self._entries.rows, mu, mu, mu, triples.length)
        rows = [blocks[self._pattern(i)].transpose(2, 0, 3, 1, 4, 5).reshape(mu, self.d**2, -1) for i in range(self.e)]
        return PolyMatrix(self.field, np.concatenate(rows))

    def in_powers(self) -> PolyMatrix:
        """Return the basis in terms of the ω_a·z^j."""
        k, j = np.indices((self.e, self.e))
        pattern = np.where(j <= k, k - j, -1)
        pattern[0, 0] = -2
        return self._joined(self._times_entries[pattern])

    @cached_property
    def _heights(self) -> list[int]:
        """The height of the Newton polygon at each k ≥ 1, rounded up, and 0 at k = 0."""
        degrees = self.f.degrees
        points = np.where(degrees < 0, 0, degrees + np.array(self.base_excesses)).max(axis=1).tolist()
        hull: list[int] = []
        for k, height in enumerate(points):
            while len(hull) > 1:
                i, j = hull[-2:]
                if (points[j] - points[i]) * (k - i) > (height - points[i]) * (j - i):
                    break
                hull.pop()
            hull.append(k)
        heights = [
            -((points[i] * (k - j) + points[j] * (i - k)) // (j - i)) for i, j in pairwise(hull) for k in range(i, j)
        ]
        return [0, *heights[1:]]

    @cached_property
    def _entries(self) -> PolyMatrix:
        """The elements that occur as coefficients of a product: the f_k, the −f_k, the −f_0·f_k, and then 1 and 0."""
        zero = PolyMatrix.zero(self.field, 1, self.base.mu)
        return PolyMatrix.stack([self.f, -self.f, -self.base.multiply(self.f, self.f[0]), self.base.one, zero])

    @cached_property
    def _times_entries(self) -> Array:
        return self._matrices(self._entries)

    def _pattern(self, i: int) -> Array:
        """Return at (j, k) the row of ``_entries`` that is the coefficient of ξ_k in ξ_i·ξ_j."""
        e = self.e
        j, k = np.indices((e, e))
        low, high, index = np.minimum(i, j), np.maximum(i, j), i + j - k
        pattern = np.where((high <= k) & (index >= 0), index, -1)
        pattern = np.where((k < low) & (index <= e), index + (e + 1) * (1 + (k == 0)), pattern)
        return np.where((low == 0) & (k == high), -2, pattern)

    def _times(self, i: int) -> PolyMatrix:
        """Return the matrix of multiplication by ξ_i."""
        return self._joined(self._times_entries[self._pattern(i)])

    def _matrices(self, elements: PolyMatrix) -> Array:
        """Return the multiplication matrices of elements of the base, with axes (element, row, column, degree)."""
        products = elements @ self.base.table
        return products.padded(max(1, products.length)).reshape(elements.rows, self.base.mu, self.base.mu, -1)

    def _joined(self, blocks: Array) -> PolyMatrix:
        rows, columns, mu = *blocks.shape[:2], self.base.mu
        return PolyMatrix(self.field, np.ascontiguousarray(blocks.swapaxes(1, 2)).reshape(rows * mu, columns * mu, -1))
