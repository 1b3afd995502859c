"""The decoder of Section V-A."""

from collections.abc import Callable

from agdecode._algebra import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes import Functions, Words
from agdecode._paper.basis import Maps, interpolant_basis
from agdecode._paper.interpolate import interpolate
from agdecode._paper.radius import certified_radius
from agdecode._paper.reduce import reduce
from agdecode._paper.roots import roots
from agdecode._paper.tables import PaperTables

# A way to get the matrices D_t, E_t and R_t for words and their R.
Products = Callable[[PaperTables, Words, PolyMatrix], Maps]


def list_decode(
    tables: PaperTables, words: Words, radius: int | None, products: Products, clock: Clock
) -> tuple[Functions, list[int]]:
    """Return functions of L(G), and for each word a τ such that they include every f within τ errors of it.

    τ reaches the radius if any Q makes it do so. Without a radius, it is as large as any Q makes it.
    """
    R = interpolate(words)  # Lemma II.1
    clock.lap("interpolate")
    maps = products(tables, words, R)  # Algorithm 2, up to the R_t
    basis = interpolant_basis(maps)  # Algorithm 2, from D on
    clock.lap("basis")
    Q, deltas = reduce(tables, words, basis, maps.D_t, radius)  # Theorem III.15
    clock.lap("reduce")
    functions = words.restored(roots(tables.expansions, Q, max(deltas)))  # Section V-B
    return functions, [certified_radius(words.n, tables.s, delta) for delta in deltas]  # Theorem II.5
