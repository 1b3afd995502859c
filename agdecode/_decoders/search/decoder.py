"""The rung for bit LLRs. It takes a batch, but what it finds for a word depends on that word and the effort alone.

The trials come in an order that the effort only cuts short, and only a proof ends them sooner. So more effort never
gives a less likely codeword. Last, the hard decisions go down the ladder, whatever the effort.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array
from agdecode._clock import Clock
from agdecode._codes.code import BlockCode
from agdecode._codes.llrs import BitBasis
from agdecode._codes.received import Words
from agdecode._decoders.lists import Lists
from agdecode._decoders.results import SEARCH_STEPS, Decoding
from agdecode._decoders.search.chance import stands_out
from agdecode._decoders.search.chase import chase
from agdecode._decoders.search.finds import BestCandidates
from agdecode._decoders.search.ordered import TRIAL_BYTES, BinaryImage, binary_image
from agdecode._decoders.setup import Setup
from agdecode._decoders.syndromes import syndrome_equation
from agdecode._kernels import MOST_TRIALS
from agdecode._tables import derived

# Up to this many bits, an elimination is quicker than the first test word, and ordered statistics leave Chase nothing.
SHORT_CUTOFF = 2**9
# A test word takes as long as some tens of re-encodings. Where both are tried, one trial in so many is a test word.
_CHASE_SHARE = 16
# The default efforts: with ordered statistics; with test words alone, in batches; and with those one at a time.
_ORDERED_EFFORT, _BATCH_EFFORT, _LONE_EFFORT = 2**12, 2**8, 2**5
_MOST_LISTED = 8
_STEPS = dict.fromkeys(SEARCH_STEPS, 0.0)
_NONE_FOUND = "no codeword was found; more effort may find one"
_NONE_POSSIBLE = "no codeword was found that has every certain bit"

HardDecoder = Callable[[Words], Iterator[Lists]]


class Plan(NamedTuple):
    """How a code is searched."""

    image: BinaryImage | None
    has_batches: bool

    @property
    def default_effort(self) -> int:
        if self.image:
            return _ORDERED_EFFORT
        return _BATCH_EFFORT if self.has_batches else _LONE_EFFORT

    def test_words(self, effort: int) -> int:
        """So many of the trials. Ordered statistics get the others, and neither number falls as the effort grows."""
        if not self.image:
            return effort
        if len(self.image.columns) <= SHORT_CUTOFF:
            return 0
        return -(-effort // _CHASE_SHARE) if self.has_batches else 1


@derived
def plan_of(code: BlockCode, spelling: BitBasis) -> Plan:
    return Plan(binary_image(code, spelling), syndrome_equation(code) is not None)


@dataclass(frozen=True)
class Search:
    setup: Setup
    effort: int | None
    # Hard decoding up to half the distance; and to the ladder's own radius, if a list decoder serves that.
    unique: HardDecoder
    lists: HardDecoder | None
    # Whether the list decoder takes many times as long as a search, and so is spared a word that is plain without it.
    is_sparing: bool

    def decode(self, llrs: Array, spelling: BitBasis) -> list[Decoding]:
        clock = Clock(self.setup.code.tables, _STEPS)
        finds = self.finds(llrs, spelling, clock)
        lists = list(finds.lists(_MOST_LISTED))
        clock.lap("search")
        stages = {step: seconds / len(finds) for step, seconds in clock.stages.items()}
        return [
            Decoding(
                None, False, found, stages, "search", None, "" if found else _reason(finds, row), finds.is_proved(row)
            )
            for row, found in enumerate(lists)
        ]

    def finds(self, llrs: Array, spelling: BitBasis, clock: Clock | None = None) -> BestCandidates:
        code = self.setup.code
        clock, finds, plan = (
            clock or Clock(code.tables, _STEPS),
            BestCandidates(code, spelling, llrs),
            plan_of(code, spelling),
        )
        rows = self._try(finds, plan, self.effort or plan.default_effort)
        clock.lap("search")
        if len(rows):
            doubtful = self._doubtful(finds, rows, plan) if self.is_sparing else rows
            _add_hard(finds, rows, self.unique)
            if self.lists:
                _add_hard(finds, doubtful, self.lists)
            finds.unproved(rows)
            clock.lap("hard")
        return finds

    def _try(self, finds: BestCandidates, plan: Plan, effort: int) -> Array:
        """Gives the words that are not proved."""
        rows, test_words = np.arange(len(finds)), plan.test_words(effort)
        # No more patterns exist.
        trials = min(effort - test_words, 2 ** min(62, finds.code.k * finds.spelling.m))
        if plan.image:
            self.setup.limits.check("memory", TRIAL_BYTES * trials, "this effort needs up to {}")
        if test_words:
            rows = chase(finds, rows, test_words)
        if plan.image and trials and len(rows):
            plan.image.search(finds, rows, min(trials, MOST_TRIALS))
            rows = finds.unproved(rows)
        return rows

    def _doubtful(self, finds: BestCandidates, rows: Array, plan: Plan) -> Array:
        """The words for which the default effort finds no codeword that stands out.

        For each other word, that codeword stands in for the list, where it lies within the radius. So what hard
        decoding adds does not depend on the effort.
        """
        if self.effort in (None, plan.default_effort):
            return np.asarray(rows[~stands_out(finds, rows)])
        usual = BestCandidates(finds.code, finds.spelling, finds.llrs.take(rows, axis=0))
        self._try(usual, plan, plan.default_effort)
        is_plain = stands_out(usual, np.arange(len(rows)))
        for index in np.flatnonzero(is_plain).tolist():
            codeword = usual.best(index)
            if np.count_nonzero(codeword != usual.decisions[index]) <= self.setup.parameters.radius:
                finds.add(rows[[index]], codeword[None])
        return np.asarray(rows[~is_plain])


def _add_hard(finds: BestCandidates, rows: Array, decode: HardDecoder) -> None:
    """The lists of the hard decisions: as they are, without the symbols that are unknown, and without those in part."""
    code, symbols = finds.code, finds.decisions.take(rows, axis=0)
    unknown = finds.llrs.take(rows, axis=0).reshape(len(rows), code.n, finds.spelling.m) == 0
    versions: list[tuple[Array, Array | None]] = [(np.arange(len(rows)), None)]
    if unknown.any():
        wholly, partly = unknown.all(axis=2), unknown.any(axis=2)
        for mask, is_new in ((wholly, wholly), (partly, partly & ~wholly)):
            (some,) = (is_new.any(axis=1) & (mask.sum(axis=1) <= code.n - code.k)).nonzero()
            versions.append((some, mask[some]))
    for some, mask in versions:
        start = 0
        for lists in decode(Words.masked(symbols[some], mask)) if len(some) else ():
            owners, codewords = lists.all_codewords(code)
            if len(owners):
                finds.add(rows[some[start + owners]], codewords)
            start += len(lists)


def _reason(finds: BestCandidates, row: int) -> str:
    return _NONE_POSSIBLE if np.isinf(finds.llrs[row]).any() else _NONE_FOUND
