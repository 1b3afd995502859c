"""Chase's second algorithm.

A *test word* is the hard decisions with some of the least reliable bits flipped, and a trial gives it to the key
equation. The test word t flips the bits that are set in t, so the first 2^η are all the patterns on the weakest η bits.
"""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array
from agdecode._clock import STEPS
from agdecode._decoders.rung import Pending
from agdecode._decoders.search.candidates import BestCandidates
from agdecode._decoders.unique.key_equation import KeyEquation
from agdecode._words.batch import Batch, batch_size

# A proof is sought after so many test words. Most words have one after the first.
_ROUNDS = (1, 16)


def chase(best: BestCandidates, equation: KeyEquation, rows: Array, trials: int) -> Array:
    """Decode up to so many test words for each of these words, and return those that are still not proved."""
    start, trials = 0, min(trials, 2 ** min(best.llrs.shape[1], 62))
    for stop in sorted({min(trials, stop) for stop in (*_ROUNDS, trials)}):
        weakest = np.zeros((len(rows), 0), int)
        if start:
            weakest = best.reliabilities.take(rows, axis=0).argsort(axis=1, kind="stable")[:, : (stop - 1).bit_length()]
        total, size = len(rows) * (stop - start), batch_size(best.code.n)
        for first in range(0, total, size):
            which, numbers = np.divmod(np.arange(first, min(total, first + size)), stop - start)
            words = Batch.of_rows(_test_words(best, rows[which], weakest[which], start + numbers))
            answered = equation.decode(Pending.of(words, STEPS))
            if answered and len(answered.lists.codewords):
                best.add(rows[which[answered.words[answered.lists.owners]]], answered.lists.rows)
        rows, start = best.unproved(rows), stop
    return rows


def _test_words(best: BestCandidates, rows: Array, weakest: Array, numbers: Array) -> Array:
    words, m = best.decisions.take(rows, axis=0), best.basis.m
    for index, bits in enumerate(weakest.T):
        words[np.arange(len(words)), bits // m] ^= best.basis.single_bits[bits % m] * (numbers >> index & 1 == 1)
    return words
