from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from agdecode._runs.channel import damaged, damaged_at_once
from agdecode._words.batch import Batch
from tests.support import GF


@pytest.mark.parametrize("damage", [damaged, damaged_at_once])
def test_errors_are_exactly_so_many_and_every_set_of_positions_is_as_likely(damage):
    symbols = GF(5).random(np.random.default_rng(0), 8000, 6)
    errors = GF(5).subtract(damage(GF(5), Batch.of_rows(symbols), 3, 0, np.random.default_rng(1), {}).rows, symbols)
    counts = Counter(tuple(np.flatnonzero(row).tolist()) for row in errors)
    assert counts.keys() == set(combinations(range(6), 3))
    # Four standard deviations.
    assert all(abs(count - 400) < 80 for count in counts.values())
    assert all(abs(count - 6000) < 270 for count in np.bincount(errors.ravel())[1:])


@pytest.mark.parametrize("order", [2, 13, 256, 65537, 2**32 - 5, 2**64 - 59])
def test_random_messages_are_the_same_however_they_are_cut_into_batches(order):
    whole, generator = GF(order).random(np.random.default_rng(0), 9, 7), np.random.default_rng(0)
    assert np.array_equal(whole, [GF(order).random(generator, 7) for _ in range(9)])
