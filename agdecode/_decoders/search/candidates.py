"""The codewords that have been found for some words, and the proof that the best one is the likeliest of all.

A proof is a lower bound on the loss of every other codeword that has not been tried. The best one is then the
likeliest if its loss is below both that bound and the loss of the second best. A tie proves nothing.

Short of a proof, a codeword may stand out from those that a search finds in any noise.
"""

from functools import cached_property
from math import inf, log

import numpy as np

from agdecode._algebra import Array
from agdecode._codes import BlockCode
from agdecode._codes.bounds import distance_bound
from agdecode._words import Batch, BitLlrs

# A sum of N reliabilities is rounded by less than N·2^−53 of itself, which this covers for any word in memory.
MARGIN = 1 + 2**-20
# A word with a finite value past this is scaled down by that, so that no sum overflows.
_HUGE, _SHRINKING = 2.0**960, 2.0**-64
# A codeword stands out if noise has one as good with no more than this probability,
CHANCE = 1e-4
# and if it is this many times as likely as the next that was found.
ODDS = 100
# θ·loss is sought from this up to N, which it cannot pass, by halving the range of its logarithm so many times.
_LOWEST, _HALVINGS = 0.25, 5
# Beyond this, e^x overflows.
_LARGEST = 700


class BestCandidates:
    """The codewords found so far for a batch of LLRs. Each array has a row for each word."""

    def __init__(self, code: BlockCode, batch: Batch) -> None:
        assert isinstance(batch.reliabilities, BitLlrs)
        self.code, self.batch, self.decisions = code, batch, batch.rows
        self.basis, self.llrs = batch.reliabilities.basis, batch.reliabilities.values[:, 0]
        self.reliabilities = self._given = np.abs(self.llrs)
        # The factor of each word that has been scaled, and those that were rounded by it, of which nothing is proved.
        self._scales, self._rounded = dict[int, float](), set[int]()
        if self._given.max(initial=0) > _HUGE:
            self._shrink()
        # The loss of each codeword, by its bytes. One that contradicts a certain bit is left out.
        self.losses: list[dict[bytes, float]] = [{} for _ in range(len(self.llrs))]
        # The bound on those that have not been tried.
        self.floors = [0.0] * len(self.llrs)

    def __len__(self) -> int:
        return len(self.llrs)

    def _shrink(self) -> None:
        scales = np.where(((self._given > _HUGE) & (self._given < inf)).any(axis=1, keepdims=True), _SHRINKING, 1)
        self.llrs, self.reliabilities = self.llrs * scales, self._given * scales
        self._scales = dict(enumerate(scales.ravel().tolist()))
        self._rounded = set(np.flatnonzero((self.reliabilities / scales != self._given).any(axis=1)).tolist())

    def add(self, rows: Array, codewords: Array) -> None:
        """Keep a codeword for each of these words, which may repeat."""
        new = {(row, codewords[i].tobytes()): i for i, row in enumerate(rows.tolist())}
        if len(new) < len(rows):
            kept = list(new.values())
            rows, codewords = rows.take(kept), codewords.take(kept, axis=0)
        differs = self.basis.bits(self.code.field.add(codewords, self.decisions.take(rows, axis=0)))
        # From the first bit to the last, as the kernel adds them, so that a codeword has one loss however it is found.
        losses = np.where(differs, self.reliabilities.take(rows, axis=0), 0).cumsum(axis=1)[:, -1]
        for (row, key), loss in zip(new, losses.tolist(), strict=True):
            self.keep(row, key, loss)

    def keep(self, row: int, key: bytes, loss: float) -> None:
        if loss < inf:
            self.losses[row][key] = loss

    def ranked(self, row: int) -> list[tuple[float, bytes]]:
        return sorted((loss, key) for key, loss in self.losses[row].items())

    def codeword(self, key: bytes) -> Array:
        return np.frombuffer(key, self.code.field.dtype)

    def likeliest(self, row: int) -> Array:
        return self.codeword(self.ranked(row)[0][1])

    def raise_floors(self, rows: list[int], floors: list[float]) -> None:
        for row, floor in zip(rows, floors, strict=True):
            self.floors[row] = max(self.floors[row], floor)

    def two_least(self, row: int) -> list[float]:
        """Return a word's two least losses, with ∞ for a codeword that has not been found."""
        return sorted([*self.losses[row].values(), inf, inf])[:2]

    def is_proved(self, row: int) -> bool:
        best, second = self.two_least(row)
        return MARGIN * best < min(second, self.floors[row]) and row not in self._rounded

    def unproved(self, rows: Array) -> Array:
        """Return the words, among these, whose best codeword is not proved, even by its distance from the others."""
        left = [row for row in rows.tolist() if not self.is_proved(row)]
        if not left:
            return rows[:0]
        if some := [row for row in left if self.losses[row]]:
            self.raise_floors(some, self._floors_by_distance(some).tolist())
        return np.array([row for row in left if not self.is_proved(row)], int)

    def _floors_by_distance(self, rows: list[int]) -> Array:
        """Bound the loss of every codeword but the best, after Taipale and Pursley.

        Let the best codeword differ from the hard decisions in e symbols. Any other differs from it in at least d, and
        so from the hard decisions in at least d − e of the other symbols. Each of those costs its least reliable bit.
        """
        best = np.array(list(map(self.likeliest, rows)))
        differs, d = best != self.decisions.take(rows, axis=0), distance_bound(self.code.supercode)
        costs = np.sort(np.where(differs, inf, self._least_of_symbols.take(rows, axis=0)), axis=1)[:, :d]
        return np.asarray(np.where(np.arange(d) < d - differs.sum(axis=1, keepdims=True), costs, 0).sum(axis=1))

    @cached_property
    def _least_of_symbols(self) -> Array:
        # NumPy is slow along a short axis.
        by_bit = self.reliabilities.reshape(len(self), -1, self.basis.m).transpose(2, 0, 1)
        return np.asarray(np.ascontiguousarray(by_bit).min(axis=0))

    def lists(self, most: int) -> tuple[list[int], Array, list[float]]:
        """Return the number of each word's best codewords, those codewords, and their log-likelihoods.

        A bit of the reliability r is right with the probability 1/(1 + e^−r).
        """
        sizes, keys, likelihoods = [], list[bytes](), list[float]()
        for row, of_decisions in enumerate(np.add.reduce(np.log1p(np.exp(-self._given)), axis=1).tolist()):
            scale, ranked = self._scales.get(row, 1), self.ranked(row)[:most]
            sizes.append(len(ranked))
            keys += [key for _, key in ranked]
            likelihoods += [-of_decisions - loss / scale for loss, _ in ranked]
        return sizes, self.codeword(b"".join(keys)).reshape(-1, 1, self.code.n), likelihoods


def stands_out(found: BestCandidates, rows: Array) -> Array:
    """For each of these words, say whether its best codeword stands out from noise and from the second best."""
    best, second = np.array(list(map(found.two_least, rows.tolist()))).reshape(-1, 2).T
    is_found = best < np.inf
    # A loss of 0 is the limit of small ones.
    scale = np.where(is_found, np.maximum(best, np.finfo(float).tiny), 1)
    with np.errstate(over="ignore", invalid="ignore"):
        log_chance, theta = _log_chance(found.code, found.reliabilities.take(rows, axis=0) / scale[:, None])
        return np.asarray(is_found & (log_chance <= log(CHANCE)) & (theta * (second - best) / scale >= log(ODDS)))


def _log_chance(code: BlockCode, reliabilities: Array) -> tuple[Array, Array]:
    """Return the logarithm of a bound on the probability that noise has a codeword of a loss up to 1, and θ.

    Keep the reliabilities r, and draw the signs at random. A given pattern of flips then leads to a codeword with the
    probability 2^−(N − K). For every θ ≥ 0, the patterns of a loss up to 1 are no more than

        Σ e^(θ·(1 − loss)) = e^θ·Π (1 + e^(−θ·r)),

    where the sum is over all patterns. That is least where Σ r/(1 + e^(θ·r)) = 1. This θ is also the factor that best
    fits the LLRs to the errors of the codeword, so neither test depends on how a demodulator scales them.
    """
    r = np.minimum(reliabilities, _LARGEST / _LOWEST)
    step = (r.shape[1] / _LOWEST) ** 0.5
    theta = np.full(len(r), _LOWEST * step)
    for _ in range(_HALVINGS):
        expected, step = (r / (1 + np.exp(np.minimum(theta[:, None] * r, _LARGEST)))).sum(axis=1), step**0.5
        theta *= np.where(expected > 1, step, 1 / step)
    patterns = theta + np.log1p(np.exp(-theta[:, None] * r)).sum(axis=1)
    return patterns - (code.n - code.k) * code.field.degree * log(2), theta
