"""Approximant bases: the rows p for which column j of p·F is 0 mod x^precisions[j].

Each coefficient that must vanish is one condition. The degree of a row is the largest deg p_i + shift[i]. Only
solutions up to some degree are ever wanted, and no heavier row of a reduced basis takes part in those. So heavier
rows are dropped as they appear, which bounds all degrees, also where they would come out unbalanced.

In a batch, each matrix has its own degrees and loses its own rows. Zero rows take the place of those, with the degree
bound + 1, so they are dropped again at every later step.
"""

from bisect import bisect_left

from agdecode._algebra.field import Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.product_costs import slowness

# Up to this many conditions, and this many more for each row, the iteration beats dividing in halves.
# Both are for vector code on elements of one byte. To measure them, time ``F.approximants`` against one division.
ITERATION_CUTOFF = 1600
ITERATION_CUTOFF_PER_ROW = 24
# The iteration goes this much further where it replays only the lightest rows.
LIGHTEST_FACTOR = 1.5


def approximant_basis(
    F: PolyMatrix, precisions: list[int], shift: list[int], bound: int, enough: int | None = None
) -> tuple[PolyMatrix, list[int]]:
    """Return the rows of degree at most the bound of a reduced basis, and their degrees.

    This is Giorgi, Jeannerod and Villard's PM-Basis. Let P_1 be a basis for the conditions below x^half. Every
    solution is some p·P_1, where p solves the other conditions for the residual P_1·F/x^half. As P_1 is reduced,
    the degree of p·P_1 is that of p under the shift of P_1's degrees. So a reduced basis P_2 of the p gives P_2·P_1.

    With ``enough``, only the rows of the least degree are computed, and only one where that degree is at most
    ``enough``. That takes as few rows of P_2, and so on down to the last iteration.
    """
    conditions = sum(precisions)
    if (
        conditions <= _cutoff(F.field, F.rows) * (1 if enough is None else LIGHTEST_FACTOR)
        or max(precisions) == 1
        or not F
    ):
        return F.approximants(precisions, shift, bound, enough)

    def conditions_below(cut: int) -> int:
        return sum(min(precision, cut) for precision in precisions)

    # The least cut with half of the conditions below it, but from 1 to highest − 1, so that each side has some.
    highest = max(precisions)
    half = bisect_left(range(highest - 1), conditions / 2, lo=1, key=conditions_below)
    low_precisions = [min(precision, half) for precision in precisions]
    P_1, degrees_1 = approximant_basis(F.truncated(half), low_precisions, shift, bound)

    columns = [j for j, precision in enumerate(precisions) if precision > half]
    # Term d of F reaches only the terms below d + P_1.length, so those below `start` do not reach x^half.
    start = max(0, half + 1 - P_1.length)
    residual = P_1.matmul(F[:, columns].shifted(-start), highest - start).shifted(start - half)
    P_2, degrees = approximant_basis(residual, [precisions[j] - half for j in columns], degrees_1, bound, enough)
    return P_2 @ P_1, degrees


def _cutoff(field: Field, rows: int) -> int:
    """Return the most conditions to solve by iteration: the cut-off over the mean of 1 and the field's slowness."""
    return (ITERATION_CUTOFF + ITERATION_CUTOFF_PER_ROW * rows) * 2 // (1 + slowness(field.kernels))
