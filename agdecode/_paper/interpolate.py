"""Step 1: a function R ∈ Я(G) with R(P_j) = r_j."""

from agdecode._algebra import PolyMatrix
from agdecode._codes import AGCode, Words, finite_symbols
from agdecode._codes.conversions import lagrange_from_arrays, lagrange_to_arrays
from agdecode._rings import Lagrange
from agdecode._tables import Conversion, table

_LAGRANGE: Conversion[AGCode, Lagrange] = Conversion(
    lagrange_to_arrays, lambda arrays, code: lagrange_from_arrays(arrays, code.evaluation.finite, code.G.shift)
)


@table("interpolation", 1, _LAGRANGE)
def interpolation(code: AGCode) -> Lagrange:
    """Build the table for interpolation at all the places of D but P∞."""
    return Lagrange.on(code.evaluation.finite, code.G.shift)


def interpolate(words: Words) -> PolyMatrix:
    """Return each word's lightest R, so that δ_G(R) ≤ n + 2g − 1 − deg G (Lemma II.1).

    R also takes whatever stands at the erased positions. That does no harm, since Theorem II.6 holds for any R with
    the right values, and it keeps one table for all words.
    """
    if words.R is None:
        words.R = interpolation(words.code).interpolate(finite_symbols(words.code, words.symbols)).batched(len(words))
    return words.R
