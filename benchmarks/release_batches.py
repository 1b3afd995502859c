"""Many short words, in this version and in an earlier one."""

from __future__ import annotations

import json
import sys
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np
from rich.table import Table

from agdecode._runs.channel import draw_noise
from agdecode._runs.simulation.trials import Experiment, Trials
from benchmarks.command import Session
from benchmarks.measure import medians, on_one_core
from benchmarks.release import Version
from benchmarks.specs import hermitian, precomputed

ROUNDS = 3
LOW_RATE = hermitian(16, 15)
HALF_RATE = "field: 16\ncurve: hermitian\nD: affine\nG: 37\nradius: 13\n"


def _library(pythons: list[str], count: int = 4000) -> list[list[float]]:
    """``decode_batch``, and then ``decode`` on each word."""
    with Session.of(LOW_RATE) as session, ExitStack() as stack:
        sent, path = session.words(count, 18)
        words = np.loadtxt(path, int).tolist()
        versions = [stack.enter_context(Version.started(python)) for python in pythons]

        def seconds(version: Version, at_once: bool) -> float:
            answers = version.ask(words=[[word, None] for word in words], at_once=at_once)
            if [found for _, _, found in answers] != [[codeword] for codeword in sent]:
                raise AssertionError("a list is wrong")
            return float(sum(time for time, _, _ in answers)) / count

        for version in versions:
            version.ask(spec=LOW_RATE)
        return [_medians([partial(seconds, version, at_once) for version in versions]) for at_once in (True, False)]


def _medians(runs: list[partial[float]]) -> list[float]:
    return list(medians(dict(enumerate(runs)), ROUNDS).values())


def _command(pythons: list[str], count: int = 20_000) -> list[float]:
    with Session.of(LOW_RATE) as session:
        (sent, path), one = session.words(count, 18), session.words(1, 18)[1]

        def seconds(version: Session) -> float:
            start_up = min(version.timed("decode", one) for _ in range(2))
            whole = version.timed("decode", path)
            records = map(json.loads, version.output.read_text().splitlines())
            if [[found["codeword"] for found in record["candidates"]] for record in records] != [[c] for c in sent]:
                raise AssertionError("a list is wrong")
            return (whole - start_up) / count

        return _medians([partial(seconds, replace(session, python=python)) for python in pythons])


def _simulation(pythons: list[str], count: int = 20_000) -> list[float]:
    """Each version, and then the random draws that both make."""
    code, options = precomputed(HALF_RATE).code, ("--errors", 12, "--radius", 13, "--trials")

    def draws() -> float:
        start = perf_counter()
        for first in range(0, count, 1000):
            for generator in Experiment("errors", 0, 13, None, 0).generators(Trials(12, range(first, first + 1000))):
                generator.integers(0, code.field.order, code.k, np.uint64)
                draw_noise(code.field, code.n, None, 12, 0, generator)
        return (perf_counter() - start) / count

    def seconds(version: Session) -> float:
        start_up = min(version.timed("simulate", *options, 1) for _ in range(2))
        whole = version.timed("simulate", *options, count)
        if json.loads(version.output.read_text())["failures"]:
            raise AssertionError("a trial has failed")
        return (whole - start_up) / count

    with Session.of(HALF_RATE) as session:
        return _medians([*(partial(seconds, replace(session, python=python)) for python in pythons), partial(draws)])


def compare_batches(release: str | None) -> Table:
    caption = None if release else "Skipped: name the Python of an earlier version with --release."
    table = Table("work", "µs a word", "the release", "ratio", title="Batches against the release", caption=caption)
    if release:
        pythons = [sys.executable, release]
        with on_one_core():
            (batch, single), command, (*whole, draws) = _library(pythons), _command(pythons), _simulation(pythons)
        for work, (ours, theirs) in {
            "Hermitian [64,10], 18 errors: decode_batch": batch,
            "decode on each word": single,
            "the command, from text to JSON Lines": command,
            "Hermitian [64,32], 12 errors: simulate": whole,
            "less its random draws": [seconds - draws for seconds in whole],
        }.items():
            table.add_row(work, f"{ours * 1e6:.1f}", f"{theirs * 1e6:.1f}", f"{theirs / ours:.1f}")
    return table
