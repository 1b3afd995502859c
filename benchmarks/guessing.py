"""Time guessing against ordinary decoding, and the ladder's choice against every way to the same list."""

import shlex
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf
from time import perf_counter
from unittest.mock import patch

import numpy as np
from rich.table import Table

from agdecode._algebra import Array
from agdecode._codes.bounds import unique_radius
from agdecode._decoders import Ladder, Options, Setup
from agdecode._decoders.costs import Way, WayName, paper_operations, ways_to_guess
from agdecode._paper.radius import Parameters
from agdecode._words import Batch, Lists
from benchmarks.blocks import BYTES, cyclic
from benchmarks.command import Workspace
from benchmarks.measure import damage, medians, on_one_core
from benchmarks.specs import precomputed

ROUNDS = 3
# A run decodes as many words as take about this many operations. A way that needs more for one word is left out.
RUN_OPERATIONS, MOST_OPERATIONS, MOST_WORDS = 5e7, 1e9, 1000

RS_255, TERMS = cyclic(256, 285, 255, 223, 1)
RS_148 = cyclic(256, 285, 148, 118, 0)[0]
HERMITIAN = "field: 16\ncurve: hermitian\nD: affine\nG: {}"
BCH = "field: {}\nbch: {{n: {}, designed_distance: {}}}"
GOPPA = "field: 4096\ngoppa: {polynomial: x^64 + x^3 + x + a^7, support: 0..3487}"

TARGETS = [
    ("RS[255,223]", RS_255, 17),
    ("RS[255,223]", RS_255, 18),
    ("RS[148,118]", RS_148, 16),
    ("Hermitian [64,32]", HERMITIAN.format(37), 15),
    ("BCH [4200,4096]", BCH.format(8192, 4200, 17), 9),
    ("Goppa [3488,2720]", GOPPA, 65),
]
GRID = [
    ("RS[15,3]", cyclic(16, 19, 15, 3, 1)[0], (7, 8, 9, 10)),
    ("RS[31,15]", cyclic(32, 37, 31, 15, 1)[0], (9, 10, 11)),
    ("RS[255,64]", cyclic(256, 285, 255, 64, 1)[0], (96, 97, 115)),
    ("RS[255,191]", cyclic(256, 285, 255, 191, 1)[0], (33, 34)),
    ("RS[148,118]", RS_148, (16, 17)),
    ("RS[1000,800] GF(65537)", "field: 65537\nreed-solomon: {n: 1000, k: 800}", (101, 102)),
    ("Klein [23,4]", "field: 8\ncurve: klein\nD: all\nG: [{place: [0, 1, 0], multiplicity: 6}]", (9, 10, 11, 13)),
    ("Hermitian [64,10]", HERMITIAN.format(15), (25, 26, 28, 30, 32)),
    ("Hermitian [64,32]", HERMITIAN.format(37), (14, 15)),
    ("Hermitian [512,384]", "field: 64\ncurve: hermitian\nD: affine\nG: 411", (51, 52)),
    ("BCH [63,10]", BCH.format(64, 63, 27), (14, 16, 19)),
    ("BCH [255,223]", BCH.format(256, 255, 9), (5, 6)),
]


def _words(setup: Setup, errors: int, operations: float) -> tuple[Array, Array]:
    """Return codewords, and words with so many errors, as many as make a run at these operations for each."""
    code, generator = setup.code, np.random.default_rng(0)
    count = int(np.clip(RUN_OPERATIONS / operations, 2, MOST_WORDS))
    sent = code.encode(code.field.random(generator, count, code.k))
    return sent, np.array([damage(code.field, row, errors, 0, generator).rows[0] for row in sent])


def _seconds(decode: Callable[[Batch], Lists], sent: Array, received: Array) -> float:
    """Return the seconds for each word of a batch. Every list must be complete, and hold what was sent."""
    start = perf_counter()
    lists = decode(Batch.of_rows(received)).checked()
    seconds = perf_counter() - start
    if not lists.is_proved.all() or (lists.rows == sent[lists.owners]).all(axis=1).sum() != len(sent):
        raise AssertionError("a list is wrong")
    return seconds / len(sent)


def _timer(setup: Setup, radius: int, operations: float, *, shortcut: bool = True) -> Callable[[], float]:
    """Return a timer of words with as many errors as the radius. It has run once, so the tables are built."""
    decode = Ladder.of(setup, Options(radius, shortcut)).decode
    timer = partial(_seconds, decode, *_words(setup, radius, operations))
    timer()
    return timer


def _ordinary(command: str, workspace: Workspace, setup: Setup) -> Callable[[], float]:
    """Return a timer of a peer on blocks of RS[255,223] with 16 errors."""
    (sent, received), source = _words(setup, 16, 1), workspace.folder / "received"
    source.write_bytes(received.tobytes())

    def timer() -> float:
        arguments = [*shlex.split(command), "decode", *map(str, [*TERMS, source, workspace.output])]
        seconds = float(subprocess.run(arguments, check=True, capture_output=True).stdout)
        if workspace.output.read_bytes() != setup.code.messages(sent).tobytes():
            raise AssertionError(f"the output of {command} is wrong")
        return seconds / len(sent)

    return timer


def compare_guessing(commands: Sequence[str]) -> Table:
    table = Table("code", "half", "radius", "µs", "at half, µs", "ratio", "a peer at half, µs", "ratio")
    table.title = "Guessing, for each word of a batch"
    with on_one_core(), Workspace.of(RS_255) as workspace:
        for name, spec, radius in TARGETS:
            setup = precomputed(spec)
            half, operations = unique_radius(setup.code), ways_to_guess(setup.code, radius, 0)[0].operations
            runs = {"far": _timer(setup, radius, operations / 4), "half": _timer(setup, half, 1)}
            peers = {command: _ordinary(command, workspace, setup) for command in commands if spec == RS_255}
            times = medians(runs | peers, ROUNDS)
            cells = [name, str(half), str(radius), f"{times['far'] * 1e6:.0f}"]
            for base in [times["half"], *([min(times[peer] for peer in peers)] if peers else [])]:
                cells += [f"{base * 1e6:.1f}", f"{times['far'] / base:.0f}"]
            table.add_row(*cells)

        setup = precomputed(RS_255)
        (source := workspace.folder / "blocks").write_bytes(_words(setup, 15, 1)[1].tobytes() * 400)
        repairs = {own: partial(workspace.timed, "repair", source, *BYTES[:2], "--radius", own) for own in (16, 17)}
        seconds = medians(repairs, 2 * ROUNDS)
        table.caption = f"With 15 errors, repair --radius 17 takes {seconds[17] / seconds[16]:.2f} times as long."
    return table


@contextmanager
def _only(way: WayName) -> Iterator[None]:
    with patch("agdecode._decoders.setup.ways_to_guess", lambda *_: [Way(1, way), Way(inf, "codewords")]):
        yield


def _timer_of_way(setup: Setup, radius: int, way: Way) -> Callable[[], float]:
    if way.name == "paper":
        return _timer(setup, radius, way.operations, shortcut=False)
    alone = replace(setup, parameters=Parameters(1, 1, radius), has_pair=False)
    words = _words(alone, radius, way.operations)

    def timer() -> float:
        with _only(way.name):
            return _seconds(ladder.decode, *words)

    with _only(way.name):
        ladder = Ladder.of(alone, Options(shortcut=False))
    timer()
    return timer


def compare_choice() -> Table:
    table = Table("code", "radius", "chosen", "estimate, µs", "µs", "best", "its µs", "ratio")
    table.title = "The ladder's choice"
    with on_one_core():
        for name, spec, radii in GRID:
            for radius in radii:
                setup = precomputed(f"{spec}\nradius: {radius}")
                ways = ways_to_guess(setup.code, radius, 0)
                paper = [Way(paper_operations(setup.code, setup.parameters), "paper")] if setup.has_pair else []
                plan = Ladder.of(setup, Options(radius)).rule.unerased_plan
                chosen = plan.ways[0] if plan else paper[0]
                tried = [way for way in ways + paper if way.operations <= min(MOST_OPERATIONS, 300 * chosen.operations)]
                runs: dict[str, Callable[[], float]] = {way.name: _timer_of_way(setup, radius, way) for way in tried}
                times = medians(runs | {"ladder": _timer(setup, radius, chosen.operations)}, ROUNDS)
                own, best = times.pop("ladder"), min(times, key=times.__getitem__)
                figures = f"{chosen.operations / 1e3:.0f}", f"{own * 1e6:.0f}", best, f"{times[best] * 1e6:.0f}"
                table.add_row(name, str(radius), chosen.name, *figures, f"{own / times[best]:.2f}")
    return table
