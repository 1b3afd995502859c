"""Subfield subcodes against their definitions: all words of small codes, galois, and Goppa's congruence."""

import pickle
from itertools import product

import galois
import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._algebra.extension import Extension
from agdecode._algebra.linear import BitProduct
from agdecode._codes import subcode
from agdecode._specs.reader import parse_spec
from tests.support import GF, galois_field

HERMITIAN = {"field": 4, "curve": "hermitian"}
# The supercode, and the order of the subfield.
SUBCODES = {
    "evaluation": (HERMITIAN | {"D": "affine", "G": 6}, 2),
    "differential": (HERMITIAN | {"D": "affine", "G": 2, "type": "differential"}, 2),
    "with infinity": (
        {"field": 8, "curve": "line", "D": "all", "G": [{"place": {"zeros": "x^2+x+1"}, "multiplicity": 3}]},
        2,
    ),
    "residue at infinity": (
        {"field": 9, "curve": "line", "D": "all", "type": "differential"}
        | {"G": [{"place": {"zeros": "x^2 - a"}, "multiplicity": 1}]},
        3,
    ),
    "multipliers": ({"field": 9, "curve": "line", "D": "affine", "G": 5, "multipliers": [*range(1, 9), 5]}, 3),
    "both": (
        {"field": 16, "curve": "line", "D": [1, 2, 3, 5, 7, 11, 13], "G": 1, "type": "differential"}
        | {"multipliers": [9, 8, 7, 6, 5, 4, 3]},
        4,
    ),
    "another modulus": ({"field": {"order": 16, "modulus": 31}, "reed_solomon": {"n": 7, "k": 5}}, 4),
    "all words": (HERMITIAN | {"D": "affine", "G": 12}, 2),
}


def all_words(order, n):
    return np.array(list(product(range(order), repeat=n)), np.uint8)


@pytest.mark.parametrize(("keys", "order"), SUBCODES.values(), ids=SUBCODES)
def test_the_subcode_is_the_words_over_the_subfield_that_pass_the_checks(keys, order):
    whole, code = Code(**keys), Code(**keys, subfield=order)
    field, words = whole._code.field, all_words(order, whole.n)
    lifted = Extension.between(GF(order), field).lifted(words)
    expected = words[~field.matmul(lifted, np.ascontiguousarray(whole.parity_check_matrix().T)).any(axis=1)]
    # A systematic encoder on the first independent positions keeps the lexicographic order.
    assert np.array_equal(code.encode(all_words(order, code.k)), expected)
    assert code.information_set == sorted({int(word.nonzero()[0][0]) for word in expected[1:]})
    assert not GF(order).matmul(expected, np.ascontiguousarray(code.parity_check_matrix().T)).any()
    assert np.count_nonzero(expected[1:], axis=1).min() >= code.distance_bound == whole.distance_bound


@pytest.mark.parametrize(("order", "degree"), [(4, 2), (4, 3), (8, 2), (9, 2), (3, 3), (16, 3)])
def test_under_conway_polynomials_the_subfields_root_is_the_norm(order, degree):
    base, field = GF(order), GF(order**degree)
    extension, generator = Extension.between(base, field), np.random.default_rng(0)
    assert extension.lifted(base.array([base.a]))[0] == field.kernels.pow(field.a, (field.order - 1) // (order - 1))
    elements = field.random(generator, 2, 20)
    coordinates = extension.lifted(extension.coordinates(elements).reshape(degree, -1))
    basis = field.powers(field.array([field.a]), degree).reshape(1, degree)
    assert np.array_equal(field.matmul(basis, coordinates), elements.reshape(1, -1))


@pytest.mark.parametrize(
    ("order", "shape"), [(2, (70, 150)), (2, (5, 0)), (2, (1100, 3)), (16, (9, 17)), (2**13, (77, 9))]
)
def test_a_product_of_bits_is_the_plain_product(order, shape):
    field, generator = GF(order), np.random.default_rng(1)
    matrix, bits = field.random(generator, *shape), GF(2).random(generator, 7, shape[0])
    assert np.array_equal(BitProduct.of(field, matrix)(bits), field.matmul(field.array(bits), matrix))


@pytest.mark.parametrize("shape", [(70, 200), (200, 70), (64, 64), (0, 5)])
def test_the_echelon_form_of_bits_is_the_one_in_a_larger_field(shape):
    generator = np.random.default_rng(2)
    bits = GF(2).matmul(GF(2).random(generator, shape[0], 60), GF(2).random(generator, 60, shape[1]))
    (ours, pivots), (plain, plain_pivots) = GF(2).kernels.echelon(bits), GF(4).kernels.echelon(bits)
    assert (ours.tolist(), pivots) == (plain.tolist(), plain_pivots)


@pytest.mark.parametrize(("order", "n", "k", "c"), [(16, 15, 5, 1), (16, 15, 6, 0), (64, 21, 12, 1), (27, 13, 4, 2)])
def test_bch_codes_are_those_of_galois(order, n, k, c):
    field = GF(order)
    base, extension = galois_field(GF(field.p)), galois_field(field)
    theirs = galois.BCH(n, k, field=base, extension_field=extension, c=c)
    keys = {"first_root": c, "generator": theirs.alpha}
    for size in ({"k": k}, {"designed_distance": theirs.d}, {"k": k, "designed_distance": theirs.d}):
        code = Code(field=extension, bch={"n": n} | size | keys)
        assert (code.designed_distance, code.generator_matrix().tolist()) == (theirs.d, theirs.G.tolist())
    short = Code(field=extension, bch={"n": n - 2, "k": k - 2} | keys)
    assert short.generator_matrix().tolist() == theirs.G[2:, 2:].tolist()
    backwards = Code(field=extension, bch={"n": n, "k": k, "order": "lowest-first"} | keys)
    assert backwards.generator_matrix().tolist() == theirs.G[::-1, ::-1].tolist()


@pytest.mark.parametrize(
    ("order", "coefficients", "distance"), [(16, [1, 1, 9], 5), (16, [1, 0, 9], 3), (16, [1, 3], 3), (9, [1, 0, 5], 3)]
)
def test_a_goppa_code_is_the_words_that_satisfy_the_congruence(order, coefficients, distance):
    field = galois_field(GF(order))
    g, x = galois.Poly(coefficients, field), galois.Poly.Identity(field)
    support = [element for element in field.elements if g(element)]
    inverses = field([galois.egcd(x - element, g)[1].coefficients(g.degree) for element in support])
    code, words = Code(field=field, goppa={"polynomial": g}), all_words(field.characteristic, len(support))
    expected = words[~GF(order).matmul(words, GF(order).array(inverses)).any(axis=1)]
    assert np.array_equal(code.encode(all_words(field.characteristic, code.k)), expected)
    assert code.designed_distance == distance


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"field": 64, "bch": {"n": 21, "k": 12}}, r"the nearest has k = 15 or 9.*`generator: 8`, which is a\^3$"),
        ({"field": 64, "bch": {"n": 23, "k": 12}}, "k = 17 or 11$"),
        ({"field": 64, "bch": {"n": 21, "designed_distance": 9}}, "has k = 0; the largest .* is 7.*`generator: 8`"),
        ({"field": 16, "bch": {"n": 15, "k": 5, "designed_distance": 5}}, "has k = 7"),
        ({"field": 16, "bch": {"n": 15}}, "needs `k` or `designed_distance`"),
        (
            {"field": 16, "bch": {"n": 15, "k": 5}, "subfield": 8},
            "no subfield of GF.16.; those have the orders 2, 4, 16",
        ),
        ({"field": 16, "bch": {"n": 15, "k": 5}, "type": "differential"}, "does not go with `type`"),
        ({"field": 16, "goppa": {"polynomial": "x + 1", "support": "0..2"}}, "1 is a root"),
        ({"field": 16, "goppa": {"polynomial": "x + 1", "support": ["0..0", 2, "2..5"]}}, "2 more than once"),
        ({"field": 16, "goppa": {"polynomial": "a"}}, "degree at least 1"),
        ({"field": 16, "goppa": {"polynomial": "x^9 + x + a"}}, "k = 0"),
        ({"field": 16, "curve": "line", "D": [0, 1], "G": 0, "multipliers": [1, 2], "subfield": 2}, "k = 0"),
        ({"field": 2**24, "goppa": {"polynomial": "x"}}, "without a `support`"),
        ({"field": 1024, "bch": {"n": 1023, "d": 301}, "limits": {"memory": 2**22}}, "the checks over GF.2. need"),
        ({"field": 64, "bch": {"n": 63, "k": 10}, "radius": 20, "limits": {"work": 9}}, "the Johnson radius 19"),
    ],
)
def test_a_refusal_names_its_cause(keys, cause):
    with pytest.raises(Error, match=cause):
        Code(**keys)


@pytest.mark.parametrize("dense_cutoff", [subcode.DENSE_CUTOFF, 0])
def test_a_subcode_comes_back_from_the_cache_and_from_a_pickle(dense_cutoff, monkeypatch):
    monkeypatch.setattr(subcode, "DENSE_CUTOFF", dense_cutoff)
    keys = {"field": 16, "bch": {"n": 15, "designed_distance": 9}, "subfield": 4, "radius": 5}
    built = Code(**keys)
    monkeypatch.delattr(subcode.Subcode, "of")
    word = built.encode([1, 2, 3, 0])
    word[:5] ^= 1
    for code in (Code(**keys), pickle.loads(pickle.dumps(built))):
        assert repr(code) == repr(built)
        assert [1, 2, 3, 0] in [found.message.tolist() for found in code.decode(word).candidates]
    assert Code(field=16, reed_solomon={"n": 15, "k": 7}).k == 7


def test_the_library_takes_strings_of_bits_and_arrays_over_the_subfield():
    code = Code(field=16, bch={"n": 15, "k": 5})
    assert code.encode("10000").tolist() == [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1]
    assert code.repair(["011001010011011", "000000000000001"]).errors.tolist() == [3, 1]
    (found,) = code.decode(code.field(code.encode("10000"))).candidates
    assert (type(found.message), len(found.coefficients)) == (galois.GF2, 9)
    assert code.decode("011001010011011").candidates[0].errors == [0, 1, 2]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("field: 2048\nbch: {n: 23, k: 12}", "a^89"),
        ("field: 2048\nbch: {n: 23, k: 12, generator: 2}", ""),
        ("field: 64\nbch: {n: 40, d: 5}", ""),
        ("field: 16\ngoppa: {polynomial: x^2 + 3*x + a}", "the 3 in"),
        ("field: 16\ngoppa: {polynomial: x^2 + Z(16)^3*x + z4^(2 + 1) + 1}", ""),
    ],
)
def test_what_may_not_be_meant_gets_a_warning(text, warning):
    assert [warning in found for found in parse_spec(text).warnings] == [True] * bool(warning)


def test_a_goppa_polynomial_may_be_in_z():
    in_z, in_x = (Code(field=16, goppa={"polynomial": f"{v}^2 + {v} + a^3", "support": "0..2^4-1"}) for v in "zx")
    assert in_z.generator_matrix().tolist() == in_x.generator_matrix().tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("field: 2^20\ngoppa: {polynomial: x^100000 + x + a}", "past the limit"),
        ("field: 2^20\nbch: {n: 1048575, k: 21}", "past the limit"),
        ("field: 2^20\nbch: {n: 1048575, d: 100001}", "past the limit"),
        ("field: 2\nbch: {n: 63, k: 36}", "write field: 64"),
        ("bch: {n: 63, k: 36}", "that of the roots"),
    ],
)
def test_the_reader_itself_refuses(text, cause):
    with pytest.raises(Error, match=cause):
        parse_spec(text)
