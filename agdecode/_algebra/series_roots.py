"""The power series roots of a polynomial Q(z), whose coefficients are a column of series in t."""

from __future__ import annotations

from functools import partial

from agdecode._algebra.factoring import roots
from agdecode._algebra.polymatrix import PolyMatrix

# Up to this precision, in bytes, the search term by term beats dividing in halves.
SEARCH_CUTOFF = 3072


def series_roots(Q: PolyMatrix, precision: int, terms: int) -> list[PolyMatrix]:
    """Return polynomials that include the first ``terms`` of every root.

    The precision must exceed val(Q_d) + d·(terms − 1), for the degree d of Q.
    """
    found = _prefixes(Q, precision, terms)
    if any(prefix.length < terms for prefix in found):
        raise ArithmeticError("Q is not known to the precision that its roots need")
    return found


def _prefixes(Q: PolyMatrix, precision: int, terms: int) -> list[PolyMatrix]:
    """Return the start of every root, up to ``terms`` or to as many as the precision fixes. Its length counts them.

    This is Alekhnovich's division in halves, as Neiger, Rosenkilde and Schost refine it. Unlike Newton's iteration
    it takes multiple roots, which a word with few errors gives. A simple root is whole after little more than
    ``terms`` of precision, and the rest of Q is then never read.
    """
    if precision * Q.field.dtype.itemsize <= SEARCH_CUTOFF or precision == 1:
        return Q.root_prefixes(precision, terms, partial(roots, Q.field))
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
