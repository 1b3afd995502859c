"""The key equation: the rung for a word with few errors.

Where the errors are few, the lightest interpolant Q of degree 1 is nearly always Λ·(z − f). Nothing rests on that,
since the proof comes afterwards, in one of three ways:

- Q is light. It certifies the radius, by Theorem II.5 with s = 1, so no codeword but its root is that near.
- Q is heavy. A codeword within the radius would give a lighter interpolant Λ·(z − f), so there is none.
- A codeword is found so near to the word that the distance bound leaves no room for another within the radius.

Up to half the distance in genus 0, one of the first two always holds.

Q and its root are found in one of two ways, by the size of the code. A short one goes through ``syndromes``, a batch at
a time. A long one, or a word with erasures, goes through R and one division, in softly linear time. Erasures do not
puncture the code here: Q_1 vanishes at them, so they count as right for the first proof, and as errors for the second.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.lightest import lightest_row
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift
from agdecode._algebra.remainders import pm_rem
from agdecode._clock import STEPS, Clock
from agdecode._codes.bounds import distance_bound, unique_radius
from agdecode._codes.code import AGCode, BlockCode
from agdecode._codes.divisors import minus_tG
from agdecode._codes.received import Words
from agdecode._codes.word import Word
from agdecode._decoders.linear import linear_root, locator_bound, prepare_linear, vanishing_at_D
from agdecode._decoders.lists import EMPTY
from agdecode._decoders.results import Decoding, candidates_within
from agdecode._decoders.rung import Attempt
from agdecode._decoders.syndromes import UNDETERMINED, syndrome_equation
from agdecode._paper.inclusions import apery_symbols
from agdecode._paper.interpolate import interpolate
from agdecode._paper.radius import heaviest_for
from agdecode._paper.reduce import delta_G_shift
from agdecode._paper.tensors import multiplication_matrix, tensor
from agdecode._tables import Stage, derived

# A shift keeps its tables, and words with as many erasures mostly have the same one.
_shift = lru_cache(maxsize=256)(Shift)


class Proofs(NamedTuple):
    """What proves a list, for one radius and one pattern of erasures."""

    # Q is light up to the first weight, and heavy above the second.
    light: int
    heavy: int
    # A codeword proves the list up to this distance.
    near: int
    # Above this weight Q is heavy; or else it is not light, and no codeword is near, as that would give a lighter one.
    worth_solving: int


class Settled(NamedTuple):
    """A batch after the first rung. The arrays are those of ``Lists``."""

    radii: Array
    distances: Array
    codewords: Array
    stages: dict[str, float]
    # Each row that has no answer yet, and whether its key equation has been solved and has proved nothing.
    handed_on: list[tuple[int, bool]]

    @staticmethod
    def nothing(words: Words) -> Settled:
        blank = np.zeros(len(words), int)
        return Settled(
            blank, blank, words.symbols, dict.fromkeys(STEPS, 0.0), [(row, False) for row in range(len(words))]
        )


@dataclass(frozen=True)
class KeyEquation:
    code: BlockCode

    def prepare(self, stage: Stage) -> None:
        prepare_linear(self.code.supercode, stage)

    def settle(self, words: Words, radius: int) -> Settled | None:
        """All the plain words of a batch at once, if the code is short. They are over the code's own field.

        The proofs are of the list in the supercode. Its codeword is the code's own where the errors lie in that field.
        """
        code, count = self.code, len(words)
        proofs = _proofs(code.supercode, radius, 0, code.supercode.evaluation.infinity is not None)
        equation = syndrome_equation(code) if proofs.near >= 0 and len(words.others) < count else None
        if equation is None:
            return None
        clock, codewords, distances = Clock(code.tables), words.symbols, np.zeros(count, int)
        handed_on = dict.fromkeys(words.others, False)

        # A word with the syndrome 0 is done. So is the row of zeros that stands for each word that is not plain.
        syndromes = equation.syndromes(code, words.symbols)
        (rows,) = np.nonzero(syndromes.any(axis=1))
        clock.lap("interpolate")
        if len(rows):
            syndromes = syndromes.take(rows, axis=0)
            Q_1, delta = equation.lightest(syndromes)
            clock.lap("reduce")
            # A heavy Q proves the empty list. Every other proof needs the errors.
            distances[rows], is_open = EMPTY, delta <= proofs.heavy
            (solved,) = (delta <= proofs.worth_solving).nonzero()
            undetermined: list[int] = []
            if len(solved):
                at = rows.take(solved)
                errors, found = equation.errors(Q_1.take(solved, axis=0), syndromes.take(solved, axis=0))
                errors, is_own = code.extension.lowered(errors)
                codewords, is_found = _corrected(code, words.symbols, at, errors), found >= 0
                is_light = (delta.take(solved) <= proofs.light) & (found != UNDETERMINED)
                is_open[solved] = ~(is_light | (is_found & (found <= proofs.near)))
                distances[at] = np.where(is_own & is_found & (found <= radius), found, EMPTY)
                undetermined = at[found == UNDETERMINED].tolist()
            handed_on |= dict.fromkeys(rows[is_open].tolist(), True)
            handed_on |= dict.fromkeys(undetermined, False)
            clock.lap("roots")
        shares = {step: seconds / count for step, seconds in clock.stages.items()}
        return Settled(np.full(count, radius), distances, codewords, shares, sorted(handed_on.items()))

    def guesses(self, words: Array) -> tuple[Array, Array]:
        """The rows for which it finds a codeword within half the distance, and those. It may miss some."""
        code, radius = self.code, unique_radius(self.code)
        if settled := self.settle(Words(words, {}), radius):
            (rows,) = (settled.distances != EMPTY).nonzero()
            return rows, settled.codewords.take(rows, axis=0)
        found: dict[int, list[int]] = {}
        for row, symbols in enumerate(code.extension.lifted(words)):
            answer = self.decode(Attempt(Word(code.supercode, symbols), radius, Clock(code.tables)))
            if answer and answer.candidates:
                found[row] = answer.candidates[0].codeword
        codewords, is_own = code.extension.lowered(code.supercode.field.array(list(found.values())).reshape(-1, code.n))
        return np.array(list(found), np.intp)[is_own], codewords[is_own]

    def decode(self, attempt: Attempt[Word]) -> Decoding | None:
        word, radius, clock = attempt.word, attempt.radius, attempt.clock
        if radius == "max" or radius < 0:
            return None
        proofs = _proofs(word.code, radius, word.erasures, word.has_infinity)
        if proofs.near < 0:
            return None
        Q_0, Q_1, delta = _lightest_interpolant(word, clock)
        f = linear_root(word.code, Q_0, Q_1) if delta <= proofs.worth_solving else None
        found = [] if f is None else candidates_within(word, word.restored(f), max(radius, proofs.near))
        clock.lap("roots")
        if delta <= proofs.light or delta > proofs.heavy or any((c.distance or 0) <= proofs.near for c in found):
            return Decoding(radius, True, [c for c in found if (c.distance or 0) <= radius], clock.stages, "unique")
        return None


@derived
def _proofs(code: AGCode, radius: int, erasures: int, has_infinity: bool) -> Proofs:
    # Q_1 vanishes at the erased places other than P∞, so Q(f) does too, as if their symbols were right.
    light = heaviest_for(len(code.places) + has_infinity, 1, radius)
    # With a symbol at P∞, Q_0 counts as heavier by 1, and still Λ·(z − f) weighs no more. If f is right there, Λ·f
    # weighs less than Λ. If it is wrong there, Λ needs one zero fewer.
    heavy, near = locator_bound(code, radius + erasures), distance_bound(code) - erasures - 1 - radius
    return Proofs(light, heavy, near, min(heavy, max(light, locator_bound(code, near + erasures))))


def _corrected(code: BlockCode, words: Array, rows: Array, errors: Array) -> Array:
    if len(rows) == len(words):
        return code.field.subtract(words, errors)
    codewords = words.copy()
    codewords[rows] = code.field.subtract(words.take(rows, axis=0), errors)
    return codewords


def _lightest_interpolant(word: Word, clock: Clock) -> tuple[PolyMatrix, PolyMatrix, int]:
    """Q_0, Q_1 and δ_G(Q).

    Erasures are errors whose places are known, so Q_1 is sought among the functions that vanish there. That keeps the
    code's own D_0, and costs in proportion to the erasures, where a punctured D_0 would to all the other positions.
    """
    code, mu = word.code, word.code.ring.mu
    R = interpolate(word)
    clock.lap("interpolate")
    D_0, R_1 = vanishing_at_D(code), multiplication_matrix(R, tensor(code, 1))
    shift = delta_G_shift(code, 1, int(word.has_infinity))
    locators = None
    if word.erased_finite is not None:
        # Q_1 is written in a reduced basis of those functions, so each coordinate weighs as its row of that basis.
        minus_G = minus_tG(code, 1).shift
        locators = apery_symbols(code, 1).vanishing_basis(word.erased_finite, minus_G)
        R_1, shift = locators @ R_1, _shift(shift.weights[:mu] + minus_G.weigh(locators.diagonal_degrees), mu)
    basis = PolyMatrix.stack([D_0.basis, -pm_rem(R_1, D_0)])
    clock.lap("basis")
    Q, delta = lightest_row(basis, (D_0,), shift)
    Q_1 = Q[:, mu:] if locators is None else Q[:, mu:] @ locators
    clock.lap("reduce")
    return Q[:, :mu], Q_1, delta
