"""The decoder of Section V-A."""

from collections.abc import Callable

from agdecode._algebra import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes import Word
from agdecode._paper.basis import Maps, interpolant_basis
from agdecode._paper.interpolate import interpolate
from agdecode._paper.radius import certified_radius
from agdecode._paper.reduce import reduce
from agdecode._paper.roots import roots
from agdecode._paper.tables import PaperTables

# A way to get the matrices D_t, E_t and R_t for a word and its R.
Products = Callable[[PaperTables, Word, PolyMatrix], Maps]


def list_decode(
    tables: PaperTables, word: Word, radius: int | None, products: Products, clock: Clock
) -> tuple[PolyMatrix, int]:
    """Return functions of L(G), and a τ such that they include every f within τ errors of the word.

    τ reaches the radius if any Q makes it do so. Without a radius, it is as large as any Q makes it.
    """
    R = interpolate(word)  # Lemma II.1
    clock.lap("interpolate")
    maps = products(tables, word, R)  # Algorithm 2, up to the R_t
    basis = interpolant_basis(maps)  # Algorithm 2, from D on
    clock.lap("basis")
    Q, delta = reduce(tables, word, basis, maps.D_t, radius)  # Theorem III.15
    clock.lap("reduce")
    functions = word.restored(roots(tables.expansions, Q, delta))  # Section V-B
    return functions, certified_radius(word.n, tables.s, delta)  # Theorem II.5
