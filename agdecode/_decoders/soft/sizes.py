"""How large a problem one word's multiplicities pose: the degree of Q in z, and the series that its roots need."""

from __future__ import annotations

from bisect import bisect_left

from agdecode._algebra.field import Array
from agdecode._decoders.setup import Setup
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.radius import word_bytes
from agdecode._paper.tables import paper_tables

# Sizes are rounded up to this many leading bits, so that few tables serve all words, and none is a quarter too large.
_LEADING_BITS = 3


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
