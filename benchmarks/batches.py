"""Time many short words in the library, in ``decode`` and in ``simulate``."""

from __future__ import annotations

import gc
import json
from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np
from rich.table import Table

from agdecode import Code, Decoding
from agdecode._runs.channel import draw_noise
from agdecode._runs.simulation.trials import Experiment, Trials
from benchmarks.command import Workspace
from benchmarks.measure import medians, on_one_core
from benchmarks.specs import hermitian, precomputed

ROUNDS, LIBRARY_WORDS, COMMAND_WORDS = 3, 4000, 20_000
LOW_RATE = hermitian(16, 15)
HALF_RATE = "field: 16\ncurve: hermitian\nD: affine\nG: 37\nradius: 13\n"


def _library(workspace: Workspace) -> dict[str, float]:
    """Return the seconds per word of ``Code.decode_batch``, and of ``Code.decode`` in a loop."""
    sent, path = workspace.words(LIBRARY_WORDS, 18)
    code, words = Code.from_spec(workspace.spec, cache=False), np.loadtxt(path, int)
    # Results are many small objects, whose collection would otherwise also scan all that the benchmarks import.
    gc.freeze()

    def seconds(decode: Callable[[], list[Decoding]]) -> float:
        start = perf_counter()
        decodings = decode()
        elapsed = perf_counter() - start
        if [[found.codeword.tolist() for found in each.candidates] for each in decodings] != [[c] for c in sent]:
            raise AssertionError("a list is wrong")
        return elapsed / LIBRARY_WORDS

    runs = {
        "Code.decode_batch": partial(seconds, lambda: code.decode_batch(words)),
        "Code.decode on each word": partial(seconds, lambda: list(map(code.decode, words))),
    }
    return medians(runs, ROUNDS)


def _command(workspace: Workspace) -> dict[str, float]:
    """Return the seconds per word of the ``decode`` command, less its start-up."""
    (sent, path), one = workspace.words(COMMAND_WORDS, 18), workspace.words(1, 18)[1]

    def seconds() -> float:
        start_up = min(workspace.timed("decode", one) for _ in range(2))
        whole = workspace.timed("decode", path)
        records = map(json.loads, workspace.output.read_text().splitlines())
        if [[found["codeword"] for found in record["candidates"]] for record in records] != [[c] for c in sent]:
            raise AssertionError("a list is wrong")
        return (whole - start_up) / COMMAND_WORDS

    return medians({"decode, from text to JSON Lines": seconds}, ROUNDS)


def _simulation(workspace: Workspace) -> dict[str, float]:
    """Return the seconds per trial of ``simulate``, less its start-up, and of the random draws that it makes."""
    code, options = precomputed(HALF_RATE).code, ("--errors", 12, "--radius", 13, "--trials")

    def draws() -> float:
        start = perf_counter()
        for first in range(0, COMMAND_WORDS, 1000):
            for generator in Experiment("errors", 0, 13, None, 0).generators(Trials(12, range(first, first + 1000))):
                generator.integers(0, code.field.order, code.k, np.uint64)
                draw_noise(code.field, code.n, None, 12, 0, generator)
        return (perf_counter() - start) / COMMAND_WORDS

    def seconds() -> float:
        start_up = min(workspace.timed("simulate", *options, 1) for _ in range(2))
        whole = workspace.timed("simulate", *options, COMMAND_WORDS)
        if json.loads(workspace.output.read_text())["failures"]:
            raise AssertionError("a trial has failed")
        return (whole - start_up) / COMMAND_WORDS

    return medians({"simulate": seconds, "the random draws of simulate": draws}, ROUNDS)


def compare_batches() -> Table:
    table = Table("code", "errors", "work", "µs", title="Many short words, µs each")
    with on_one_core(), Workspace.of(LOW_RATE) as low_rate, Workspace.of(HALF_RATE) as half_rate:
        for name, errors, times in [
            ("Hermitian [64,10]", 18, _library(low_rate) | _command(low_rate)),
            ("Hermitian [64,32]", 12, _simulation(half_rate)),
        ]:
            for work, seconds in times.items():
                table.add_row(name, str(errors), work, f"{seconds * 1e6:.1f}")
    return table
