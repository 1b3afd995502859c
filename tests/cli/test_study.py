"""What the library and the commands show of a code, checked by putting its places into the functions in galois."""

import json
import pickle
import re
from functools import partial

import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._records.code_record import STUDIES
from tests.cases import CAB, GENERAL
from tests.support import ROOT, galois_field

SPECS = CAB | GENERAL


@pytest.fixture
def path(tmp_path, name):
    (tmp_path / "spec.yaml").write_text(SPECS[name])
    return str(tmp_path / "spec.yaml")


def values(code, text):
    """A function's values at those places of D that are affine points and no zero of a denominator."""
    GF, found = galois_field(code._code.field), {}
    expression = re.sub(r"(?<![\d^])(\d+)", r"GF(\1)", text).replace("^", "**")
    for position, place in enumerate(code.places):
        point = [place, 0] if isinstance(place, int) else place
        if isinstance(point, list) and len(point) == 2:
            names = {"GF": GF, "a": GF(code._code.field.a), "x": GF(point[0]), "y": GF(point[1])}
            try:
                found[position] = eval(expression, names)
            except ZeroDivisionError:
                continue
    return found


@pytest.mark.parametrize("name", SPECS)
def test_the_basis_spans_the_code_and_the_dual_is_orthogonal_to_it(name, path):
    code = Code.from_spec(path)
    field, orders = code._code.field, [own.pole_order for own in code.basis]
    rows = code.evaluate(np.eye(code.k, dtype=int))
    assert orders == sorted(set(orders))
    assert len(field.kernels.echelon(rows)[1]) == code.k
    for row, own in zip(rows, code.basis, strict=True):
        assert code.decode(row, radius=0).candidates[0].function == own.function
    for same in (code, pickle.loads(pickle.dumps(code))):
        dual = same.dual()
        assert (dual.k, dual.places) == (code.n - code.k, code.places)
        assert not field.matmul(dual.generator_matrix(), np.ascontiguousarray(rows.T)).any()
        assert dual.dual().generator_matrix().tolist() == code.generator_matrix().tolist()


@pytest.mark.parametrize("name", ["reed-solomon", "split fibres", "pole beside D", "infinity in D"])
def test_a_function_has_its_codeword_as_values_and_is_a_root_of_the_interpolant(run, name, path):
    code, generator = Code.from_spec(path), np.random.default_rng(0)
    GF = galois_field(code._code.field)
    coefficients = generator.integers(1, GF.order, code.k)
    sent = code.evaluate(coefficients)
    word = np.where(generator.permutation(code.n) < code.radius, generator.integers(0, GF.order, code.n), sent)
    record = json.loads(run("decode", path, "--show", "interpolant", "--timings", stdin=" ".join(map(str, word)))[0])
    assert record["decoder"] == "list"
    assert record["delta"] < code.s * (code.n - code.radius)
    basis, Q = (
        [values(code, own.function) for own in code.basis],
        list(map(partial(values, code), record["interpolant"])),
    )
    positions = set.intersection(*map(set, basis + Q))
    assert len(positions) > code.n / 2
    assert any(Q_t[position] for Q_t in Q for position in positions)
    for position in positions:
        assert GF(coefficients) @ GF([own[position] for own in basis]) == sent[position]
        for symbols in (sent, word):
            assert not sum((Q_t[position] * GF(symbols[position]) ** t for t, Q_t in enumerate(Q)), GF(0))


@pytest.mark.parametrize("name", ["special divisor"])
def test_info_shows_what_the_library_has(run, name, path):
    code = Code.from_spec(path)
    shown = json.loads(run("info", path, *(f"--show={own}" for own in STUDIES))[0])
    assert shown["generator"] == code.generator_matrix().tolist()
    assert shown["parity_check"] == code.parity_check_matrix().tolist()
    assert [tuple(own.values()) for own in shown["basis"]] == code.basis == [("1", 0), ("x", 4), ("y", 5)]
    assert [tuple(own.values()) for own in shown["apery"]["ring"]] == [("1", 0), ("y", 5), ("y^2", 10), ("y^3", 15)]
    for key in ("mu", "johnson_radius", "half_distance_radius"):
        assert shown[key] == getattr(code, key)
    table = run("info", path, "--show=generator", "--show=apery", "--format=table")[0]
    assert re.search(r"generator matrix\n 1  0 .*15  y\^3", table, re.DOTALL)


def test_candidates_with_equal_fields_are_equal_and_hash_alike():
    code = Code(field=7, curve="line", D="affine", G=1, radius=3)
    first, second = (code.decode([0, 1, 2, 3, 3, 3, 3]).candidates for _ in range(2))
    assert first == second == pickle.loads(pickle.dumps(first))
    assert len({*first, *second}) == 2
    assert [own.function for own in pickle.loads(pickle.dumps(first))] == ["x", "3"]
    assert first[1] != code.decode([3] * 7).candidates[0]


def test_what_a_code_cannot_show_is_refused_with_the_reason():
    bch = Code(field=16, bch={"n": 15, "k": 5})
    with pytest.raises(Error, match="trace code"):
        bch.dual()
    with pytest.raises(Error, match="values outside"):
        bch.evaluate([2] * len(bch.basis))
    with pytest.raises(Error, match="a row of coefficients"):
        bch.evaluate([1])
    with pytest.raises(Error, match="build it again"):
        pickle.loads((ROOT / "tests/fixtures/format-1/cyclic.pickle").read_bytes()).dual()
