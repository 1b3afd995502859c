"""The lightest row of a module with a basis [[D, 0], [F, I]].

D is k×k and block lower triangular, with blocks in Popov form on its diagonal. Its entry (j, j) has the degree d_j.
Under the shift (w, μ), a row weighs at most T exactly if each entry j has a degree of at most b_j = ⌊(T − w_j)/μ⌋.

The module is the (q, p) with q = λ·D + p·F for some λ. To bound the weight of a row is to bound the degrees of p,
and to ask that the high terms of q vanish. With all polynomials reversed, that is an approximant problem for the
unknowns (λ, p) and the matrix [[D], [F]], which has only k columns.
"""

from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

from agdecode._algebra.approximants import approximant_basis
from agdecode._algebra.field import Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift, weak_popov
from agdecode._algebra.remainders import Modulus

# Up to about this many bytes of multiply-adds, Mulders and Storjohann's algorithm beats approximant bases,
# which take more calls. A batch shares those, so its matrices count together.
# To measure it, time ``lightest_by_reduction`` against ``lightest_by_approximants`` on growing codes.
PLAIN_CUTOFF = 2**21


def lightest_row(
    left: PolyMatrix, diagonal: tuple[Modulus, ...], shift: Shift, enough: int = -1
) -> tuple[PolyMatrix, list[int]]:
    """Return a nonzero row of the least weight, or else of weight at most ``enough``; and its weight.

    ``left`` is [[D], [F]], and D has this diagonal. A batch of them gives a row and a weight for each.
    """
    # A row has about columns·length terms. The reduction cancels about that many in each row, each by a row operation.
    if left.field.work(left.count * left.rows * (left.columns * left.length) ** 2) <= PLAIN_CUTOFF:
        return lightest_by_reduction(left, shift)
    return lightest_by_approximants(left, diagonal, shift, enough)


def whole_basis(left: PolyMatrix) -> PolyMatrix:
    """Return the basis [[D, 0], [F, I]] from its left columns."""
    return PolyMatrix.block([[left, _right_columns(left.field, left.rows, left.columns)]])


@lru_cache(maxsize=16)
def _right_columns(field: Field, m: int, k: int) -> PolyMatrix:
    return PolyMatrix.identity(field, m)[:, k:]


def lightest_by_reduction(left: PolyMatrix, shift: Shift) -> tuple[PolyMatrix, list[int]]:
    return _lightest_of(whole_basis(left), shift)


def lightest_by_approximants(
    left: PolyMatrix, diagonal: tuple[Modulus, ...], shift: Shift, enough: int
) -> tuple[PolyMatrix, list[int]]:
    """Find the lightest row from the approximant problem of ``_problem``, which is posed for some weight T.

    Lowering T by μ lowers every degree bound by 1, and changes neither the reversed matrix nor the precisions. So
    the approximants of degree at most bound − e are the rows of weight at most T − μ·e. Those of the least degree
    are the constant combinations of the basis rows of that degree, and the lightest row is among them.
    """
    left = _column_reduced(left, diagonal)
    # A last block of D that is the identity now has only zeros below it, so its columns belong to I.
    while len(diagonal) > 1 and not any(diagonal[-1].degrees):
        left, diagonal = left[:, : -diagonal[-1].basis.rows], diagonal[:-1]
    degrees = tuple(d for block in diagonal for d in block.degrees)
    weight, bound, precisions, delays, surplus = _problem(shift, degrees)
    # Where a degree proves a row light enough, that one row will do.
    light_degree = max(-1, min(bound, bound + (enough - weight) // shift.mu))
    reversed_left = left.reversed(degrees, max(precisions), delays)
    P, least = approximant_basis(reversed_left, precisions, delays, bound, light_degree)
    # The way back to (λ, p) takes the bounds that belong to the least degree, and so does the length of q.
    unknowns = P.reversed([-delay for delay in delays], max(least) + 1, least)
    q, p = unknowns.matmul(left, max(0, max(least) + surplus)), unknowns[:, left.columns :]
    return _lightest_of(PolyMatrix.block([[q, p]]), shift)


class _Problem(NamedTuple):
    # The weight T, and the largest degree that an entry of (λ, p) may have at that weight.
    weight: int
    bound: int
    # How many terms of each entry of q must vanish, and how far each entry of (λ, p) stays below the bound.
    precisions: list[int]
    delays: list[int]
    # How many more coefficients than the bound an entry of q has at most.
    surplus: int


@lru_cache(maxsize=256)
def _problem(shift: Shift, degrees: tuple[int, ...]) -> _Problem:
    """Return the approximant problem for a weight T that some row is sure to reach, where ``degrees`` are the d_j.

    The weight. All rows of weight at most T form a space of dimension Σ max(0, b_j + 1), and to lie in the module
    is deg det D = Σ d_j linear conditions. T is the least weight at which the dimension is the larger.

    The unknowns. After ``_column_reduced``, D = (I + O(1/x))·diag(x^d_j), and column j of F stays below d_j. So
    λ = (q − p·F)·D^(−1) has a degree of at most the largest of the b_j − d_j and deg p − 1.

    The reversal. Let entry i of (λ, p) have a degree of at most bound − delays[i], and reverse it at that degree.
    Reverse entry (i, j) of [[D], [F]] at d_j + delays[i]. Their product is then q_j reversed at bound + d_j. So
    deg q_j ≤ b_j says that its first bound + d_j − b_j terms vanish. The bounds on (λ, p) say that the reversed row
    has a degree of at most ``bound``, with the delays as its shift.
    """
    mu, weights, k = shift.mu, shift.weights, len(degrees)
    conditions = sum(degrees)

    def dimension(T: int) -> int:
        return sum(max(0, (T - w) // mu + 1) for w in weights)

    # At the last candidate, the lightest column alone has more coefficients than there are conditions.
    candidates = range(min(weights), min(weights) + mu * conditions + 1)
    weight = candidates[bisect_left(candidates, conditions + 1, key=dimension)]

    b = [(weight - w) // mu for w in weights]
    q_bounds, p_bounds = b[:k], b[k:]
    excesses = [b_j - d_j for b_j, d_j in zip(q_bounds, degrees, strict=True)]
    lambda_bound = max(excesses + [b_j - 1 for b_j in p_bounds])
    unknown_bounds = [lambda_bound] * k + p_bounds
    bound = max(unknown_bounds)
    precisions = [bound - excess for excess in excesses]
    delays = [bound - own for own in unknown_bounds]
    return _Problem(weight, bound, precisions, delays, max(q_bounds) + 1 - bound)


def _column_reduced(left: PolyMatrix, diagonal: tuple[Modulus, ...]) -> PolyMatrix:
    """Return [[D], [F]] for the same module, where in each column j only the diagonal entry has the degree d_j.

    A diagonal block has that property, being in Popov form, and the entries above it are zero. Those below it are
    replaced by their remainders, by subtracting multiples of the block's rows. These rows are zero to the right of
    the block, so I is kept and only columns further left change. Hence one pass from right to left is enough.
    """
    finished, end = [], left.columns
    for block in reversed(diagonal):
        start = end - block.basis.rows
        quotient, rest = block.divide(left[end:, start:end].trimmed())
        zeros = left[:start, start:end].truncated(0)
        finished.append(PolyMatrix.stack([zeros, block.basis, rest]))
        if start:
            below = left[end:, :start] - quotient @ left[start:end, :start]
            left, end = PolyMatrix.stack([left[:end, :start], below]), start
    return PolyMatrix.block([finished[::-1]])


def _lightest_of(rows: PolyMatrix, shift: Shift) -> tuple[PolyMatrix, list[int]]:
    reduced = weak_popov(rows, shift, 1)
    return reduced.basis, reduced.weights
