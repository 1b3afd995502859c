"""Decode bit LLRs from BPSK in Gaussian noise: time the search, and count what ``repair`` accepts."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np
from rich.table import Table

from agdecode import Code
from agdecode._algebra.field import Array
from agdecode._codes.bounds import false_decoding_rate
from agdecode._decoders.ladder import Ladder, Options
from agdecode._decoders.llr_repair import repair_llrs
from agdecode._decoders.nearest import Nearest
from agdecode._runs.channel import Gaussian
from agdecode._words.batch import Batch
from agdecode._words.reliabilities import BitLlrs
from benchmarks.measure import medians, on_one_core

ROUNDS, TIMED, SLOW_TIMED = 5, 256, 32
# The code, Eb/N0, the number of frames, and that of words of pure noise.
CASES: dict[str, tuple[dict[str, Any], float, int, int]] = {
    "RS[15,7] GF(16)": ({"field": 16, "reed_solomon": {"n": 15, "k": 7}, "s": 4, "l": 6}, 2.5, 20_000, 20_000),
    "Hermitian [64,32] GF(16)": (
        {"field": 16, "curve": "hermitian", "D": "affine", "G": 37, "s": 9, "l": 11},
        3.5,
        5000,
        10_000,
    ),
    "BCH [127,64]": ({"field": 128, "bch": {"n": 127, "k": 64}}, 2.5, 5000, 20_000),
    "RS[255,239] GF(256)": ({"field": 256, "reed_solomon": {"n": 255, "k": 239}}, 6.0, 5000, 5000),
    "RS[255,223] GF(256)": ({"field": 256, "reed_solomon": {"n": 255, "k": 223}}, 5.0, 2000, 2000),
}


def _frames(code: Code, ebn0: float, count: int) -> tuple[Array, list[Gaussian]]:
    generator, field = np.random.default_rng(0), code._code.field
    sent = code.encode(field.random(generator, count, code.k))
    return sent, [Gaussian.draw(field, word, code.k / code.n, ebn0, generator) for word in sent]


def _each(work: Callable[[], object], count: int) -> Callable[[], float]:
    def seconds() -> float:
        start = perf_counter()
        work()
        return (perf_counter() - start) / count

    return seconds


def _times(code: Code, frames: list[Gaussian]) -> list[str]:
    llrs = np.array([frame.llrs for frame in frames[:TIMED]])
    runs = {
        "batch": _each(lambda: code.decode_soft(llrs=llrs), TIMED),
        "alone": _each(lambda: [code.decode_soft(llrs=row) for row in llrs], TIMED),
    }
    if code.s > 1:
        tables = [frame.probabilities.values for frame in frames[:SLOW_TIMED]]
        runs["soft"] = _each(lambda: list(map(code.decode_soft, tables)), SLOW_TIMED)
    with on_one_core():
        times = medians(runs, ROUNDS)
    ratios = [f"{times['soft'] / times['batch']:.0f}, {times['soft'] / times['alone']:.0f}"] if code.s > 1 else []
    return [*(f"{seconds * 1e6:.0f}" for seconds in times.values()), *ratios]


def compare_search() -> Table:
    headers = "code", "Eb/N0", "frames", "half distance", "search", "proved", "batch", "alone", "Kötter–Vardy", "ratios"
    table = Table(*headers, title="Frame error rates, and µs for each word")
    for name, (keys, ebn0, count, _) in CASES.items():
        code = Code(**keys, cache=False)
        sent, frames = _frames(code, ebn0, count)
        decodings = code.decode_soft(llrs=[frame.llrs for frame in frames])
        assert isinstance(decodings, list)
        shares = [
            np.count_nonzero([frame.decisions for frame in frames] != sent, axis=1) > code.unique_radius,
            (np.array([decoding.candidates[0].codeword for decoding in decodings]) != sent).any(axis=1),
            [decoding.likeliest for decoding in decodings],
        ]
        table.add_row(
            name, str(ebn0), f"{count:,}", *(f"{np.mean(share):.2g}" for share in shares), *_times(code, frames)
        )
    return table


def _accepted(code: Code, llrs: Array) -> Nearest:
    """Repair each row of LLRs by the rule of the ``repair`` command, at half the distance."""
    batch = Batch.of_reliabilities(BitLlrs(llrs[:, None], code._bare_layout.bit_basis))
    return repair_llrs(Ladder.of(code._setup, Options("half")), batch)


def compare_acceptance() -> Table:
    headers = "code", "frames", "repaired", "wrongly", "noise", "accepted", "rate", "from hard decisions"
    table = Table(*headers, title="What repair accepts, at half the distance")
    for name, (keys, ebn0, count, noise) in CASES.items():
        code = Code(**keys, cache=False)
        sent, frames = _frames(code, ebn0, count)
        codewords, errors = _accepted(code, np.array([frame.llrs for frame in frames]))
        wrong = (errors >= 0) & (codewords != sent).any(axis=1)
        llrs = np.random.default_rng(1).normal(size=(noise, code.n * code._code.field.degree))
        taken = int((_accepted(code, llrs).distances >= 0).sum())
        counts = (f"{number:,}" for number in (count, (errors >= 0).sum(), wrong.sum(), noise, taken))
        table.add_row(
            name, *counts, f"{taken / noise:.2g}", f"{false_decoding_rate(code._code, code.unique_radius):.2g}"
        )
    return table
