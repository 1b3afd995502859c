"""Format 2, and the folder that holds it."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from agdecode._codes import construction
from agdecode._curves import general
from agdecode._errors import UserError
from agdecode._paper import expansions
from agdecode._rings import conversions
from agdecode._specs.reader import parse_spec
from agdecode._store.cache import descriptions
from agdecode._store.format_2 import CacheFile, pack
from agdecode._store.keys import code_key, curve_key
from agdecode._store.loading import load, load_code, load_curve
from tests.cases import CAB, GENERAL, spec
from tests.store.conftest import assert_same_lists
from tests.support import setup_of

SMALL = parse_spec(CAB["generalised"])


def hermitian(s, l):
    return parse_spec(spec(9, "hermitian", "affine", 6, s, l))


def names(cache, parsed):
    return {name for name, _ in cache.read(code_key(parsed.definition)).contents}


def rewrite(cache, parsed, change):
    key = code_key(parsed.definition)
    shelf = cache.read(key)
    change(shelf.contents)
    cache.path(key).write_bytes(pack(shelf, key))


@pytest.mark.parametrize("dense_cutoff", [0, expansions.DENSE_CUTOFF])
@pytest.mark.parametrize("name", ["pole beside D", "infinity first", "differential", "l past all use"])
def test_stored_tables_decode_as_the_built_ones(monkeypatch, cache, warnings, name, dense_cutoff):
    monkeypatch.setattr(expansions, "DENSE_CUTOFF", dense_cutoff)
    parsed = parse_spec((CAB | GENERAL)[name])
    built, loaded = load(parsed, cache), load(parsed, cache)
    assert (built.was_built, loaded.was_built, loaded.file) == (True, False, built.file)
    assert_same_lists(loaded.setup, built.setup)
    assert not warnings
    assert all(array.dtype.kind in "iu" for array in np.load(built.file, allow_pickle=False).values())


def test_an_l_of_any_size_is_stored(cache):
    parsed = parse_spec(spec(7, "line", "affine", 2, 1, 10**30))
    assert load(parsed, cache).setup.parameters == load(parsed, cache).setup.parameters


def test_pairs_share_the_file_of_their_code_and_build_only_what_it_lacks(monkeypatch, cache):
    first = load(hermitian(2, 3), cache)
    monkeypatch.delattr(construction, "build_code")
    second = load(hermitian(3, 6), cache)
    assert cache.files() == [first.file] == [second.file]
    assert {"code", "minus_tG/3", "inclusions/2", "inclusions/3"} <= names(cache, hermitian(2, 3))
    assert [line[-12:] for line in descriptions(first.file)] == ["s = 2, l = 3", "s = 3, l = 6"]
    assert not load(hermitian(2, 3), cache).was_built


def test_a_missing_table_is_built_and_an_unknown_one_is_kept(cache, warnings):
    load(SMALL, cache)

    def change(contents):
        contents["minus_tG/2", 99] = contents.pop(("minus_tG/2", 1))
        contents["of_a_later_release", 1] = {"numbers": np.arange(3)}

    rewrite(cache, SMALL, change)
    loaded = load(SMALL, cache)
    assert loaded.was_built
    assert_same_lists(loaded.setup, setup_of(CAB["generalised"]))
    contents = cache.read(code_key(SMALL.definition)).contents
    assert {("minus_tG/2", 1), ("minus_tG/2", 99)} <= contents.keys()
    assert contents["of_a_later_release", 1]["numbers"].tolist() == [0, 1, 2]
    assert not warnings


def test_tables_are_never_mixed_with_those_of_a_code_in_other_bases(cache):
    load(hermitian(2, 3), cache)
    rewrite(cache, hermitian(2, 3), lambda contents: contents.update({("code", 99): contents.pop(("code", 1))}))
    load(hermitian(1, 2), cache)
    assert "inclusions/2" not in names(cache, hermitian(1, 2))


def test_a_table_that_is_not_of_its_version_is_rebuilt_with_one_warning(cache, warnings):
    load(SMALL, cache)
    rewrite(cache, SMALL, lambda contents: contents.update({("minus_tG/1", 1): {}}))
    assert (load(SMALL, cache).was_built, load(SMALL, cache).was_built) == (True, False)
    (warning,) = warnings
    assert "minus_tG/1" in warning


def test_a_curve_is_resolved_once_for_all_its_codes(monkeypatch, cache):
    texts = [spec(8, "klein", "all", [([0, 1, 0], m)], s, 5) for m, s in [(6, 3), (7, 2)]]
    expected, (first, second) = setup_of(texts[1]), map(parse_spec, texts)
    load_code(first, cache)
    assert cache.files() == [cache.path(curve_key(first.definition.equation))]
    monkeypatch.delattr(general, "maximal_orders")
    monkeypatch.delattr(general, "ring_at")
    assert_same_lists(load(second, cache).setup, expected)
    assert len(load_curve(first.definition.equation, cache).places_at_infinity()) == 2


def test_a_curve_is_kept_though_its_spec_is_refused(cache):
    with pytest.raises(UserError, match="2 places at infinity"):
        load(parse_spec(spec(8, "klein", "all", 6, 1, 1)), cache)
    assert descriptions(*cache.files()) == ["the curve y^3 + x^3*y + x = 0 over GF(8)"]


@pytest.mark.parametrize("damage", ["bytes", "table"])
def test_a_damaged_curve_is_resolved_again_with_one_warning(cache, warnings, damage):
    equation = parse_spec(GENERAL["klein"]).definition.equation
    load_curve(equation, cache)
    key = curve_key(equation)
    cache.path(key).write_bytes(b"rubbish" if damage == "bytes" else pack(CacheFile({general.CURVE_TABLE: {}}), key))
    assert [len(load_curve(equation, cache).places_at_infinity()) for _ in range(2)] == [2, 2]
    assert len(warnings) == 1


def test_any_damage_is_noticed(cache, warnings):
    path = load(SMALL, cache).file
    whole = path.read_bytes()
    flips = [whole[:i] + bytes([whole[i] ^ 1]) + whole[i + 1 :] for i in [*range(0, len(whole), 97), len(whole) - 1]]
    for count, damaged in enumerate([b"", whole[:100], whole[:-1], whole + b"\0", *flips], 1):
        path.write_bytes(damaged)
        assert cache.read(code_key(SMALL.definition)) is None
        assert len(warnings) == count


def test_the_file_of_another_code_is_not_used(cache, warnings):
    other = parse_spec(CAB["repetition"])
    shutil.copy(load(SMALL, cache).file, cache.path(code_key(other.definition)))
    assert load(other, cache).setup.code.k == 1
    assert "another spec" in warnings[0]


def test_readers_never_see_half_a_file_and_writers_lose_no_table(cache, warnings):
    specs = [hermitian(s, l) for s in (1, 2, 3) for l in (3, 4)]
    with ThreadPoolExecutor(4) as pool:
        (path,) = set(pool.map(lambda i: load(specs[i % 6], cache, force=i % 4 == 0).file, range(24)))
    assert not warnings
    assert cache.files() == [path]
    assert not any(load(parsed, cache).was_built for parsed in specs)


def test_an_interrupted_write_leaves_nothing(monkeypatch, cache):
    def interrupt(descriptor):
        assert not cache.path(code_key(SMALL.definition)).exists()
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        load(SMALL, cache)
    assert not list(cache.folder.iterdir())


def test_a_sparse_table_of_a_ring_is_stored_small_and_read_back_whole(monkeypatch):
    monkeypatch.setattr(conversions, "SPARSE_CUTOFF", 0)
    ring = setup_of("{field: 256, curve: hermitian, D: [[0, 0], [0, 1]], G: 0}").code.ring
    arrays = {name: np.asarray(array) for name, array in conversions.ring_to_arrays("ring", ring).items()}
    assert sum(array.nbytes for array in arrays.values()) < ring.table.coefficients.nbytes / 4
    assert conversions.ring_from_arrays("ring", arrays, ring.field).table == ring.table
