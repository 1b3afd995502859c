"""The integral closure of a step's ring: its functions with no pole where u is finite, or with none where it is not.

A lattice of functions that holds the ring is given here by *conditions*: the rows c for which f·cᵀ is a polynomial for
all its f. More conditions make a smaller lattice, and the ring itself has every row as a condition. A function with no
pole has a trace with none, so the columns of the trace form are conditions of the closure.

In a small characteristic p the closure is reached from that side, by the q-th power algorithm of Leonard and Pellikaan.
Keep only those f whose p-th power meets the conditions too, until none is lost. A pole would grow without bound under
repeated powers, so what is left has none. Each round divides the deepest pole by p, so there are few rounds however bad
the singularities, and no prime needs to be known.

A round is linear algebra. If Φ holds the p-th powers of the basis, then f^p = f^[p]·Φ, where [p] raises each entry to
the p-th power. Write c·Φᵀ = Σ_(r < p) u^r·c_r^[p]. Then f^p·cᵀ = Σ_r u^r·(f·c_rᵀ)^p, and since the u^r are a basis over
the p-th powers, that is a polynomial just if each f·c_rᵀ is. So the c_r are the new conditions.

The cost of that grows with p. Past a cut-off the ring is enlarged from within instead, by Zassenhaus's Round 2.
"""

from collections.abc import Callable, Iterable

import numpy as np

from agdecode._algebra import PolyMatrix, content, entry_quotients
from agdecode._algebra.factoring import factor
from agdecode._algebra.popov import Reduced, Shift, exact_quotient, popov, weak_popov
from agdecode._algebra.relations import determinant
from agdecode._curves.equation_order import EquationOrder, at_infinity, table_at_infinity
from agdecode._rings import Ring, changed_basis
from agdecode._rings.primes import primes_over
from agdecode._rings.valuations import Valuation

# Up to this characteristic the closure is found by the q-th power algorithm, and past it by Round 2.
POWERS_CUTOFF = 64

# A callback that is called once in each round, to report progress.
Tick = Callable[[], None]


def is_separable(order: EquationOrder) -> bool:
    return _span(order.trace_form).basis.rows == order.d


def conditions(order: EquationOrder, tick: Tick) -> tuple[PolyMatrix, PolyMatrix, int]:
    """Return the conditions for finite u; those at infinity (in v = 1/u, weak Popov); and a k with v^k·I in these."""
    p, excesses = order.field.p, order.excesses
    finite = _span(order.trace_form.T)
    # Writing the form backwards multiplies its determinant by this power of v.
    index = sum(excesses) - sum(order.trace_excesses) - sum(finite.degrees)
    infinite, k = _at_zero(at_infinity(order.trace_form, excesses, order.trace_excesses).T, index)
    if p <= POWERS_CUTOFF:
        powers = order.frobenius()
        backwards = at_infinity(powers, [p * s for s in excesses], excesses)
        return _by_powers(finite, powers, None, tick), _by_powers(infinite, backwards, k, tick), k
    # The discriminant is the square of the index, times that of the closure.
    discriminant, table = determinant(finite.basis), order.table()
    squares = [h for h, _ in factor(content(discriminant, discriminant.derivative()))]
    v = [PolyMatrix.polynomial(order.field, [0, 1])] if index > 1 else []
    at_zero = _by_round_2(table_at_infinity(table, excesses), v, tick)
    return _by_round_2(table, squares, tick), _span(at_zero).basis, k


def _span(*blocks: PolyMatrix) -> Reduced:
    return weak_popov(PolyMatrix.stack(blocks), Shift.uniform(blocks[0].columns))


def _at_zero(rows: PolyMatrix, index: int) -> tuple[Reduced, int]:
    """Keep the conditions at v = 0, and add all conditions elsewhere. ``index`` is their determinant's valuation."""
    k = -(-index // rows.columns)
    while True:
        span = _span(PolyMatrix.identity(rows.field, rows.columns).shifted(k), rows.truncated(k))
        if sum(span.degrees) == index:
            return span, k
        k += k // 2 + 1


def _by_powers(known: Reduced, powers: PolyMatrix, k: int | None, tick: Tick) -> PolyMatrix:
    """Add conditions by the q-th power algorithm. If v^k·I is among them, no term from v^k on matters."""
    field, p, d = powers.field, powers.field.p, powers.rows
    precision = None if k is None else p * k
    transposed = powers.T if precision is None else powers.truncated(precision).T
    while any(known.degrees):
        tick()
        product = known.basis.matmul(transposed, precision)
        parts = product.padded(-(-product.length // p) * p).reshape(d, d, -1, p).transpose(3, 0, 1, 2)
        roots = field.power(np.ascontiguousarray(parts), field.order // p)
        more = _span(known.basis, PolyMatrix(field, roots.reshape(p * d, d, -1)))
        if sum(more.degrees) == sum(known.degrees):
            break
        known = more
    return known.basis


def _by_round_2(table: PolyMatrix, irreducibles: Iterable[PolyMatrix], tick: Tick) -> PolyMatrix:
    """Find the conditions by Round 2: where a ring is not maximal at a prime, the prime's inverse is a larger ring."""
    ring = Ring(table, (0,) * table.rows)
    # The first basis in terms of the latest, whose columns are the conditions.
    first = ring.basis
    for h in irreducibles:
        while singular := next((v for v in map(Valuation, primes_over(ring, h)) if not v.is_regular), None):
            tick()
            # So light a first column keeps 1 as the first basis element.
            shift = Shift((-h.length,) + (0,) * (ring.mu - 1))
            new = popov(singular.inverse.basis, shift)
            old = exact_quotient(ring.basis * h, new, shift)
            table = entry_quotients(changed_basis(ring.table, new, old, PolyMatrix.matmul), h * h)
            ring, first = Ring(table, ring.weights), first @ old
    return first.T
