import numpy as np
import pytest

from agdecode._algebra import lightest
from agdecode._algebra.popov import remainder, row_pivots, weak_popov
from agdecode._paper import decoder
from agdecode._paper.basis import interpolant_basis
from agdecode._paper.reduce import reduce
from tests import reference
from tests.cases import CAB, GENERAL, spec
from tests.support import (
    Erased,
    damage,
    decode,
    first_steps,
    galois_field,
    generator_matrix,
    hard_words,
    sent_and_received,
    setup_of,
)


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_the_list_is_every_codeword_within_the_certificate(algorithms, name):
    setup = setup_of((CAB | GENERAL)[name])
    code, generator = setup.code, np.random.default_rng(0)
    codewords = reference.all_codewords(galois_field(code.field, "jit-lookup")(generator_matrix(code)))
    assert np.sort((codewords != 0).sum(axis=1))[1] >= code.designed_distance
    for word in [word for _ in range(3) for word in hard_words(code, setup.parameters.radius, generator)]:
        decoding = decode(setup, word, "max")
        assert decoding.radius >= setup.parameters.radius
        assert [(c.distance, c.codeword) for c in decoding.candidates] == reference.nearby(
            codewords, word, decoding.radius
        )
        assert all(code.encode(code.field.array(c.message)).tolist() == c.codeword for c in decoding.candidates)
        for radius, shortcut in [(None, False), (None, True), (1, True), (decoding.radius + 1, True)]:
            other = decode(setup, word, radius, shortcut=shortcut)
            assert other.complete or other.radius > decoding.radius
            if other.complete:
                found = [(c.distance, c.codeword) for c in other.candidates]
                assert found == reference.nearby(codewords, word, other.radius)


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_approximants_find_a_row_of_the_module_as_light_as_plain_reduction_does(algorithms, name):
    setup = setup_of((CAB | GENERAL)[name])
    for word in hard_words(setup.code, setup.parameters.radius, np.random.default_rng(1)):
        run = first_steps(setup, word)
        left = interpolant_basis(run.maps)
        reduced = weak_popov(lightest.whole_basis(left), run.shift)
        for enough in (-1, reduced.weights[0], reduced.weights[0] + 1, 10**6):
            Q, (weight,) = lightest.lightest_by_approximants(left, run.maps.D_t, run.shift, enough)
            assert row_pivots(Q, run.shift)[0][0] == weight <= max(enough, reduced.weights[0])
            assert not remainder(Q, reduced.basis, run.shift)


@pytest.fixture
def full_paths(monkeypatch):
    """A list that grows by one for each word that the shortcut does not serve."""
    used = []
    monkeypatch.setattr(decoder, "reduce", lambda *given: used.append(given) or reduce(*given))
    return used


@pytest.mark.parametrize("erasures", [0, 1, 20])
def test_the_shortcut_serves_exactly_the_words_that_it_can_prove(full_paths, erasures):
    setup, generator = setup_of(spec(64, "line", "affine", 15, 3, 6)), np.random.default_rng(0)
    near = setup.code.designed_distance - erasures - 1 - setup.guarantee(64 - erasures, False)
    for errors, options, served in [
        (near, {}, True),
        (near + 1, {}, False),
        (0, {"shortcut": False}, False),
        (0, {"radius": "max"}, False),
    ]:
        full_paths.clear()
        sent = sent_and_received(setup.code, 0, generator)[0]
        received = damage(setup.code.field, sent, errors, erasures, generator)
        assert [c.codeword for c in decode(setup, received, **options).candidates] == [sent.tolist()]
        assert served == (not full_paths)


@pytest.mark.parametrize("name", CAB | GENERAL)
def test_the_shortcut_fills_in_erasures_wherever_they_are(algorithms, full_paths, name):
    setup, generator = setup_of((CAB | GENERAL)[name]), np.random.default_rng(2)
    code = setup.code
    for count in {1, max(1, code.designed_distance - 1 - 2 * code.ring.genus)}:
        for first in range(code.n):
            sent, mask = sent_and_received(code, 0, generator)[0], np.roll(np.arange(code.n) < count, first)
            decoding = decode(setup, Erased(np.where(mask, code.field.random(generator, code.n), sent), mask), 0)
            assert ([c.codeword for c in decoding.candidates], decoding.complete) == ([sent.tolist()], True)
    assert not full_paths


@pytest.mark.parametrize(
    "text",
    [
        spec(2**64 - 59, "line", [*range(1, 30), 2**64 - 60], 5, 2, 4),
        spec(2**31, "line", [*range(30), 2**31 - 1], 5, 2, 4),
        spec(3**20, "line", list(range(7, 30)), 4, 2, 4),
        spec("{order: 1024, modulus: 0x7ff}", "line", list(range(1, 700)), 300, 2, 3),
        spec(1009, "y^2 = x^3 + x + 1", "affine", [([0, 1], 150), ("inf", 120)], 2, 3),
        spec(289, "y^2 = x^3 + a", "affine", 40, 2, 4),
        spec(27, "norm-trace", "affine", 70, 2, 3),
        spec(2**12, "line", "affine", 1000, 2, 4),
        spec(7681, "line", "affine", 1000, 2, 4),
        spec(256, "hermitian", "affine", 1000, 2, 4),
        spec(256, "line", list(range(1, 256)), 63, 8, 16),
    ],
    ids=lambda text: " ".join(text.split("\n")[:2]),
)
def test_large_fields_and_long_codes_give_back_what_was_sent(text):
    setup, generator = setup_of(text), np.random.default_rng(0)
    for errors in (0, 3, setup.parameters.radius):
        sent, received = sent_and_received(setup.code, errors, generator)
        for shortcut in {False, errors == 3}:
            candidates = decode(setup, received, shortcut=shortcut).candidates
            assert (errors, sent.tolist()) in [(c.distance, c.codeword) for c in candidates]
