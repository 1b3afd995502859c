"""Relation bases: the vectors that a matrix sends into a given module, or to zero at given points."""

from collections.abc import Iterator

import numpy as np

from agdecode._algebra.factoring import roots
from agdecode._algebra.field import Array, Field
from agdecode._algebra.linear import independent_columns
from agdecode._algebra.multipoint import Points
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift, exact_quotient, popov, remainder, weak_popov

# Up to this order, trying each element costs less than a determinant.
TRIAL_CUTOFF = 2**10
# Up to this many points, the iteration beats dividing in halves.
ITERATION_CUTOFF = 4096


def relation_basis(F: PolyMatrix, M: PolyMatrix, shift: Shift) -> PolyMatrix:
    """Return the Popov basis of {p : p·F is a left multiple of M}, for a nonsingular M.

    The relations are the rows of [[M, 0], [F, I]] that a heavy enough shift clears on the left.
    """
    rows, columns = F.rows, F.columns
    stacked = PolyMatrix.block([[M], [F, PolyMatrix.identity(F.field, rows)]])
    # Enough where the degree of det M is shared evenly among the relations.
    lead = columns * M.length // rows + 1
    while True:
        left = (max(shift.weights) + shift.mu * lead,) * columns
        stacked, pivots, _, _ = weak_popov(stacked, Shift(left + shift.weights, shift.mu))
        relations = stacked[[i for i, j in enumerate(pivots) if j >= columns]]
        if not relations[:, :columns]:
            return popov(relations[:, columns:], shift)
        lead *= 2


def inverse(M: PolyMatrix) -> tuple[PolyMatrix, PolyMatrix]:
    """Return N and the least monic h with N/h = M^(−1), for a nonsingular M."""
    size, shift = M.rows, Shift.uniform(M.rows)
    identity = PolyMatrix.identity(M.field, size)
    # The columns on the right only record the row operations, so they are made too light to hold a pivot.
    both, pivots, depth = PolyMatrix.block([[M, identity]]), [size], M.length + 1
    while max(pivots) >= size:
        if depth > 4 * size * M.length:
            raise ZeroDivisionError("the matrix is singular")
        both, pivots, _, _ = weak_popov(both, Shift(shift.weights + (-depth,) * size))
        depth *= 2
    reduced, transformation = both[:, :size].trimmed(), both[:, size:]
    h = PolyMatrix.identity(M.field, 1)
    for i in range(size):
        if rest := remainder(identity[i] * h, reduced, shift):
            h *= relation_basis(rest, reduced, Shift.uniform(1))
    return exact_quotient(identity * h, reduced, shift) @ transformation, h


def determinant(M: PolyMatrix) -> PolyMatrix:
    """Return the monic multiple of det M, for a nonsingular M.

    It is the order of the finite module of rows modulo M. Dividing that by one unit vector after another splits it into
    cyclic parts, and the order of each is the least polynomial that takes the vector into what is divided out.
    """
    shift, identity = Shift.uniform(M.rows), PolyMatrix.identity(M.field, M.rows)
    product, reduced = PolyMatrix.identity(M.field, 1), weak_popov(M, shift)
    while any(reduced.degrees):
        vector = identity[reduced.pivots[-1]]
        product *= relation_basis(vector, reduced.basis, Shift.uniform(1))
        reduced = weak_popov(PolyMatrix.stack([reduced.basis, vector]), shift)
    return product


def rank_drops(M: PolyMatrix) -> Iterator[int]:
    """Yield the elements at which a nonsingular matrix loses rank, in increasing order."""
    field = M.field
    if field.order > TRIAL_CUTOFF:
        yield from roots(field, determinant(M).as_list())
        return
    flat = M.coefficients.reshape(M.rows**2, M.length)
    for value in range(field.order):
        at_value = field.matmul(flat, field.powers(field.array([value]), M.length))
        if len(independent_columns(field, at_value.reshape(M.rows, M.rows))) < M.rows:
            yield value


def relations_at_points(field: Field, x: Array, values: Array, shift: Shift) -> PolyMatrix:
    """Return a basis of the rows p with Σ p_i(x_c)·values[i, c] = 0 at each of some points x_c, which may repeat.

    It is in weak Popov form under the shift, with its pivots on the diagonal.

    The iteration meets one condition at a time. Of the rows that fail it, the lightest is subtracted from the others
    so that they pass, and is then multiplied by x − x_c. No pivot moves. For many points, a basis P_1 meets the first
    half. Every solution is a row times P_1, so the second half is the same problem in the values of P_1, weighted by
    its rows.
    """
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
