"""Power series in t, held as polynomials: inverses, linear systems, substitution and roots."""

from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra.linear import left_inverse
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.product_costs import slowness

# Up to this precision, a linear system is solved with the inverse of its matrix.
INVERSE_CUTOFF = 32
# A substitution keeps this many powers of its series, and takes longer polynomials block by block.
BLOCK_SIZE = 384
# Up to this precision, over the field's slowness, the search term by term beats dividing in halves.
SEARCH_CUTOFF = 3072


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


def series_roots(Q: PolyMatrix, precision: int, terms: int) -> tuple[PolyMatrix, list[int]]:
    """Return a column of polynomials that include the first ``terms`` of every root of Q(z), a column of series.

    Q may be a batch, so the second result says which of its matrices each polynomial belongs to. The precision must
    exceed val(Q_d) + d·(terms − 1), for the degree d of Q. A higher one finds the same polynomials.
    """
    if _is_short(Q, precision):
        column, owners, lengths = Q.root_prefixes(precision, terms)
    else:
        found = [(owner, prefix) for owner in range(Q.count) for prefix in _prefixes(Q.take(owner), precision, terms)]
        column = PolyMatrix.stack([PolyMatrix.zero(Q.field, 0, 1), *(prefix for _, prefix in found)])
        owners, lengths = [owner for owner, _ in found], [prefix.length for _, prefix in found]
    if min(lengths, default=terms) < terms:
        raise ArithmeticError("Q is not known to the precision that its roots need")
    return column, owners


def _is_short(Q: PolyMatrix, precision: int) -> bool:
    return precision * slowness(Q.field.kernels) <= SEARCH_CUTOFF or precision == 1


def _prefixes(Q: PolyMatrix, precision: int, terms: int) -> list[PolyMatrix]:
    """Return the start of every root, up to ``terms`` or to as many as the precision fixes. Its length counts them.

    This is Alekhnovich's division in halves, as Neiger, Rosenkilde and Schost refine it. Unlike Newton's iteration
    it takes multiple roots, which a word with few errors gives. A simple root is whole after little more than
    ``terms`` of precision, and the rest of Q is then never read.
    """
    if _is_short(Q, precision):
        column, _, lengths = Q.root_prefixes(precision, terms)
        return [column[row].truncated(length) for row, length in enumerate(lengths)]
    half, found = precision // 2, []
    for prefix in _prefixes(Q.truncated(half), half, terms):
        if prefix.length < terms and (valuation := (rest := _recentred(Q, prefix, precision)).valuation) is not None:
            tails = _prefixes(rest.shifted(-valuation), precision - valuation, terms - prefix.length)
            found += [prefix + tail.shifted(prefix.length) for tail in tails]
        else:
            found.append(prefix)
    return found


def _recentred(Q: PolyMatrix, f: PolyMatrix, precision: int) -> PolyMatrix:
    """Return Q(f + t^d·z) mod t^precision, where d is the length of f, by Horner's rule."""
    field, d = Q.field, f.length
    most = (precision - 1) // d + 1 if d else Q.rows
    result = Q[Q.rows - 1]
    for j in reversed(range(Q.rows - 1)):
        carried = PolyMatrix.stack([Q[j], result[: most - 1].truncated(max(0, precision - d)).shifted(d)])
        times_f = result.matmul(f, precision)
        result = carried + PolyMatrix.stack([times_f, PolyMatrix.zero(field, carried.rows - times_f.rows, 1)])
    return result.truncated(precision)
