"""Half the distance, on codes of a high rate and with no pair."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from itertools import islice
from statistics import median
from time import perf_counter

import numpy as np
from rich.table import Table

from agdecode._algebra.field import Array
from agdecode._clock import Clock
from agdecode._codes.word import Word
from agdecode._decoders.unique.key_equation import KeyEquation
from agdecode._decoders.ladder import Ladder, Options
from agdecode._decoders.rung import Attempt
from agdecode._decoders.setup import Setup
from benchmarks.command import Session
from tests.structured_words import structured_words
from benchmarks.measure import ms, on_one_core, sent_and_received
from benchmarks.peers import SAGE_SCRIPT, started
from benchmarks.release import Version, race_versions
from benchmarks.specs import precomputed, title

# The field, deg G, and the number of words of each kind.
CASES = [(16, 37, 40), (64, 411, 40), (256, 3805, 12), (1024, 29986, 2)]


def _spec(order: int, degree: int) -> str:
    return f"field: {order}\ncurve: hermitian\nD: affine\nG: {degree}\n"


def _needing_votes(setup: Setup, count: int) -> list[tuple[Array, Array]]:
    """Words at half the distance that the key equation hands on."""
    code, radius = setup.code.supercode, setup.parameters.radius

    def is_handed_on(pair: tuple[Array, Array]) -> bool:
        return KeyEquation(code).decode(Attempt(Word(code, pair[1]), radius, Clock(code.tables))) is None

    tried = islice(structured_words(code, radius, np.random.default_rng(0)), 20 * count)
    return list(islice(filter(is_handed_on, tried), count))


def _far_words(setup: Setup, count: int) -> list[Array]:
    """One error too many."""
    return [sent_and_received(setup.code.supercode, setup.parameters.radius + 1, seed)[1] for seed in range(count)]


def _seconds(ladder: Ladder, word: Array, sent: Array | None) -> float:
    start = perf_counter()
    decoding = ladder.decode_one(word)
    seconds = perf_counter() - start
    if not decoding.complete or [c.codeword for c in decoding.candidates] != ([] if sent is None else [sent.tolist()]):
        raise AssertionError(f"a list of the {ladder.setup.code} is wrong")
    return seconds


def compare_half() -> Table:
    headers = "code", "τ", "random errors", "with votes", "the slowest", "τ + 1 errors", "set-up, s", "peak, MiB"
    table = Table(*headers, title="Half the distance, ms a word")
    for order, degree, count in CASES:
        setup = precomputed(_spec(order, degree))
        ladder, radius, hard = Ladder.of(setup, Options()), setup.parameters.radius, _needing_votes(setup, count)
        _seconds(ladder, *hard[0][::-1])
        random = [
            _seconds(ladder, *sent_and_received(setup.code.supercode, radius, seed)[::-1]) for seed in range(count)
        ]
        voted = [_seconds(ladder, word, sent) for sent, word in hard]
        empty = [_seconds(ladder, word, None) for word in _far_words(setup, count)]
        with Session.of(_spec(order, degree)) as session:
            record, first = session.with_peak("precompute")
            np.savetxt(session.folder / "word.txt", hard[0][1][None], "%d")
            _, second = session.with_peak("decode", session.folder / "word.txt")
        times = map(ms, (median(random), median(voted), max(voted), median(empty)))
        table.add_row(
            title(setup), str(radius), *times, f"{sum(record['stages'].values()):.2f}", f"{max(first, second):.0f}"
        )
    return table


def compare_half_with_peers(sage: str | None, release: str | None) -> Table:
    table = Table("code", "words", "ms", "peer", "its ms", "ratio", title="Half the distance against peers")
    if sage:
        setup = precomputed(_spec(16, 37))
        ladder, hard = Ladder.of(setup, Options()), _needing_votes(setup, 41)
        with on_one_core(), started([sage, SAGE_SCRIPT, "37"], setup, setup.parameters.radius) as peer:
            assert peer
            runs = []
            for batch in (hard[:1], hard[1:11], hard[11:21], hard[21:31], hard[31:]):
                answers = [peer(word) for _, word in batch]
                if [found for _, found in answers] != [[sent.tolist()] for sent, _ in batch]:
                    raise AssertionError("a list of Sage's is wrong")
                runs += [(_seconds(ladder, w, sent), t.total) for (sent, w), (t, _) in zip(batch, answers, strict=True)]
        ours, theirs = (median(column[1:]) for column in zip(*runs, strict=True))
        table.add_row(title(setup), "that need votes", ms(ours), "Sage", ms(theirs), f"{theirs / ours:.0f}")
    if release:
        setup = precomputed(_spec(64, 411))
        with on_one_core(), ExitStack() as stack:
            versions = [stack.enter_context(Version.started(python)) for python in (sys.executable, release)]
            for version in versions:
                version.ask(spec=_spec(64, 411) + "radius: 50\n")
            ours, theirs = race_versions(versions, _far_words(setup, 8))
        table.add_row(title(setup), "with an empty list", ms(ours), "the release", ms(theirs), f"{theirs / ours:.0f}")
    return table
