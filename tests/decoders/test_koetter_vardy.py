"""Soft input, against all codewords."""

import heapq

import numpy as np
import pytest

from agdecode._algebra.lightest import lightest_row
from agdecode._decoders.soft.multiplicities import assign_multiplicities
from agdecode._errors import UserError
from agdecode._words.reliabilities import SymbolWeights
from tests.cases import CAB, GENERAL, spec
from tests.decoders.conftest import case
from tests.support import decode, hard_words, setup_of


def dense(kind, field, values):
    return SymbolWeights(kind, np.broadcast_to(np.arange(field.order, dtype=field.dtype), values.shape), values)


def multiplicity_matrices(setup, codewords, generator):
    n, q = setup.code.n, setup.code.field.order
    yield np.zeros((n, q), int)
    for planted, most, noise in [(1, 1, 0), (1, 3, 0.02), (2, 2, 0), (2, 5, 0.05), (3, 2, 0.02), (1, 9, 0.5)]:
        matrix = generator.integers(1, 3, (n, q)) * (generator.random((n, q)) < noise)
        for codeword in codewords[generator.integers(len(codewords), size=planted)]:
            matrix[np.arange(n), codeword] += generator.integers(most // 2, most + 1, n)
        yield matrix


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_the_list_is_every_codeword_at_or_above_the_threshold(algorithms, name):
    (setup, codewords), generator, listed = case(name, algorithms), np.random.default_rng(1), 0
    code = setup.code
    for matrix in multiplicity_matrices(setup, codewords, generator):
        decoding = decode(setup, dense("multiplicities", code.field, matrix))
        scores = matrix[np.arange(code.n), codewords].sum(axis=1)
        high = scores >= decoding.threshold
        expected = sorted(zip((-scores[high]).tolist(), codewords[high].tolist(), strict=True))
        assert [(-c.score, c.codeword) for c in decoding.candidates] == expected
        # Q is as light as counting promises, with every power of z up to the spec's l.
        room = (
            decoding.threshold - 2 - (0 if code.evaluation.infinity is None else matrix[code.evaluation.infinity].max())
        )
        unknowns = sum(max(0, room - t * code.G.degree + 1 - code.ring.genus) for t in range(setup.parameters.l + 1))
        assert unknowns <= (matrix * (matrix + 1) // 2).sum()
        listed += len(expected)
    assert listed


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_the_weight_s_on_one_symbol_gives_the_hard_decoders_certified_list(name):
    setup, _ = case(name)
    for word in hard_words(setup.code, setup.parameters.radius, np.random.default_rng(2)):
        hard, soft = (
            decode(setup, word, "max", shortcut=False),
            decode(setup, SymbolWeights("symbols", word[:, None], np.ones((len(word), 1), int))),
        )
        assert setup.code.n - 1 - (soft.threshold - 1) // setup.parameters.s == hard.radius
        assert [(c.score, c.codeword) for c in soft.candidates] == [
            (setup.parameters.s * (setup.code.n - c.distance), c.codeword) for c in hard.candidates
        ]


@pytest.mark.parametrize("cost", [0, 1, 2, 17, 400])
def test_multiplicities_are_assigned_one_step_at_a_time_within_the_cost(cost):
    probabilities = np.random.default_rng(cost).dirichlet([0.3] * 5, 7)
    expected, left = np.zeros((7, 5), int), cost
    heap = sorted((-p, entry) for entry, p in np.ndenumerate(probabilities))
    while (left := left - expected[entry := heap[0][1]] - 1) >= 0:
        expected[entry] += 1
        heapq.heapreplace(heap, (-probabilities[entry] / (expected[entry] + 1), entry))
    assert np.array_equal(assign_multiplicities(probabilities, cost), expected)


def test_probabilities_are_normalised_and_rank_the_list():
    setup, codewords = case("reed-solomon")
    values, positions = np.full((16, 16), 0.001), np.arange(16)
    values[positions, codewords[5]] += 40
    values[positions, codewords[700]] += 60
    soft = SymbolWeights.of_probabilities(dense("", setup.code.field, values).symbols, values)
    first, second = decode(setup, soft).candidates
    assert [first.codeword, second.codeword] == codewords[[700, 5]].tolist()
    assert first.log_likelihood == pytest.approx(np.log(values[positions, codewords[700]] / values.sum(axis=1)).sum())


def test_a_heavy_word_does_not_enlarge_the_matrices_of_later_words(monkeypatch):
    setup, sizes = setup_of(spec(16, "hermitian", "affine", 15, 1, 40)), []
    monkeypatch.setattr(
        "agdecode._decoders.soft.koetter_vardy.lightest_row",
        lambda B, *rest: sizes.append(B.rows) or lightest_row(B, *rest),
    )
    for weight in (1, 6, 1):
        decode(setup, SymbolWeights("multiplicities", setup.code.field.ones(64, 1), np.full((64, 1), weight)))
    assert sizes[0] == sizes[2] < sizes[1]


def test_one_huge_multiplicity_needs_only_as_much_as_its_zero():
    setup, _ = case("reed-solomon")
    matrix = np.zeros((16, 16), int)
    matrix[3, 1] = 5000
    assert decode(setup, dense("multiplicities", setup.code.field, matrix)).threshold == 5001


def test_multiplicities_past_the_memory_limit_are_refused():
    setup, _ = case("reed-solomon")
    with pytest.raises(UserError, match="--limit memory="):
        decode(setup, dense("multiplicities", setup.code.field, np.full((16, 16), 2**23)))
