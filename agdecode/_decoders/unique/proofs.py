"""The three ways in which a lightest interpolant Q of degree 1 proves a list.

- Q is *light*. It certifies the radius, by Theorem II.5 with s = 1, so no codeword but its root is that near.
- Q is *heavy*. A codeword within the radius would give a lighter interpolant Λ·(z − f), so there is none.
- A codeword is *near*: so near to the word that the distance bound leaves no room for another within the radius.

Up to half the distance in genus 0, one of the first two always holds. Erasures do not puncture the code here. Q_1
vanishes at them, so they count as right for the first proof, and as errors for the second.
"""

from sys import maxsize
from typing import Any, NamedTuple, TypeVar

import numpy as np

from agdecode._algebra import Array
from agdecode._codes import AGCode
from agdecode._codes.bounds import distance_bound
from agdecode._decoders.setup import RadiusRule, WordRadius
from agdecode._decoders.unique.linear import locator_bound
from agdecode._paper.radius import heaviest_for
from agdecode._tables import derived
from agdecode._words import count_in_rows

Count = TypeVar("Count", int, Array)


class Proofs(NamedTuple):
    """The bounds of the three proofs. Each is an array with an entry for each word, or one integer for all."""

    radius: Any
    # Q is light up to the first weight, and heavy above the second.
    light: Any
    heavy: Any
    # A codeword is near up to this distance. If that is negative, the word is left to the later rungs.
    near: Any
    # Above this weight Q is heavy; or else it is not light, and no codeword is near, as that would give a lighter one.
    worth_solving: Any

    @staticmethod
    def of(rule: RadiusRule, erased: Array | None) -> "Proofs":
        """Return the bounds for words with these masks, as rows."""
        code = rule.setup.code.supercode
        infinity = code.evaluation.infinity
        if erased is None:
            return _bounds(code, rule.of(0, infinity is not None), 0, infinity is not None)
        # Words with as many erasures, and with a symbol at P∞ or without one, share a row of this table.
        keys = 2 * count_in_rows(erased) + (0 if infinity is None else ~erased[:, infinity])
        present = list(set(keys.tolist()))
        rows = [_bounds(code, rule.of(key // 2, key % 2 == 1), key // 2, key % 2 == 1) for key in present]
        if len(rows) == 1:
            return rows[0]
        table = np.empty((max(present) + 1, len(Proofs._fields)), int)
        table[present] = rows
        return Proofs(*table.take(keys, axis=0).T)

    def hold(self, delta: Array, distances: Array) -> Array:
        """Return a mask of the words whose lists are proved by δ_G(Q) and the distance of the codeword found."""
        is_near: Array = distances <= self.near
        if np.count_nonzero(is_near) == len(is_near):
            return is_near
        return np.asarray(is_near | (delta <= self.light) | (delta > self.heavy))


def uniqueness_radius(code: AGCode, erasures: Count, distance: Count) -> Count:
    """Return the radius within which a codeword at this distance from a word shows that there is no other.

    On the known positions, any other codeword is at least d − erasures from it, for the distance bound d. So if this
    one lies at the distance e from the word, the others lie at d − erasures − e or more.
    """
    radius: Count = distance_bound(code) - erasures - 1 - distance
    return radius


_NO_PROOF = Proofs(0, -maxsize, maxsize, -1, -maxsize)


@derived
def _bounds(code: AGCode, radius: WordRadius, erasures: int, has_infinity: bool) -> Proofs:
    assert radius != "max"
    # The rule is symmetric in the radius and the distance.
    near = uniqueness_radius(code, erasures, radius)
    if radius < 0 or near < 0:
        return _NO_PROOF
    # Q_1 vanishes at the erased places other than P∞, so Q(f) does too, as if their symbols were right.
    light = heaviest_for(len(code.places) + has_infinity, 1, radius)
    # With a symbol at P∞, Q_0 counts as heavier by 1, and still Λ·(z − f) weighs no more. If f is right there, Λ·f
    # weighs less than Λ. If it is wrong or erased there, Λ needs one zero fewer.
    heavy = locator_bound(code, radius + erasures)
    return Proofs(radius, light, heavy, near, min(heavy, max(light, locator_bound(code, near + erasures))))
