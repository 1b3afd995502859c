"""The search by reliability, against all codewords of small codes."""

import itertools
import pickle

import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._decoders import ladder
from agdecode._decoders.llr_repair import repair_llrs
from agdecode._decoders.search import decoder, ordered
from agdecode._decoders.search.candidates import _log_chance
from agdecode._kernels import nearest_codewords
from agdecode._words.batch import Batch
from agdecode._words.reliabilities import BitBasis, BitLlrs
from tests.support import bits_of, received_llrs

SMALL = {
    "low rate": {"field": 8, "reed_solomon": {"n": 7, "k": 2}, "radius": 3},
    "high rate": {"field": 8, "reed_solomon": {"n": 6, "k": 4}},
    "no checks": {"field": 4, "curve": "line", "D": "affine", "G": 3},
    "hermitian": {"field": 4, "curve": "hermitian", "D": "affine", "G": 4},
    "every place": {
        "field": 4,
        "curve": "line",
        "D": "all",
        "G": [{"place": {"zeros": ["x^2 + x + a"]}, "multiplicity": 1}],
    },
    "differential": {"field": 4, "curve": "hermitian", "D": "affine", "G": 3, "type": "differential"},
    "klein": {"field": 8, "curve": "klein", "D": "all", "G": "5*(0:1:0)"},
    "tower": {"field": 4, "curve": ["y^2 + y = x^2/(x + 1)", "z^2 + z = y^2/(y + 1)"], "D": "all", "G": "4*{pole: x}"},
    "bch": {"field": 32, "bch": {"n": 31, "k": 11}},
    "goppa": {"field": 16, "goppa": {"polynomial": "x^2 + x + a^3"}},
    "quaternary bch": {"field": 16, "subfield": 4, "bch": {"n": 15, "k": 4}},
    "two bytes": {"field": 2**10, "reed_solomon": {"n": 9, "k": 1}},
    "three words of bits": {"field": 32, "reed_solomon": {"n": 31, "k": 2}},
}


def repaired(code, llrs):
    batch = Batch.of_reliabilities(BitLlrs(llrs[:, None], BitBasis.of(code._code.field)))
    return repair_llrs(ladder.Ladder.of(code._setup, ladder.Options()), batch)


def losses(bits, llrs):
    return np.where(bits != (llrs < 0), np.abs(llrs), 0).sum(axis=-1)


def awkward_llrs(code, generator, count):
    """Gaussian noise, whole numbers that tie, and values that are unknown, certain, tiny or huge."""
    llrs = np.vstack([received_llrs(code, ebn0, count // 3, generator)[1] for ebn0 in (-2, 3, 14)])
    llrs[1::4] = llrs[1::4].round()
    llrs[2::4] *= generator.choice([1, 0, np.inf, 1e-280, 1e300], llrs[2::4].shape, p=[0.7, 0.1, 0.1, 0.05, 0.05])
    llrs[3::8] = np.sign(llrs[3::8])
    return llrs


@pytest.fixture(params=["ordered", "both", "chase", "chase, word by word"])
def route(request, monkeypatch):
    if request.param == "both":
        monkeypatch.setattr(decoder, "SHORT_CUTOFF", 0)
    elif request.param != "ordered":
        monkeypatch.setattr(ordered, "ELIMINATION_CUTOFF", -1)
    if request.param.endswith("word"):
        monkeypatch.setattr("agdecode._decoders.unique.syndromes.SOLVING_CUTOFF", -1)
    return request.param


@pytest.mark.parametrize("name", SMALL)
def test_what_is_proved_is_true_and_effort_never_hurts(name, route):
    code, generator = Code(**SMALL[name], cache=False), np.random.default_rng(1)
    q = code._code.field.order
    everything = bits_of(code, code.encode(list(itertools.product(range(q), repeat=code.k))))
    known, llrs = {row.tobytes() for row in everything}, awkward_llrs(code, generator, 24)
    efforts = (
        (1, 2, 5, 12) if route.endswith("word") else (1, 2, 17, 300, None, 2**13) if route != "chase" else (1, 3, 40)
    )
    results = [code.decode_soft(llrs=llrs, effort=effort) for effort in efforts]
    for values, *decodings in zip(llrs, *results, strict=True):
        least, second = np.sort(losses(everything, values))[:2]
        decisions = (values < 0).reshape(code.n, -1) @ (q >> np.arange(1, q.bit_length()))
        before = min(
            (losses(bits_of(code, c.codeword), values) for c in code.decode(decisions).candidates), default=np.inf
        )
        for decoding in decodings:
            found = [bits_of(code, candidate.codeword) for candidate in decoding.candidates]
            assert {bits.tobytes() for bits in found} <= known
            assert len({bits.tobytes() for bits in found}) == len(found)
            own = [losses(bits, values) for bits in found]
            assert own == sorted(own)
            assert min(own, default=np.inf) <= before
            before = min(own, default=np.inf)
            for bits, candidate in zip(found, decoding.candidates, strict=True):
                assert candidate.log_likelihood == pytest.approx(
                    -np.logaddexp(0, np.where(bits, values, -values)).sum()
                )
            assert not decoding.complete
            assert not decoding.likeliest or before == least < second
        if route == "ordered":
            # The last effort tries every codeword.
            assert before == pytest.approx(least)
            assert decodings[-1].likeliest or second <= least * 1.001
    assert any(decoding.likeliest for decoding in results[0])


def test_a_word_gets_the_same_answer_alone_and_in_a_batch(route):
    code = Code(field=16, curve="hermitian", D="affine", G=37, cache=False)
    llrs = awkward_llrs(code, np.random.default_rng(2), 12)

    def plain(decoding):
        return decoding.likeliest, [(c.codeword.tolist(), c.log_likelihood) for c in decoding.candidates]

    together = code.decode_soft(llrs=llrs, effort=20)
    assert list(map(plain, together)) == [plain(code.decode_soft(llrs=row, effort=20)) for row in llrs]


@pytest.mark.parametrize(("n", "rank"), [(12, 5), (70, 64), (72, 65), (140, 131)])
@pytest.mark.parametrize("are_checks", [False, True])
def test_the_kernel_tries_the_lightest_choices_first(n, rank, are_checks):
    generator, k = np.random.default_rng(n), n - rank
    rank = rank if are_checks else k
    P = generator.integers(0, 2, (k, n - k), np.uint8)
    G, H = np.hstack([np.eye(k, dtype=np.uint8), P]), np.hstack([P.T, np.eye(n - k, dtype=np.uint8)])
    padded = np.pad((H if are_checks else G).T, ((0, 0), (0, -rank % 64)))
    columns = np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<u8")
    word, weights = generator.integers(0, 2, (1, n), np.uint8), generator.random((1, n))
    vectors = (np.array(list(itertools.product([0, 1], repeat=k))) @ G + word) % 2
    free = []
    for position in weights[0].argsort()[::-1]:
        if len(np.unique(vectors[:, [*free, position]], axis=0)) > 2 ** len(free):
            free.append(position)
    sums = vectors[:, free] @ weights[0, free]
    for trials in (2, 9, 2**k - 1):
        best, distances, untried = nearest_codewords(
            columns, rank, are_checks, weights * (1 - 2.0 * word), trials, np.inf
        )
        tried = vectors[sums.argsort()[:trials]]
        assert (best ^ word).tolist() == tried[(tried @ weights[0]).argsort()[:2]].tolist()
        assert distances == pytest.approx(np.sort(tried @ weights[0])[:2])
        assert untried[0] == pytest.approx(np.sort(sums)[trials])


@pytest.mark.parametrize(
    ("keys", "ebn0", "count", "most"),
    [
        ({"field": 16, "reed_solomon": {"n": 15, "k": 7}, "s": 4, "l": 6}, 2.5, 3000, 0.012),
        ({"field": 16, "curve": "hermitian", "D": "affine", "G": 37, "s": 9, "l": 11}, 3.5, 400, 0.018),
        ({"field": 256, "reed_solomon": {"n": 255, "k": 239}}, 6.0, 300, 0.02),
    ],
)
def test_frame_error_rates(keys, ebn0, count, most):
    code = Code(**keys)
    sent, llrs = received_llrs(code, ebn0, count, np.random.default_rng(3))
    found = [decoding.candidates[0].codeword for decoding in code.decode_soft(llrs=llrs)]
    assert (found != sent).any(axis=1).mean() <= most


@pytest.mark.parametrize("effort", [1, None, 10**4])
@pytest.mark.parametrize("dear", [1, 10**9])
def test_confident_errors_are_corrected_as_far_as_the_list_reaches(effort, dear, monkeypatch):
    monkeypatch.setattr(ladder, "COSTLY_LIST", dear)
    code = Code(field=256, reed_solomon={"n": 100, "k": 30}, s=2, l=3)
    sent, llrs = received_llrs(code, 30, 1, np.random.default_rng(4))
    assert code.radius > code.unique_radius
    for strength in (2, 0.01):
        values = llrs[0].copy()
        values[: 8 * code.radius : 8] *= -strength
        assert code.decode_soft(llrs=values, effort=effort).candidates[0].codeword.tolist() == sent[0].tolist()


def test_a_long_code_takes_weak_errors_beyond_confident_ones_and_unknown_symbols(route):
    code = Code(field=256, reed_solomon={"n": 255, "k": 239}, cache=False)
    (sent,), (llrs,) = received_llrs(code, 30, 1, np.random.default_rng(5))
    erased, wrong = llrs.copy(), llrs.copy()
    erased[80:208], wrong[:64:8], wrong[800:832:8] = np.nan, -llrs[:64:8], -llrs[800:832:8] / 100
    for values in (erased, wrong):
        best = code.decode_soft(llrs=values, effort=256).candidates[0]
        assert best.codeword.tolist() == sent.tolist()
    assert best.errors == [*range(8), *range(100, 104)]


def test_certain_bits_are_never_overruled():
    code = Code(field=8, reed_solomon={"n": 7, "k": 3})
    certain = np.full(21, np.inf)
    assert code.decode_soft(llrs=certain).likeliest
    certain[0] = -np.inf
    decoding = code.decode_soft(llrs=certain)
    assert (decoding.candidates, decoding.likeliest, "certain" in decoding.reason) == ([], False, True)
    assert repaired(code, certain[None]).distances.tolist() == [-1]
    assert not code.decode_soft(llrs=[None] * 21).likeliest


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"llrs": np.ones(20)}, "expected 21 LLRs.* found 20"),
        ({"llrs": np.ones((7, 3))}, "expected 21 LLRs.* found 3.*each row"),
        ({"llrs": [[1] * 21, [1] * 5]}, "expected 21 LLRs.* found 5"),
        ({"llrs": np.ones(21, np.uint8)}, "with a sign"),
        ({"llrs": ["a"] * 21}, "real numbers"),
        ({"llrs": np.ones(21), "effort": 0}, "at least 1"),
        ({"llrs": np.ones(21), "cost": 5}, "cost goes with"),
        ({"probabilities": np.ones((7, 8)), "effort": 5}, "go with llrs"),
        ({"probabilities": np.ones((7, 8)), "llrs": np.ones(21)}, "either"),
    ],
)
def test_the_library_refuses(arguments, cause):
    with pytest.raises(Error, match=cause):
        Code(field=8, reed_solomon={"n": 7, "k": 3}).decode_soft(**arguments)


def test_the_library_takes_any_numbers_and_names_a_field_without_bits():
    code = Code(field=4, curve="line", D="affine", G=0)
    llrs = np.ma.masked_array(np.array([-128, 5, 100, -100, -3, 2, -1, 1], np.int8), [0, 0, 1, 1, 0, 0, 0, 0])
    decoding = pickle.loads(pickle.dumps(code.decode_soft(llrs=llrs)))
    assert (decoding.candidates[0].codeword.tolist(), decoding.candidates[0].errors, decoding.likeliest) == (
        [2] * 4,
        [],
        True,
    )
    assert code.decode_soft(llrs=np.zeros((0, 8))) == []
    with pytest.raises(Error, match=r"over GF\(7\)"):
        Code(field=7, curve="line", D="affine", G=1).decode_soft(llrs=np.ones(7))


def test_the_chance_of_noise_is_an_upper_bound_and_a_near_one():
    code, generator = Code(field=8, reed_solomon={"n": 5, "k": 1})._code, np.random.default_rng(6)
    patterns, reliabilities = (
        np.array(list(itertools.product([0, 1], repeat=15))),
        np.abs(generator.normal(size=(40, 15))),
    )
    reliabilities *= generator.uniform(0.3, 20, (40, 1))
    exact = np.log((patterns @ reliabilities.T <= 1).sum(axis=0) / 2**12)
    slack = _log_chance(code, reliabilities)[0] - exact
    assert 0 <= slack.min() <= slack.max() < 3


@pytest.mark.parametrize("scale", [1e-6, 1, 40])
def test_a_repair_takes_what_stands_out_at_any_scale_and_refuses_noise(scale):
    code, generator = Code(field=16, curve="hermitian", D="affine", G=37), np.random.default_rng(7)
    sent, llrs = received_llrs(code, 4, 60, generator)
    noise = generator.normal(size=(60, 256)) * (generator.random((60, 256)) < np.linspace(0, 1, 60)[:, None] * 2)
    codewords, errors = repaired(code, scale * np.vstack([llrs, noise]))
    assert (errors[:60] > code.unique_radius).sum() > 20
    assert codewords[:60].tolist() == sent.tolist()
    assert (errors[60:] < 0).all()


def test_a_repair_does_not_choose_between_two_codewords_that_are_nearly_as_likely():
    code = Code(field=256, reed_solomon={"n": 40, "k": 30})
    bits = bits_of(code, code.encode([0] * 29 + [1]))
    llrs = np.full(320, 5.0)
    llrs[np.flatnonzero(bits)] = np.resize([1.0, -1.0], bits.sum()) * np.append(np.ones(bits.sum() - 1), 0.01)
    assert repaired(code, llrs[None]).distances[0] < 0


def test_values_near_the_largest_double_are_not_taken_for_certain():
    code, llrs = Code(field=8, reed_solomon={"n": 7, "k": 3}), np.nan_to_num(np.repeat([-np.inf, np.inf], [2, 19]))
    decoding = code.decode_soft(llrs=llrs)
    assert (decoding.candidates[0].errors, decoding.likeliest) == ([0], True)
    llrs[-1] = 5e-324
    assert not code.decode_soft(llrs=llrs).likeliest


def test_a_repair_takes_bare_signs_as_hard_decisions_but_no_unknown_bit_for_a_zero():
    code = Code(field=16, reed_solomon={"n": 15, "k": 11})
    llrs = np.array([np.repeat([-1.0, 1], [8, 52]), np.resize([1.0, 0, 0, 0], 60)])
    codewords, errors = repaired(code, llrs)
    assert (codewords[0].any(), errors[0], errors[1] < 0) == (False, 2, True)


def test_a_long_code_without_checks():
    code = Code(field=1024, reed_solomon={"n": 300, "k": 300})
    assert code.decode([1] * 300).candidates[0].distance == 0
    assert code.decode_soft(llrs=np.ones(3000)).likeliest
