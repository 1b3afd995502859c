"""Every public argument with every wrong type, and one code in several threads."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from types import SimpleNamespace

import numpy as np
import pytest

from agdecode import Code, Error
from agdecode._clock import Clock
from agdecode._tables import Tables, derived
from tests.support import ROOT

KEYS = {"field": 4, "curve": "line", "D": "affine", "G": 1, "cache": False}
WORD = [0, 1, 2, 3]
WRONG = [
    *[None, 3, -1, 2.5, 1j, True, 10**30, "three", "", b"\0\1", "a\0b", object(), len, int, {1, 2}, {"a": 1}, {0: 1}],
    *[[], [[]], [None], [[1], [2, 3]], [[[1]]], ["a"] * 4, [object()] * 4, [{}] * 4, [[0, 1, 2, [3]]], [0, 1, 2, [3]]],
    *[np.array(3), np.array(None), np.zeros((2, 2, 4), int), np.array(["a"] * 4), np.zeros(4, complex), np.ones(2)],
    *[np.zeros(4, "M8[s]"), np.zeros(4, "i1,i1"), np.ma.masked, np.ma.masked_all(3), [np.ma.masked] * 4, range(10)],
    *[[np.zeros(4, int), None], [WORD, 3], [[None] * 4, np.zeros((4, 2))], np.ma.masked_all((2, 4), "U1")],
]
CALLS = {
    "encode": {"message": [1, 2], "frames": None},
    "repair": {"words": [WORD], "radius": None, "frames": None},
    "decode": {"word": WORD, "radius": None, "erasures": [0], "shortcut": True},
    "decode_batch": {"words": [WORD], "radius": None, "erasures": [[0]], "shortcut": True},
    "decode_batch ": {"words": np.array([WORD] * 4), "erasures": np.zeros((4, 4), bool)},
    "decode_soft": {"probabilities": np.eye(4), "cost": 4, "effort": None, "radius": None},
    "decode_soft ": {"multiplicities": np.eye(4), "cost": None},
    "decode_soft  ": {"llrs": np.ones(8), "effort": 1, "radius": None, "cost": None},
}


def foreign_errors(function, arguments, name):
    """A wrong value may be read generously, or else must be refused with our own error."""
    function(**arguments)
    found = []
    for value in WRONG:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                function(**arguments | {name: value})
        except Error:
            continue
        except Exception as error:
            found.append(f"{value!r}: {error!r}")
    return found


@pytest.mark.parametrize(("method", "name"), [(method, name) for method, names in CALLS.items() for name in names])
def test_a_wrong_type_in_a_method_is_our_own_error(method, name):
    assert foreign_errors(getattr(Code(**KEYS), method.strip()), CALLS[method], name) == []


@pytest.mark.parametrize("name", Code.__init__.__kwdefaults__)
def test_a_wrong_type_in_the_constructor_is_our_own_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert foreign_errors(Code, KEYS, name) == []


@pytest.mark.parametrize("name", ["path", "cache", "limits"])
def test_a_wrong_type_in_from_spec_is_our_own_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert foreign_errors(Code.from_spec, {"path": ROOT / "configs/qr.yaml", "cache": False}, name) == []


def test_erasures_for_a_batch_are_one_entry_for_each_word():
    with pytest.raises(Error, match="for each word, but is 3"):
        Code(**KEYS).decode_batch([WORD], erasures=3)


@pytest.mark.parametrize(
    "convert",
    [
        lambda rows: np.array(rows, object),
        lambda rows: [np.array(row, object) for row in rows],
        lambda rows: np.ma.array(np.array(rows, object), mask=[[1, 0, 0, 0], [0] * 4]),
    ],
)
def test_none_in_an_array_of_objects_is_an_erasure(convert):
    code, rows = Code(**KEYS), convert([[0, None, 2, 3], [None, None, None, 3]])
    repair = code.repair(rows)
    assert (repair.codewords.tolist(), repair.errors[1]) == ([WORD, [None, None, None, 3]], -1)
    assert code.repair(rows[0]).codewords.tolist() == code.decode(rows[0]).candidates[0].codeword.tolist() == WORD


def test_times_are_never_negative_while_other_threads_build_tables():
    for _ in range(6):
        code, barrier = Code(field=16, curve="hermitian", D="affine", G=15, s=2, l=4, cache=False), Barrier(4)

        def seconds(thread, code=code, barrier=barrier):
            barrier.wait()
            words = np.random.default_rng(thread).integers(0, 16, (6, 64))
            return [
                code.decode(word, erasures=range(thread + row), radius="max").seconds for row, word in enumerate(words)
            ]

        with ThreadPoolExecutor(4) as pool:
            assert min(map(min, pool.map(seconds, range(4)))) >= 0


def test_a_clock_does_not_stand_still_for_a_table_that_another_thread_builds(monkeypatch):
    now, tables = [0.0], Tables()
    for module in ("_clock", "_tables"):
        monkeypatch.setattr(f"agdecode.{module}.perf_counter", lambda: now[0])

    @derived
    def slow_table(owner):
        now[0] += 5
        return 1

    clock = Clock(tables)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(slow_table, SimpleNamespace(tables=tables)).result()
    clock.lap("roots")
    assert clock.seconds["roots"] == 5
