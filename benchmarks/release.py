"""This version against an earlier one, each in a process of its own, by the clock and through the library."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import IO, Any

import numpy as np
from rich.table import Table

from agdecode._algebra.field import Array
from agdecode._words.batch import Erased
from benchmarks import erasures, kernel_sets, peers
from benchmarks.curves import PAIRS
from benchmarks.measure import ROUNDS, damage, ms, on_one_core
from benchmarks.specs import hermitian, on_first_places, pair, precomputed, reed_solomon, title

SCRIPT = str(Path(__file__).with_name("release_peer.py"))


@dataclass(frozen=True)
class Version:
    requests: IO[str]
    replies: IO[str]

    @staticmethod
    @contextmanager
    def started(python: str) -> Iterator[Version]:
        with subprocess.Popen([python, SCRIPT], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdin
            assert process.stdout
            yield Version(process.stdin, process.stdout)

    def ask(self, **request: object) -> Any:
        print(json.dumps(request), file=self.requests, flush=True)
        return json.loads(self.replies.readline())


def race_versions(versions: Sequence[Version], words: Sequence[Array | Erased], **options: object) -> list[float]:
    """The median seconds of each version on the spec that it was last sent. Proved lists must agree.

    The first word fills the tables that are built on first use, and is not counted.
    """
    plain = [[w.symbols.tolist(), w.mask.tolist()] if isinstance(w, Erased) else [w.tolist(), None] for w in words]
    seconds: list[list[float]] = [[] for _ in versions]
    for batch in [plain[:1], *filter(None, (plain[1 + start :: ROUNDS] for start in range(ROUNDS)))]:
        answers = [version.ask(words=batch, **options) for version in versions]
        for column, answer in zip(seconds, answers, strict=True):
            column += [time for time, _, _ in answer]
        for lists in zip(*answers, strict=True):
            if len({json.dumps(found) for _, complete, found in lists if complete}) > 1:
                raise AssertionError("two versions prove different lists")
    return [median(column[1:]) for column in seconds]


def _cases() -> dict[str, int]:
    """The codes of the other benchmarks, each with its number of words."""
    curves = [(on_first_places(q, equation, *rest), 30) for q, *equations, rest in PAIRS for equation in equations]
    long = [(reed_solomon(order, 2**15, 2**13), 3) for order in (65537, 2**16)]
    heavy = [(reed_solomon(256, 255, 64, 16, 32), 5), (hermitian(64, 20, 2, 10), 20)]
    return dict([*peers.PRIME, *kernel_sets.CASES, *erasures.CASES, *peers.BINARY, *curves, *long, *heavy])


def compare_release(release: str | None) -> Table:
    headers = "code", "s, l", "set-up", "τ errors", "ms", "with the shortcut", "2 errors", "n/3 erased, τ", "and 2"
    caption = None if release else "Skipped: name the Python of an earlier version with --release."
    table = Table(*headers, title="This version's time over the release's", caption=caption)
    with on_one_core(), ExitStack() as stack:
        versions = [stack.enter_context(Version.started(python)) for python in (sys.executable, release) if python]
        for spec, count in _cases().items() if release else []:
            setup, generator = precomputed(spec), np.random.default_rng(0)
            code, radius, third = setup.code, setup.parameters.radius, setup.code.n // 3
            set_up = [[version.ask(spec=spec) for version in versions] for _ in range(3)]
            times = [list(map(min, zip(*set_up, strict=True)))]
            for errors, erased, shortcut in [
                (radius, 0, False),
                (radius, 0, True),
                (2, 0, True),
                (max(0, setup.guarantee(code.n - third, False)), third, False),
                (2, third, True),
            ]:
                sent = [code.encode(code.field.random(generator, code.k)) for _ in range(count + 1)]
                words = [damage(code.field, codeword, errors, erased, generator) for codeword in sent]
                times.append(race_versions(versions, words, shortcut=shortcut))
            ratios = [f"{ours / theirs:.2f}" for ours, theirs in times]
            table.add_row(title(setup), pair(setup), *ratios[:2], ms(times[1][0]), *ratios[2:])
    return table
