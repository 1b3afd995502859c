"""The list decoder and majority voting on groups of words, against each word alone."""

from itertools import islice

import numpy as np
import pytest

from agdecode import _kernels
from agdecode._decoders.lists import guruswami_sudan
from agdecode._kernels import threads
from agdecode._paper.decoder import list_decode
from agdecode._paper.radius import word_bytes
from tests.cases import CAB, GENERAL, spec
from tests.decoders.test_voting import LONGER
from tests.structured_words import structured_words
from tests.support import HERMITIAN, Erased, answers, hard_words, sent_and_received, setup_of


@pytest.fixture
def group_sizes(monkeypatch):
    """A list that gains the number of words in each call of the paper's decoder."""
    sizes = []

    def counting(tables, words, *rest):
        sizes.append(len(words))
        return list_decode(tables, words, *rest)

    monkeypatch.setattr(guruswami_sudan, "list_decode", counting)
    return sizes


def with_shared_erasures(words, generator):
    """The words as they are, and mixed in among them, again with one of two masks."""
    masks = [generator.permutation(len(words[0])) < count for count in (1, 2)]
    mixed = words + [Erased(word, masks[i % 2]) for i, word in enumerate(words)]
    return [mixed[i] for i in generator.permutation(len(mixed))]


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_words_of_all_weights_in_one_group_get_the_lists_that_they_get_alone(algorithms, group_sizes, name):
    setup, generator = setup_of((CAB | GENERAL)[name]), np.random.default_rng(0)
    words = with_shared_erasures(list(hard_words(setup.code, setup.parameters.radius, generator)), generator)
    for radius in (None, "max", setup.parameters.radius + 2):
        together = answers(setup, words, radius, shortcut=False)
        assert together == [answers(setup, [word], radius, shortcut=False)[0] for word in words]
    assert max(group_sizes) > 1


@pytest.mark.parametrize("text", [LONGER[0], LONGER[3], LONGER[4]])
def test_words_that_need_different_numbers_of_votes_share_a_group(algorithms, text):
    setup, generator = setup_of(text), np.random.default_rng(0)
    radius = setup.parameters.radius
    words = [word for _, word in islice(structured_words(setup.code, radius, generator), 8)]
    words = with_shared_erasures([*words, *hard_words(setup.code, radius, generator)], generator)
    assert answers(setup, words, shortcut=False) == [answers(setup, [word], shortcut=False)[0] for word in words]


def test_a_group_stays_within_the_memory_limit(group_sizes):
    unlimited, generator = setup_of(HERMITIAN), np.random.default_rng(0)
    words = [sent_and_received(unlimited.code, 26, generator)[1] for _ in range(30)]
    expected = answers(unlimited, words)
    assert group_sizes == [30]
    group_sizes.clear()
    assert answers(setup_of(HERMITIAN, memory=4 * word_bytes(unlimited.code, 2, 4)), words) == expected
    assert (max(group_sizes), sum(group_sizes)) == (4, 30)


@pytest.mark.parametrize("order", [2**16, 65537, 2**31 - 1, 3**10, 2**64 - 2**32 + 1])
def test_long_words_have_the_same_lists_on_several_threads(monkeypatch, order):
    setup, generator = setup_of(spec(order, "line", list(range(700)), 170, 2, 4)), np.random.default_rng(0)
    sent, words = zip(*(sent_and_received(setup.code, errors, generator) for errors in (3, 316)), strict=True)
    expected = answers(setup, words, shortcut=False)
    assert [[found.codeword for found in answer.candidates] for answer in expected] == [[c.tolist()] for c in sent]
    monkeypatch.setattr(_kernels, "THREAD_CUTOFF", 0)
    with threads(3):
        assert answers(setup, words, shortcut=False) == expected
