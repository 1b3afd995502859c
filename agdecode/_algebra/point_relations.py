"""Interpolant bases: the rows p with Σ p_i(x_c)·values[i, c] = 0 at each of some points x_c, which may repeat.

The iteration meets one condition at a time. Of the rows that fail it, the lightest is subtracted from the others so
that they pass, and is then multiplied by x − x_c. No pivot moves. For many points, a basis P_1 meets the first half.
Every solution is a row times P_1, so the second half is the same problem in the values of P_1, weighted by its rows.
"""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._algebra.multipoint import Points
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift

# Up to this many points, the iteration beats dividing in halves.
ITERATION_CUTOFF = 4096


def relations_at_points(field: Field, x: Array, values: Array, shift: Shift) -> PolyMatrix:
    """Return a basis in weak Popov form under the shift, with its pivots on the diagonal."""
    if len(x) <= ITERATION_CUTOFF:
        least = min(shift.weights)
        column, weights = PolyMatrix(field, values[:, None]), [weight - least for weight in shift.weights]
        return column.interpolants(PolyMatrix.polynomial(field, x), weights, shift.mu)
    half = len(x) // 2
    P_1 = relations_at_points(field, x[:half], values[:, :half].copy(), shift)
    distinct, index = np.unique(x[half:], return_inverse=True)
    points, rest = Points(field, distinct), values[:, half:]
    residual = [
        field.sum(field.multiply(points.evaluate(P_1[i])[0].take(index, axis=1), rest)) for i in range(P_1.rows)
    ]
    remaining = Shift(shift.weigh(P_1.diagonal_degrees), shift.mu)
    return relations_at_points(field, x[half:], np.array(residual), remaining) @ P_1
