"""Time decoding up to half the distance, on Hermitian codes of a high rate whose specs give no s and l."""

from __future__ import annotations

from itertools import islice
from statistics import median
from time import perf_counter

import numpy as np
from rich.table import Table

from agdecode._algebra.field import Array
from agdecode._clock import STEPS
from agdecode._decoders.ladder import Ladder, Options
from agdecode._decoders.rung import Pending
from agdecode._decoders.setup import Setup
from agdecode._decoders.unique.key_equation import KeyEquation
from agdecode._words.batch import Batch
from benchmarks.command import Workspace
from benchmarks.measure import ms, on_one_core, sent_and_received
from benchmarks.peers import SAGE_SCRIPT, started
from benchmarks.specs import precomputed, title
from tests.structured_words import structured_words

# The field, deg G, and the number of words of each kind.
CASES = [(16, 37, 40), (64, 411, 40), (256, 3805, 12), (1024, 29986, 2)]


def _spec(order: int, degree: int) -> str:
    return f"field: {order}\ncurve: hermitian\nD: affine\nG: {degree}\n"


def _needing_votes(setup: Setup, count: int) -> list[tuple[Array, Array]]:
    """Return codewords, each with a word at half the distance that the key equation leaves to majority voting."""
    code, radius = setup.code.supercode, setup.parameters.radius
    key_equation = KeyEquation(Ladder.of(setup, Options()).rule)

    def is_handed_on(pair: tuple[Array, Array]) -> bool:
        return key_equation.decode(Pending.of(Batch.of_rows(pair[1][None]), STEPS)) is None

    tried = islice(structured_words(code, radius, np.random.default_rng(0)), 20 * count)
    return list(islice(filter(is_handed_on, tried), count))


def _far_words(setup: Setup, count: int) -> list[Array]:
    """Return words with one error more than the radius, whose lists are empty."""
    return [sent_and_received(setup.code.supercode, setup.parameters.radius + 1, seed)[1] for seed in range(count)]


def _seconds(ladder: Ladder, word: Array, sent: Array | None) -> float:
    start = perf_counter()
    lists = ladder.decode(Batch.of_rows(word[None]))
    seconds = perf_counter() - start
    if not lists.is_proved[0] or lists.rows.tolist() != ([] if sent is None else [sent.tolist()]):
        raise AssertionError(f"a list of the {ladder.setup.code} is wrong")
    return seconds


def _seconds_in_batch(ladder: Ladder, pairs: list[tuple[Array, Array]]) -> float:
    sent, words = map(np.array, zip(*pairs, strict=True))
    start = perf_counter()
    lists = ladder.decode(Batch.of_rows(words))
    seconds = perf_counter() - start
    if not lists.is_proved.all() or not np.array_equal(lists.rows, sent):
        raise AssertionError(f"a list of the {ladder.setup.code} is wrong")
    return seconds / len(words)


def compare_half() -> Table:
    times = "random errors", "with votes", "the slowest", "in a batch", "τ + 1 errors"
    table = Table("code", "τ", *times, "set-up, s", "peak, MiB", title="Half the distance, ms a word")
    for order, degree, count in CASES:
        setup = precomputed(_spec(order, degree))
        ladder, radius, hard = Ladder.of(setup, Options()), setup.parameters.radius, _needing_votes(setup, count)
        _seconds(ladder, *hard[0][::-1])
        random = [
            _seconds(ladder, *sent_and_received(setup.code.supercode, radius, seed)[::-1]) for seed in range(count)
        ]
        voted = [_seconds(ladder, word, sent) for sent, word in hard]
        batched = _seconds_in_batch(ladder, hard)
        empty = [_seconds(ladder, word, None) for word in _far_words(setup, count)]
        with Workspace.of(_spec(order, degree)) as workspace:
            record, first = workspace.with_peak("precompute")
            np.savetxt(workspace.folder / "word.txt", hard[0][1][None], "%d")
            _, second = workspace.with_peak("decode", workspace.folder / "word.txt")
        figures = map(ms, (median(random), median(voted), max(voted), batched, median(empty)))
        table.add_row(
            title(setup), str(radius), *figures, f"{sum(record['stages'].values()):.2f}", f"{max(first, second):.0f}"
        )
    return table


def compare_half_with_peers(sage: str | None) -> Table:
    caption = None if sage else "Sage is skipped: name its Python with --sage."
    headers = "code", "words", "ms", "peer", "its ms", "ratio"
    table = Table(*headers, title="Half the distance against peers", caption=caption)
    if sage:
        setup = precomputed(_spec(16, 37))
        ladder, hard = Ladder.of(setup, Options()), _needing_votes(setup, 41)
        with on_one_core(), started([sage, SAGE_SCRIPT, "37"], setup, setup.parameters.radius) as peer:
            assert peer
            runs = []
            for batch in (hard[:1], hard[1:11], hard[11:21], hard[21:31], hard[31:]):
                answers = peer.decode(np.array([word for _, word in batch]))
                if [found for _, found in answers] != [[sent.tolist()] for sent, _ in batch]:
                    raise AssertionError("a list of Sage's is wrong")
                runs += [(_seconds(ladder, w, sent), t.total) for (sent, w), (t, _) in zip(batch, answers, strict=True)]
        ours, theirs = (median(column[1:]) for column in zip(*runs, strict=True))
        table.add_row(title(setup), "that need votes", ms(ours), "Sage", ms(theirs), f"{theirs / ours:.0f}")
    return table
