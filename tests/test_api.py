import doctest
import pickle

import galois
import numpy as np
import pytest

import agdecode
from agdecode import Code
from agdecode._api import code as _api
from agdecode._api import description
from tests.support import GF, ROOT, galois_field


@pytest.fixture
def code():
    return Code.from_spec(ROOT / "configs/hermitian.yaml")


@pytest.mark.parametrize(("module", "least"), [(_api, 10), (description, 4)])
def test_the_docstring_examples(module, least):
    failed, attempted = doctest.testmod(module, extraglobs={"Code": Code})
    assert (failed, attempted >= least) == (0, True)


def test_the_public_names_are_few():
    assert dir(agdecode) == ["Candidate", "Code", "Decoding", "Error", "Repair", "__version__"]


def test_galois_arrays_go_in_and_come_out(code):
    field = galois_field(GF(16))
    messages = field.Random((3, 10), seed=1)
    words = code.encode(messages)
    assert type(words) is field is code.field
    assert np.array_equal(words, messages @ field(code.generator_matrix()))
    H = field(code.parity_check_matrix())
    assert (np.linalg.matrix_rank(H), (H @ words.T).any()) == (54, False)
    words[:, :20] += field(3)
    erasures = [[], [20, 21], np.arange(64) > 55]
    for message, decoding in zip(messages, code.decode_batch(words, erasures=erasures), strict=True):
        (found,) = decoding.candidates
        assert (type(found.message), found.distance, found.message.tolist()) == (field, 20, message.tolist())


def test_arguments_take_galois_fields_and_arrays_and_share_the_cache_with_specs(cache_dir, code):
    field = galois_field(GF(16))
    assert Code(field=field, curve="y⁴ + y = x⁵", D="affine", G=np.int64(15), s=2, l=4).radius == code.radius
    assert len(list(cache_dir.iterdir())) == 1
    line = Code(field=field, curve="line", D=field([1, 2, 4]), G=0, multipliers=range(5, 8), s=1, l=1, cache=False)
    assert line.encode([5]).tolist() == [5, 6, 7]
    assert len(list(cache_dir.iterdir())) == 1


def test_elements_past_63_bits_are_not_rounded():
    p = 2**64 - 59
    code = Code(field=p, curve="line", D=[0, 1, 2], G=1, s=1, l=1)
    assert code.encode([1, p - 1]).tolist() == [1, p - 1, p - 3]


def test_soft_input_is_an_array_with_a_column_for_each_symbol(code):
    sent = code.encode(range(10))
    (found,) = code.decode_soft(multiplicities=2 * np.eye(16, dtype=int)[sent]).candidates
    assert (found.score, found.codeword.tolist()) == (128, sent.tolist())
    assert (
        code.decode_soft(np.eye(16)[sent] + 0.01).candidates[0].message.tolist()
        == code.encode(range(10))[code.information_set].tolist()
    )


@pytest.mark.parametrize("filler", [None, -1, float("nan"), 99])
@pytest.mark.parametrize("container", [list, np.array])
def test_an_erased_position_may_hold_anything(code, container, filler):
    word = container([filler] * 40 + [5] * 24)
    (found,) = code.decode(word, erasures=None if filler is None else range(40)).candidates
    assert (found.distance, found.codeword.tolist()) == (0, [5] * 64)
    assert word[0] != 0


def test_masked_probabilities_are_zero_and_masked_rows_are_erased(code):
    values = np.ma.zeros((64, 16))
    values[:, 5], values[:, 7] = 1, 99
    values[:, 7] = values[:30] = np.ma.masked
    (found,) = code.decode_soft(values).candidates
    assert (found.codeword.tolist(), found.log_likelihood) == ([5] * 64, pytest.approx(30 * np.log(1 / 16)))


def test_masked_symbols_are_erased_and_a_code_can_be_sent_to_another_process(code):
    word = np.ma.array([1] * 40 + [5] * 24, mask=[True] * 40 + [False] * 24)
    (found,) = pickle.loads(pickle.dumps(code)).decode(word).candidates
    assert (found.distance, found.codeword.tolist()) == (0, [5] * 64)


def other_field():
    return galois.GF(16, irreducible_poly="x^4 + x^3 + 1", compile="python-calculate")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda code: code.decode(other_field().Zeros(64)),
            "modulus 25, but the code is over GF.16. with the modulus 19",
        ),
        (lambda code: code.encode([other_field().Zeros(10)]), "modulus 25"),
        (lambda code: Code(field=16, curve="line", D=other_field()([1, 2]), G=0, s=1, l=1), "modulus 25"),
        (lambda code: code.decode([0] * 63), "a word has 64 symbols"),
        (lambda code: code.decode([0] * 63 + [256]), "symbol 64: 256 is not an element"),
        (lambda code: code.decode([0.5] * 64), "0.5 is not an element"),
        (lambda code: code.decode([0] * 64, erasures=[64]), "positions from 0 to 63"),
        (lambda code: code.decode([0] * 64, erasures=[0] * 60 + [1] * 4), "pass booleans"),
        (lambda code: code.decode([0] * 64, radius="most"), "number of errors"),
        (lambda code: code.decode_soft(np.zeros((64, 16))), "every probability is zero"),
        (lambda code: code.decode_soft(np.ones((16, 64))), "expected 64×16"),
        (lambda code: Code(field=16, curve="hermitian", D="affine", G=64, s=1, l=1), "leave out s and l"),
        (lambda code: Code(field=16, reed_solomon={"n": 15, "k": 3}, radius=1, limits={"n": 9}), "limit of 9"),
    ],
)
def test_what_cannot_be_used_raises_the_one_error(code, call, cause):
    with pytest.raises(agdecode.Error, match=cause):
        call(code)


def test_a_code_needs_no_pair_and_keeps_that_in_a_pickle():
    code = pickle.loads(pickle.dumps(Code(field=8, curve="suzuki", D="affine", G=63)))
    assert (code.s, code.l, code.designed_distance, code.distance_bound) == (1, 1, 1, 6)
    assert code.radius == code.unique_radius == 2
    decoding = code.decode([None] * 3 + [1] + [5] * 60, radius="half")
    assert (decoding.radius, decoding.complete, decoding.candidates[0].codeword.tolist()) == (1, True, [5] * 64)
    assert "distance bound is only 6" in code.decode([None] * 6 + [5] * 58).reason
    assert code.decode_soft(np.eye(8)[[5] * 64]).candidates[0].codeword.tolist() == [5] * 64


@pytest.mark.parametrize("container", [np.array, list, np.ndarray.tolist, galois_field(GF(16)), np.ma.array, iter])
def test_a_batch_is_its_words_one_by_one_and_shares_no_memory_with_them(monkeypatch, code, container):
    monkeypatch.setattr(_api, "batch_size", lambda n: 7)
    words = code.encode(np.random.default_rng(0).integers(16, size=(20, 10)))
    words ^= (np.arange(64) < 2 * np.arange(20)[:, None]) * np.uint8(3)
    batch, alone = code.decode_batch(container(words)), [code.decode(word) for word in container(words)]

    def plain(decoding):
        found = [(type(c.codeword), c.codeword.tolist(), c.message.tolist(), c.distance) for c in decoding.candidates]
        return decoding.radius, decoding.complete, found

    assert list(map(plain, batch)) == list(map(plain, alone))
    assert not np.shares_memory(code.decode_batch(words[:1])[0].candidates[0].codeword, words)
    assert code.decode_batch([]) == []
