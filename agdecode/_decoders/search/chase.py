"""Chase's second algorithm.

A *test word* is the hard decisions with some of the least reliable bits flipped, and a trial gives it to the key
equation. The test word t flips the bits that are set in t, so the first 2^η are all the patterns on the weakest η bits.
"""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array
from agdecode._codes.received import batch_size
from agdecode._decoders.key_equation import KeyEquation
from agdecode._decoders.search.finds import BestCandidates

# A proof is sought after so many test words. Most words have one after the first.
_ROUNDS = (1, 16)


def chase(finds: BestCandidates, rows: Array, trials: int) -> Array:
    """Gives the words that are still not proved."""
    equation, start = KeyEquation(finds.code), 0
    trials = min(trials, 2 ** min(finds.llrs.shape[1], 62))
    for stop in sorted({min(trials, stop) for stop in (*_ROUNDS, trials)}):
        weakest = np.zeros((len(rows), 0), int)
        if start:
            weakest = finds.reliabilities.take(rows, axis=0).argsort(axis=1, kind="stable")[
                :, : (stop - 1).bit_length()
            ]
        total, size = len(rows) * (stop - start), batch_size(finds.code.n)
        for first in range(0, total, size):
            which, numbers = np.divmod(np.arange(first, min(total, first + size)), stop - start)
            found, codewords = equation.guesses(_test_words(finds, rows[which], weakest[which], start + numbers))
            finds.add(rows[which[found]], codewords)
        rows, start = finds.unproved(rows), stop
    return rows


def _test_words(finds: BestCandidates, rows: Array, weakest: Array, numbers: Array) -> Array:
    words, m = finds.decisions.take(rows, axis=0), finds.spelling.m
    for index, bits in enumerate(weakest.T):
        words[np.arange(len(words)), bits // m] ^= finds.spelling.basis[bits % m] * (numbers >> index & 1 == 1)
    return words
