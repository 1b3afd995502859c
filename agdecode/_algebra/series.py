"""Power series in t, held as polynomials: inverses, linear systems and substitution."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra.linear import left_inverse
from agdecode._algebra.polymatrix import PolyMatrix

# Up to this precision, a linear system is solved with the inverse of its matrix.
INVERSE_CUTOFF = 32
# A substitution keeps this many powers of its series, and takes longer polynomials block by block.
BLOCK_SIZE = 384


def series_inverse(matrix: PolyMatrix, precision: int) -> PolyMatrix:
    """Return the inverse mod t^precision of a matrix whose constant term is invertible, by Newton's iteration."""
    inverse, known = PolyMatrix.constant(matrix.field, left_inverse(matrix.field, matrix.layer(0))), 1
    while known < precision:
        goal = min(2 * known, precision)
        excess = matrix.matmul(inverse, goal).shifted(-known)
        inverse, known = inverse - inverse.matmul(excess, goal - known).shifted(known), goal
    return inverse


def series_solve(right_side: PolyMatrix, matrix: PolyMatrix, precision: int) -> PolyMatrix:
    """Solve v·matrix = right_side mod t^precision. A sparse matrix is cheap, as it is never inverted in full."""
    inverse = series_inverse(matrix, min(precision, INVERSE_CUTOFF))

    def solve(wanted: PolyMatrix, matrix: PolyMatrix, precision: int) -> PolyMatrix:
        if precision <= INVERSE_CUTOFF:
            return wanted.matmul(inverse, precision)
        half = (precision + 1) // 2
        shorter = matrix.truncated(half)
        low = solve(wanted.truncated(half), shorter, half)
        rest = (wanted - low.matmul(matrix, precision)).shifted(-half)
        return low + solve(rest, shorter, precision - half).shifted(half)

    return solve(right_side.truncated(precision), matrix, precision)


@dataclass(frozen=True, eq=False)
class Substitution:
    """The map p(x) ↦ p(series) mod t^precision, quickest on polynomials of at most ``length`` coefficients."""

    series: PolyMatrix
    precision: int
    length: int

    def __call__(self, matrix: PolyMatrix) -> PolyMatrix:
        if self._is_identity:
            return matrix.truncated(self.precision)
        field, entries, (powers, giant_steps) = matrix.field, matrix.rows * matrix.columns, self._steps
        if matrix.length <= powers.rows:
            return matrix.image(powers)
        blocks = -(-matrix.length // powers.rows)
        parts = matrix.resized(blocks * powers.rows).reshape(entries, blocks, powers.rows).image(powers)
        # Neighbouring blocks are joined in pairs, level by level.
        for level in range((blocks - 1).bit_length()):
            if level not in giant_steps:
                giant_steps[level] = giant_steps[level - 1].matmul(giant_steps[level - 1], self.precision)
            high = parts[:, 1::2].times(giant_steps[level], self.precision)
            parts = parts[:, ::2] + PolyMatrix.block([[high, PolyMatrix.zero(field, entries, parts.columns % 2)]])
        return parts.reshape(matrix.rows, matrix.columns)

    @cached_property
    def _is_identity(self) -> bool:
        return self.series.as_list() == [0, 1]

    @cached_property
    def _steps(self) -> tuple[PolyMatrix, dict[int, PolyMatrix]]:
        """The column of the first powers of the series, and the next power with its squares so far."""
        count = max(1, min(self.length, BLOCK_SIZE))
        powers, step = PolyMatrix.identity(self.series.field, 1), self.series
        while powers.rows <= count:
            powers = PolyMatrix.stack([powers, powers[: count + 1 - powers.rows].matmul(step, self.precision)])
            step = step.matmul(step, self.precision)
        return powers[:count].trimmed(), {0: powers[count].trimmed()}
