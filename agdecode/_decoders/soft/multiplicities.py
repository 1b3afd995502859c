"""From soft input to multiplicities. Their *cost* is the number of conditions that they put on Q: Σ m(m + 1)/2.

They also say how large a problem one word poses: the degree of Q in z, and the series that its roots need.
"""

from bisect import bisect_left
from math import isqrt

import numpy as np

from agdecode._algebra import Array
from agdecode._decoders.setup import Setup
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.radius import conditions_at_place, word_bytes
from agdecode._paper.tables import paper_tables
from agdecode._words import SymbolWeights

# ``assign_multiplicities`` holds a few arrays of 8 bytes for each step, and a step costs at least 1.
_BYTES_PER_COST = 64
# How fast the search for a scale grows. A smaller factor leaves fewer steps to sort, and takes more rounds.
_GROWTH = 1.5
# Sizes are rounded up to this many leading bits, so that few tables serve all words, and none is a quarter too large.
_LEADING_BITS = 3


def multiplicities_of(setup: Setup, soft: SymbolWeights, cost: int | None) -> SymbolWeights:
    if soft.kind == "multiplicities":
        return soft
    if soft.kind == "symbols":
        return SymbolWeights("multiplicities", soft.symbols, soft.values * setup.parameters.s)
    cost = hard_cost(setup) if cost is None else cost
    setup.limits.check("memory", _BYTES_PER_COST * cost, f"the cost {cost} needs about {{}}")
    return SymbolWeights("multiplicities", soft.symbols, assign_multiplicities(soft.values, cost))


def hard_cost(setup: Setup) -> int:
    """Return the cost of a hard word, which has the multiplicity s on one symbol at each position, s′ on the rest."""
    s, _, _, s_others = setup.parameters
    return setup.code.n * conditions_at_place(setup.code, s, s_others)


def assign_multiplicities(probabilities: Array, cost: int) -> Array:
    """Kötter and Vardy's rule: raise by one the m with the largest p/(m + 1), for as long as the cost allows.

    The step to m has the merit p/m and costs m. The steps are taken by falling merit, so they can be sorted at once.
    Those of merit at least 1/scale lead to m = ⌊scale·p⌋. A scale at which they cost too much therefore covers all
    that are taken.
    """
    p, scale = probabilities.ravel(), 1.0
    reached = p.astype(int)
    while p.any() and (reached * (reached + 1) // 2).sum() <= cost:
        scale *= _GROWTH
        reached = (scale * p).astype(int)
    # For each of those steps, the entry that it raises and the m that it leads to.
    entries = np.repeat(np.arange(len(p)), reached)
    m = np.arange(len(entries)) - np.repeat(reached.cumsum() - reached, reached) + 1
    by_merit = np.argsort(-p[entries] / m, kind="stable")
    taken = by_merit[m[by_merit].cumsum() <= cost]
    return np.bincount(entries[taken], minlength=len(p)).reshape(probabilities.shape)


def cost_warning(setup: Setup, cost: int | None) -> str:
    """Return a warning if the spec's l is too small for this cost, and otherwise "".

    Up to the weight l·deg G, Q has about deg G·l(l + 1)/2 unknowns, and a cost can use every l for which it exceeds
    those. With a smaller l, δ_G(Q) grows like the cost, and a score only like its square root.
    """
    degree, l = setup.code.supercode.G.degree, setup.parameters.l
    if cost is None or cost <= hard_cost(setup) or not degree:
        return ""
    usable = (isqrt(8 * cost // degree + 1) - 1) // 2
    if usable <= l:
        return ""
    return f"the cost {cost} can use l = {usable}; with the spec's l = {l}, a lower one may do better"


def degree_in_z(setup: Setup, multiplicities: Array) -> int:
    """Return the largest degree in z, up to the spec's l, that the lightest Q can have. Refuse too large a problem."""
    code, most = setup.code.supercode, setup.parameters.l
    l = most
    if code.G.degree:
        # Q_t is zero once t·deg G passes δ_G(Q).
        l = max(1, min(most, _heaviest(setup, multiplicities) // code.G.degree))
    # A row of the basis is as heavy as that of a hard word with an s of this size.
    factors = min(l, int(multiplicities.sum(axis=1).max()))
    size = word_bytes(code, int(multiplicities.max()) + factors, l)
    setup.limits.check("memory", size, "these multiplicities need about {}")
    return l


def expansions_for(setup: Setup, l: int, delta: int) -> Expansions:
    """Return series that are enough for the roots of a Q of this degree and this δ_G(Q)."""
    if setup.has_pair and not setup.parameters.s_others:
        hard = paper_tables(setup.code.supercode, setup.parameters)
        if l <= hard.l and delta < hard.expansions.precision:
            return hard.expansions
    return expansions(setup.code.supercode, min(_rounded_up(l), setup.parameters.l), _rounded_up(delta + 1))


def _heaviest(setup: Setup, multiplicities: Array) -> int:
    """Return a weight that the lightest Q does not pass: the least at which it has more unknowns than conditions."""
    code = setup.code.supercode
    degree, genus = code.G.degree, code.ring.genus
    conditions = int((multiplicities * (multiplicities + 1.0)).sum()) // 2
    infinity = code.evaluation.infinity
    given_up = 0 if infinity is None else int(multiplicities[infinity].max())

    def unknowns(delta: int) -> int:
        """By Riemann's inequality Q_0 has at least ``first``, and each further Q_t at most deg G fewer than that."""
        first = delta + 1 - genus - given_up
        blocks = max(0, min(setup.parameters.l + 1, -(-first // degree)))
        return blocks * first - degree * blocks * (blocks - 1) // 2

    # A Q without z needs only the largest multiplicity at each place as a zero, and Riemann's inequality gives one.
    without_z = int(multiplicities.max(axis=1).sum()) + genus
    return bisect_left(range(without_z), conditions + 1, key=unknowns)


def _rounded_up(size: int) -> int:
    step = 1 << max(0, size.bit_length() - _LEADING_BITS)
    return -(-size // step) * step
