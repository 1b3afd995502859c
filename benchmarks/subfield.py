"""Time batches of binary BCH and Goppa codes against galois, and against ``bchlib`` if it is installed."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import galois
import numpy as np
from rich.table import Table

from agdecode import Code
from agdecode._algebra.field import Array
from benchmarks.measure import medians, on_one_core

ROUNDS, WORDS, GALOIS_WORDS = 5, 1000, 8
# The modulus of both peers, and the length: whole bytes of data, and 104 checks. The first is a sector of flash.
MODULUS, LENGTHS, T = 0x201B, (4200, 8184), 8
GOPPA = {"polynomial": "x^64 + x^3 + x + a^7", "support": "0..3487"}


def _words(code: Code, errors: int) -> tuple[Array, Array]:
    generator = np.random.default_rng(0)
    sent = code.encode(generator.integers(0, 2, (WORDS, code.k), np.uint8))
    return sent, sent ^ generator.permuted(np.tile(np.arange(code.n) < errors, (WORDS, 1)), axis=1)


def _timed(decode: Callable[[Any], Any], received: Any, wanted: Array) -> float:
    start = perf_counter()
    found = decode(received)
    seconds = perf_counter() - start
    if not np.array_equal(found, wanted):
        raise AssertionError("a decoder's output is wrong")
    return seconds / len(wanted)


def _kernel(bch: Any, k: int, packed: Array) -> Array:
    """Correct a copy of the words with the Linux kernel's BCH decoder, which takes eight bits to a byte."""
    rows = packed.copy()
    for data, checks in zip(rows[:, : k // 8], rows[:, k // 8 :], strict=True):
        bch.decode(data, checks)
        bch.correct(data, checks)
    return rows


def _peers(code: Code, sent: Array, received: Array) -> dict[str, Callable[[], float]]:
    theirs = galois.BCH(2**13 - 1, d=2 * T + 1, extension_field=galois.GF(2**13, irreducible_poly=MODULUS))
    some, decode = galois.GF2(received[:GALOIS_WORDS]), partial(theirs.decode, output="codeword")
    peers = {"galois": partial(_timed, decode, some, sent[:GALOIS_WORDS])}
    try:
        bch = importlib.import_module("bchlib").BCH(T, prim_poly=MODULUS)
    except ImportError:
        return dict(peers)
    packed = np.packbits(received, axis=1), np.packbits(sent, axis=1)
    return {**peers, "bchlib": partial(_timed, partial(_kernel, bch, code.k), *packed)}


def _row(name: str, keys: dict[str, Any]) -> list[str]:
    start = perf_counter()
    code = Code(**keys, cache=False)
    code.repair(np.ones(code.n, np.uint8))
    set_up = perf_counter() - start
    sent, received = _words(code, code.radius)
    runs: dict[str, Callable[[], float]] = _peers(code, sent, received) if "bch" in keys else {}
    runs["ours"] = partial(_timed, lambda words: code.repair(words).codewords, received, sent)
    # galois compiles on its first call.
    medians(runs, 1)
    times = medians(runs, ROUNDS)
    cells = [f"{name} [{code.n},{code.k}]", str(code.radius), f"{set_up:.2f}", f"{times['ours'] * 1e6:.1f}"]
    for peer in ("galois", "bchlib"):
        cells += [f"{times[peer] * 1e6:.1f}", f"{times[peer] / times['ours']:.2f}"] if peer in times else ["", ""]
    return cells


def compare_subfield() -> Table:
    headers = "code", "errors", "set-up, s", "agdecode", "galois", "ratio", "bchlib", "ratio"
    table = Table(*headers, title="Binary codes in a batch, µs for each word")
    with on_one_core():
        for n in LENGTHS:
            field = {"order": 2**13, "modulus": MODULUS}
            table.add_row(*_row("BCH", {"field": field, "bch": {"n": n, "designed_distance": 2 * T + 1}}))
        table.add_row(*_row("Goppa", {"field": 2**12, "goppa": GOPPA}))
    return table
