"""Step 3: a light Q in the interpolant module.

The paper takes the lightest row of the shifted Popov form (Section V-A and Theorem III.15). Only that one row is
computed here.
"""

from agdecode._algebra import Modulus, PolyMatrix, Shift
from agdecode._algebra.lightest import lightest_row
from agdecode._codes import AGCode, Words, minus_tG
from agdecode._paper.radius import heaviest_for
from agdecode._paper.tables import PaperTables
from agdecode._tables import derived


def reduce(
    tables: PaperTables, words: Words, basis: PolyMatrix, D_t: tuple[Modulus, ...], radius: int | None
) -> tuple[PolyMatrix, list[int]]:
    """Return each word's lightest Q, or any that is light enough to prove the radius; and its δ_G(Q)."""
    shift = delta_G_shift(words.code, tables.l, tables.s if words.has_infinity else 0)
    enough = -1 if radius is None else heaviest_for(words.n, tables.s, radius)
    return lightest_row(basis, D_t, shift, enough)


@derived
def delta_G_shift(code: AGCode, l: int, at_infinity: int) -> Shift:
    """Return the weights under which a row weighs δ_G(Q), where Q must vanish at (P∞, 0) with this multiplicity m.

    To do so, Q_t needs m − t zeros at P∞ beyond what δ_G(Q) allows it, and so counts as that much heavier. A function f
    that agrees with the word at P∞ has a zero there too, so every term of Q(f) gains m zeros, as at any other place.
    """
    blocks = (minus_tG(code, t).weights for t in range(l + 1))
    return Shift(tuple(w + max(0, at_infinity - t) for t, block in enumerate(blocks) for w in block), code.ring.mu)
