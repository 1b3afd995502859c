"""The one nearest codeword of each word, where that is proved. It is all that a hard word may be repaired to."""

from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array
from agdecode._decoders.ladder import Ladder
from agdecode._words import Batch

# In place of a distance: there is no codeword within the radius; or one is, but is not proved nearer than all others.
FAILED, AMBIGUOUS = -1, -2


class Nearest(NamedTuple):
    """A row and a distance for each word. One that has no single nearest codeword keeps its own symbols."""

    codewords: Array
    distances: Array


def nearest(ladder: Ladder, batch: Batch) -> Nearest:
    lists = ladder.decode(batch)
    by_candidate = lists.merits["distance"]
    if lists.has_one_each and np.count_nonzero(lists.is_proved) == len(lists):
        return Nearest(lists.rows, by_candidate)
    (words,), distances = lists.sizes.nonzero(), np.full(len(lists), FAILED)
    firsts = lists.offsets.take(words)
    is_single = (lists.sizes[words] == 1) | (by_candidate[firsts] < by_candidate.take(firsts + 1, mode="clip"))
    for index in np.flatnonzero(~lists.is_proved.take(words)).tolist():
        # The list need be complete only as far as its first codeword.
        closer = Ladder.of(ladder.setup, ladder.options._replace(radius=int(by_candidate[firsts[index]])))
        again = closer.decode(batch[words[index : index + 1]])
        is_single[index] = again.is_proved[0] and np.array_equal(again.rows, lists.codewords[firsts[index]])
    distances[words] = np.where(is_single, by_candidate.take(firsts), AMBIGUOUS)
    codewords = batch.rows.copy()
    codewords[words[is_single]] = lists.rows.take(firsts[is_single], axis=0)
    return Nearest(codewords, distances)
