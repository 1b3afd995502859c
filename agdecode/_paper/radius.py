"""The radius that a pair (s, l) guarantees, its cost, and the cheapest pair for a radius.

A Q with δ_G(Q) < s(n − τ) has every f within τ errors as a root (Theorem II.5). To vanish with the multiplicity s at
n points is n·s(s + 1)/2 linear conditions on Q. So such a Q exists for every word once it has more unknowns than that,
and its unknowns are the dimensions of the L((s(n − τ) − 1)·P∞ − tG), for t ≤ l. Those are counted exactly, so the
guarantee is never below the usual one from Riemann's inequality.

On a subcode over GF(r), Q may also vanish with a multiplicity s′ < s at each of the r − 1 symbols that were not
received (Augot, Barbier and Couvreur). That is n(r − 1)·s′(s′ + 1)/2 more conditions. But the symbol of a codeword is
one of those wherever it is wrong, so Q(f) has s(n − τ) + s′·τ zeros, and Q may be that much heavier. A pair on such a
code stands for its best s′, which is called ``s_others`` here. At P∞ only the received symbol can have a multiplicity.
"""

from bisect import bisect_left, bisect_right
from itertools import count
from typing import NamedTuple

from agdecode._codes import BlockCode, minus_tG
from agdecode._codes.bounds import johnson_radius, unique_radius
from agdecode._errors import UserError
from agdecode._limits import Limits
from agdecode._tables import Conversion, derived

# No search for a pair goes past this l. At s = 1, its basis alone would take over 4 GiB for each of its degrees.
_LARGEST_L = 2**16 - 1
# A word's peak is about this many copies of its basis, and this many elements of tables for each value of x.
_COPIES_OF_BASIS = 3
_ELEMENTS_PER_POINT = 1024

_PAIR: Conversion[BlockCode, tuple[int, int]] = Conversion(
    lambda pair: {"s": pair[0], "l": pair[1]}, lambda arrays, _: (int(arrays["s"]), int(arrays["l"]))
)
# The stored form of a guarantee: the radius, and s′.
_GUARANTEE: Conversion[BlockCode, tuple[int, int]] = Conversion(
    lambda both: {"value": both[0]} | ({"others": both[1]} if both[1] else {}),
    lambda arrays, _: (int(arrays["value"]), int(arrays.get("others", 0))),
)


class Parameters(NamedTuple):
    s: int
    l: int
    radius: int
    s_others: int = 0


def certified_radius(n: int, s: int, delta: int) -> int:
    """Return the largest τ with δ_G(Q) < s(n − τ). By Theorem II.5, every f within τ errors is a root of Q."""
    return n - 1 - delta // s


def heaviest_for(n: int, s: int, radius: int) -> int:
    """Return the largest δ_G(Q) that certifies this radius."""
    return s * (n - radius) - 1


def least_score(n: int, has_infinity: bool, s: int, s_others: int, radius: int) -> int:
    """Return the fewest zeros of Q(f) for a codeword within the radius. A Q that weighs less certifies the radius."""
    return s * (n - radius) + s_others * max(0, radius - has_infinity)


def useful_l(code: BlockCode, s: int, l: int, radius: int, s_others: int = 0) -> int:
    """Return the largest degree in z, up to l, of a Q that certifies the radius; at least s, for Algorithm 2.

    Q_t lies in L(δ_G(Q)·P∞ − tG), which is zero once t·deg G passes δ_G(Q).
    """
    degree = code.supercode.G.degree
    if degree == 0:
        return l
    return max(s, min(l, (least_score(code.n, False, s, s_others, radius) - 1) // degree))


def word_bytes(code: BlockCode, s: int, l: int, s_others: int = 0) -> int:
    """Estimate the bytes of memory that decoding one word takes, with the tables that it builds."""
    tables = _ELEMENTS_PER_POINT * code.n // code.supercode.ring.mu
    return basis_bytes(code, s, l, s_others) + tables * code.supercode.field.dtype.itemsize


def basis_bytes(code: BlockCode, s: int, l: int, s_others: int = 0) -> int:
    """Estimate the bytes that one word's own matrices take.

    The basis has (μ(l + 1))² entries. Its rows weigh up to about s(n + 2g) (Lemma III.6), and in the reduction each is
    laid out with its blocks deg G apart.
    """
    supercode = code.supercode
    mu = supercode.ring.mu
    length = (_at_one_place(code, s, s_others) * (code.n + 2 * supercode.ring.genus) + l * supercode.G.degree) // mu + 1
    return _COPIES_OF_BASIS * (mu * (l + 1)) ** 2 * length * supercode.field.dtype.itemsize


def word_cost(code: BlockCode, s: int, l: int, s_others: int = 0) -> int:
    """Return the paper's bound s²·l^(ω−1)·μ^(ω−1)·(n + g) at ω = 3, for matrices of l + 1 blocks."""
    ring = code.supercode.ring
    return (_at_one_place(code, s, s_others) * (l + 1) * ring.mu) ** 2 * (code.n + ring.genus)


def conditions_at_place(code: BlockCode, s: int, s_others: int) -> int:
    """Count the conditions on Q at one place, for the multiplicity s on one symbol and s′ on the others."""
    return (s * (s + 1) + (code.field.order - 1) * s_others * (s_others + 1)) // 2


def _at_one_place(code: BlockCode, s: int, s_others: int) -> int:
    """Return the sum of the multiplicities at one place. The basis is as large as the paper's for such an s."""
    return s + (code.field.order - 1) * s_others


class Radii(NamedTuple):
    """Finds guaranteed radii on n positions, by counting unknowns and conditions. Of the positions, only P∞ matters."""

    code: BlockCode
    n: int
    has_infinity: bool

    @staticmethod
    def of(code: BlockCode) -> "Radii":
        return Radii(code, code.n, code.supercode.evaluation.infinity is not None)

    def least_l(self, s: int, radius: int, most: int, s_others: int = 0) -> int | None:
        """Return the least l, from s to ``most``, for which (s, l) guarantees the radius."""
        # The conditions at P∞ are not counted, but taken from the unknowns: Q_t gives up s − t of its poles.
        conditions = (self.n - self.has_infinity) * conditions_at_place(self.code, s, s_others)
        unknowns, heaviest = 0, least_score(self.n, self.has_infinity, s, s_others, radius) - 1
        for t in range(useful_l(self.code, s, most, radius, s_others) + 1):
            given_up = max(0, s - t) if self.has_infinity else 0
            unknowns += self._dimension(heaviest - given_up, t)
            if unknowns > conditions:
                return max(s, t)
        return None

    def guaranteed(self, s: int, l: int, s_others: int = 0) -> int:
        """Return the largest radius that (s, l) guarantees, or −1."""
        return bisect_left(range(self.n), True, key=lambda radius: self.least_l(s, radius, l, s_others) is None) - 1

    def best(self, s: int, l: int) -> Parameters:
        """Return the pair with the least s′ that gives it its largest guarantee."""
        best = Parameters(s, l, self.guaranteed(s, l))
        for s_others in range(1, s if self.code.is_subcode else 1):
            if best.radius + 1 < self.n and self.least_l(s, best.radius + 1, l, s_others) is not None:
                best = Parameters(s, l, self.guaranteed(s, l, s_others), s_others)
        return best

    def cheapest(self, radius: int, limits: Limits) -> tuple[int, int] | None:
        """Find the pair within the memory limit that guarantees the radius at the least cost s²l², and so s·l."""
        best = None
        if radius > johnson_radius(self.code, self.n):
            return None
        for s in count(1):
            if self._most_l(s, 0, best, limits) < s:
                break
            for s_others in self._promising_s_others(s, radius):
                most = self._most_l(s, s_others, best, limits)
                l = self.least_l(s, radius, most, s_others) if most >= s else None
                if l is not None:
                    best = s, l
        return best

    def _most_l(self, s: int, s_others: int, rival: tuple[int, int] | None, limits: Limits) -> int:
        """Return the largest l that fits the memory, and is cheaper than the rival."""
        most = _LARGEST_L if rival is None else min(_LARGEST_L, (rival[0] * rival[1] - 1) // s)
        return bisect_right(range(most + 1), limits.memory, key=lambda l: word_bytes(self.code, s, l, s_others)) - 1

    def _promising_s_others(self, s: int, radius: int) -> list[int]:
        """Return the s′ worth trying: 0, and those near the one that gives the most zeros for its conditions.

        That one makes the multiplicities proportional to the odds of the symbols: n − τ against τ/(r − 1).
        """
        if not self.code.is_subcode:
            return [0]
        ideal = min(s - 1, s * radius // ((self.code.field.order - 1) * (self.n - radius)))
        return [0, *range(max(1, ideal - 1), min(s, ideal + 2))]

    def _dimension(self, poles: int, t: int) -> int:
        """Return dim L(poles·P∞ − tG). By Riemann–Roch, only degrees from 0 to 2g − 2 need the divisor."""
        supercode = self.code.supercode
        degree, genus = poles - t * supercode.G.degree, supercode.ring.genus
        if degree < 0:
            return 0
        if degree > 2 * genus - 2:
            return degree + 1 - genus
        return minus_tG(supercode, t).dimension(poles)


@derived
def punctured_guarantee(code: BlockCode, parameters: Parameters, n: int, has_infinity: bool) -> int:
    """Return the radius that a pair guarantees on n of the positions, or −1."""
    return Radii(code, n, has_infinity).guaranteed(parameters.s, parameters.l, parameters.s_others)


def parameters_of(code: BlockCode, s: int, l: int, limits: Limits) -> Parameters:
    """Return a pair with its guarantee, which is stored as a table. Refuse a pair that guarantees nothing."""
    guarantee = code.tables.get(f"guarantee/{s},{l}", 1, _GUARANTEE, code, lambda: _guarantee(code, s, l, limits))
    return Parameters(s, l, *guarantee)


def cheapest_pair(code: BlockCode, radius: int, limits: Limits) -> tuple[int, int] | None:
    """Find and store the cheapest pair for a radius. A failure depends on the limits, and is not stored."""
    name = f"pair/{radius}"
    pair = code.tables.stored(name, 1, _PAIR, code)
    if pair is None:
        pair = Radii.of(code).cheapest(radius, limits)
        if pair is not None:
            code.tables.keep(name, 1, _PAIR, pair)
    return pair


def advice(code: BlockCode, radius: int, limits: Limits) -> str:
    pair = Radii.of(code).cheapest(radius, limits)
    if pair is not None:
        return f"the cheapest pair that guarantees {radius} is s = {pair[0]}, l = {pair[1]}"
    if radius > johnson_radius(code, code.n):
        return f"no pair guarantees {radius}"
    return f"no pair within the memory limit guarantees {radius}"


def _guarantee(code: BlockCode, s: int, l: int, limits: Limits) -> tuple[int, int]:
    finding, useful = f"s = {s} and l = {l} need about {{}}", useful_l(code, s, l, 0)
    limits.check("memory", word_bytes(code, s, useful), finding, "l")
    _, _, radius, s_others = Radii.of(code).best(s, l)
    limits.check("memory", word_bytes(code, s, useful, s_others), finding, "l")
    if radius < 0:
        raise UserError(
            f"s = {s} and l = {l} guarantee no radius on this code, not even 0; {advice(code, 0, limits)}; "
            f"leave out s and l to decode to half the distance, which is {unique_radius(code)}",
            "s",
        )
    return radius, s_others
