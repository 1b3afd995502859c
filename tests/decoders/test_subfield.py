"""The lists of subfield subcodes against all their codewords."""

from itertools import product

import numpy as np
import pytest

from agdecode import Code

# The code, and whether its radius needs a multiplicity on the symbols that were not received.
CODES = {
    "half": ({"field": 16, "bch": {"n": 15, "k": 5}}, False),
    "the paper's": ({"field": 32, "bch": {"n": 31, "k": 6}, "s": 1, "l": 2}, False),
    "binary": ({"field": 32, "bch": {"n": 31, "k": 6}, "radius": 9}, True),
    "a given pair": ({"field": 16, "bch": {"n": 15, "k": 5}, "s": 4, "l": 6}, True),
    "ternary": ({"field": 27, "bch": {"n": 26, "d": 14}, "radius": 9}, True),
    "quaternary": ({"field": 16, "bch": {"n": 15, "d": 11}, "subfield": 4, "radius": 8}, True),
    "goppa": ({"field": 16, "goppa": {"polynomial": "x^3 + x + 1"}, "radius": 4}, True),
    "curve": ({"field": 16, "curve": "hermitian", "D": "affine", "G": 32, "subfield": 2, "s": 3, "l": 4}, True),
    "infinity": (
        {"field": 32, "curve": "line", "D": "all", "subfield": 2, "s": 5, "l": 8}
        | {"G": [{"place": {"zeros": "x^2 + x + 1"}, "multiplicity": 8}]},
        True,
    ),
}


def codewords_of(code):
    return code.encode(np.array(list(product(range(code._code.field.order), repeat=code.k))))


def some_words(code, codewords, generator):
    """Words near one codeword, words pieced together from two, and random ones."""
    order, n = code._code.field.order, code.n
    for errors in (0, 1, code.unique_radius, code.radius, code.radius, code.radius + 1):
        word, positions = generator.choice(codewords), generator.choice(n, errors, replace=False)
        word[positions] = (word[positions] + generator.integers(1, order, errors)) % order
        yield word
    for _ in range(3):
        yield generator.choice(codewords, 2)[generator.integers(0, 2, n), np.arange(n)]
        yield generator.integers(0, order, n)


@pytest.mark.parametrize(("keys", "has_others"), CODES.values(), ids=CODES)
def test_a_list_is_all_the_codewords_within_its_radius(keys, has_others):
    code, generator = Code(**keys), np.random.default_rng(0)
    assert has_others == (code._setup.parameters.s_others > 0)
    codewords = codewords_of(code)
    words = np.array(list(some_words(code, codewords, generator)))
    beyond = code.radius + 1 if code.l > 1 else None
    for radius, erased, shortcut in [
        (None, 0, True),
        (None, 0, False),
        ("half", 0, True),
        ("half", 2, True),
        ("max", 0, True),
        (None, 1, True),
        ("max", 2, False),
        (beyond, 0, True),
    ]:
        masks = generator.permuted(np.tile(np.arange(code.n) < erased, (len(words), 1)), axis=1)
        masks[0] = np.arange(code.n) >= code.n - erased
        decodings = code.decode_batch(words, radius=radius, erasures=masks if erased else None, shortcut=shortcut)
        for word, mask, decoding in zip(words, masks, decodings, strict=True):
            distances = ((codewords != word) & ~mask).sum(axis=1)
            near = distances <= decoding.radius
            expected = sorted(zip(distances[near].tolist(), codewords[near].tolist(), strict=True))
            found = [(c.distance, c.codeword.tolist()) for c in decoding.candidates]
            assert found == expected if decoding.complete else all(entry in expected for entry in found)
            assert all(np.array_equal(code.encode(c.message), c.codeword) for c in decoding.candidates)
            assert decoding.complete or (beyond and radius == beyond)
            assert erased or radius == "half" or decoding.radius >= code.radius


def test_a_codeword_of_the_supercode_is_no_answer():
    """Over a subfield, a word within half the distance of a codeword is that near to its conjugates too.

    With multipliers, those need not be codewords, and so one that leaves the subfield can be the only one.
    """
    keys = {"field": 16, "curve": "line", "D": list(range(9)), "G": 6, "multipliers": [1, 2, 3, 4, 5, 6, 7, 8, 1]}
    whole, code = Code(**keys), Code(**keys, subfield=2)
    words = np.array(list(product(range(2), repeat=9)))
    theirs, ours = whole.repair(words), code.repair(words)
    is_binary = (theirs.errors >= 0) & (theirs.codewords.max(axis=1) < 2)
    assert (theirs.errors >= 0).sum() > is_binary.sum()
    assert np.array_equal(ours.errors, np.where(is_binary, theirs.errors, -1))
    assert np.array_equal(ours.codewords, np.where(is_binary[:, None], theirs.codewords, words))


@pytest.mark.parametrize("name", ["binary", "quaternary", "infinity"])
def test_a_soft_list_is_all_the_codewords_that_reach_the_threshold(name):
    code, generator = Code(**CODES[name][0]), np.random.default_rng(1)
    codewords, order, positions = codewords_of(code), code._code.field.order, np.arange(code.n)
    for sent in generator.choice(codewords, 3):
        multiplicities = generator.integers(0, 2, (code.n, order))
        multiplicities[positions, sent] += generator.integers(0, 4, code.n)
        decoding = code.decode_soft(multiplicities=multiplicities)
        expected = codewords[multiplicities[positions, codewords].sum(axis=1) >= decoding.threshold]
        assert sorted(c.codeword.tolist() for c in decoding.candidates) == expected.tolist()
    probabilities = np.ma.masked_array(np.eye(order)[sent], np.broadcast_to(positions[:, None] < 1, (code.n, order)))
    best = code.decode_soft(probabilities).candidates[0]
    assert (best.codeword.tolist(), best.log_likelihood) == (sent.tolist(), pytest.approx(-np.log(order)))


def test_a_radius_past_half_the_distance_takes_its_own_multiplicities():
    code = Code(field=64, bch={"n": 63, "k": 10})
    word = code.encode([1] * 10)
    word[:16] ^= 1
    assert code.repair(word).errors == -1
    assert code.repair(word, radius=16).errors == 16
    assert code.repair(word, radius=20).errors == 16


@pytest.mark.parametrize(
    "keys", [{"field": 2**13, "bch": {"n": 8191, "d": 17}}, {"field": 2**10, "goppa": {"polynomial": "x^37 + x + a"}}]
)
def test_a_long_code_goes_through_the_batch(keys):
    code, generator = Code(**keys), np.random.default_rng(2)
    sent = code.encode(generator.integers(0, 2, (10, code.k)))
    errors = generator.permuted(np.arange(code.n) < code.radius + 1 - np.arange(10)[:, None], axis=1)
    repair = code.repair(sent ^ errors)
    assert repair.errors.tolist() == [-1, *errors.sum(axis=1)[1:]]
    assert np.array_equal(repair.codewords[1:], sent[1:])
    assert len({decoding.seconds for decoding in code.decode_batch(sent ^ errors)}) == 1
