"""The ladder: which decoders a word meets, the cheapest first. The command, library and simulator all use it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from time import perf_counter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from agdecode._algebra.field import Array
from agdecode._clock import Clock
from agdecode._codes.bounds import unique_radius
from agdecode._codes.llrs import Llrs, search_size
from agdecode._codes.received import Erased, Received, Soft, Words
from agdecode._codes.word import Word
from agdecode._decoders.guruswami_sudan import GuruswamiSudan
from agdecode._decoders.key_equation import KeyEquation, Settled
from agdecode._decoders.koetter_vardy import KoetterVardy
from agdecode._decoders.lists import EMPTY, Lists
from agdecode._decoders.results import Decoding, proved_by, raised
from agdecode._decoders.rung import Attempt, Rung
from agdecode._decoders.setup import Setup
from agdecode._decoders.subfield import SubfieldLists, lifted, restricted
from agdecode._decoders.voting import MajorityVoting
from agdecode._errors import UserError
from agdecode._paper.radius import word_cost
from agdecode._tables import Stage

if TYPE_CHECKING:
    from agdecode._decoders.search import Search

# A number of errors; half the distance; all that can be proved of each word; or None for the guarantee.
Radius = int | Literal["half", "max"] | None

# Answers that are ready wait no longer than this for those of slower words behind them, and one such word.
PATIENCE_SECONDS = 0.05
# The largest integer of a JSON record. Every radius from n on gives the same list, so a larger one is read as this.
LARGEST_RADIUS = 2**64 - 1
# From this many times the cost of s = l = 1 on, a list takes many times as long as a search by reliability.
DEAR_LIST = 2**11


class Options(NamedTuple):
    radius: Radius = None
    # Without this, only the last rung runs: the paper's decoder, or majority voting if there is no pair.
    shortcut: bool = True
    # Whether the paper's decoder takes its matrices from Algorithm 1.
    by_evaluation: bool = False
    # The cost of the multiplicities that probabilities get.
    cost: int | None = None
    # The most trials for a word of LLRs, or None for the code's default.
    effort: int | None = None


@dataclass(frozen=True)
class Ladder:
    setup: Setup
    options: Options
    # The first rung for hard words, which alone works on all rows of a batch at once; and those that follow it.
    first: KeyEquation | None
    hard: tuple[Rung[Word], ...]
    soft: tuple[Rung[Soft], ...]

    @staticmethod
    def of(setup: Setup, options: Options) -> Ladder:
        """The one place where the rungs for symbols are picked."""
        if isinstance(options.radius, int):
            options = options._replace(radius=min(options.radius, LARGEST_RADIUS))
        radius, guarantee = options.radius, setup.parameters.radius
        if not setup.has_pair and (options.by_evaluation or (isinstance(radius, int) and radius > guarantee)):
            setup = setup.with_pair_for(radius if isinstance(radius, int) else guarantee)
        first: KeyEquation | None = KeyEquation(setup.code)
        hard: list[Rung[Word]] = [MajorityVoting(setup, is_last=not setup.has_pair)]
        if setup.parameters.s_others:
            hard.append(SubfieldLists.of(setup, by_evaluation=options.by_evaluation))
        elif setup.has_pair:
            hard.append(GuruswamiSudan.of(setup, by_evaluation=options.by_evaluation))
        # Whoever asks for Algorithm 1 wants it to run.
        if not options.shortcut or options.by_evaluation:
            first, hard = None, hard[-1:]
        return Ladder(setup, options, first, tuple(hard), (KoetterVardy(setup, options.cost),))

    @cached_property
    def search(self) -> Search:
        """The rung for LLRs, which ends by giving their hard decisions to the others."""
        from agdecode._decoders.search import Search

        setup, (s, l, _, others) = self.setup, self.setup.parameters
        lists = self.decode if setup.has_pair and self.options.radius != "half" else None
        is_dear = word_cost(setup.code, s, l, others) >= DEAR_LIST * word_cost(setup.code, 1, 1)
        unique = Ladder.of(setup, Options("half")).decode
        return Search(setup, self.options.effort, unique, lists, is_dear and self.options.radius is None)

    def prepare(self, stage: Stage) -> None:
        # The last rung needs the most, so the stages of the others mostly find their tables there.
        rungs: list[Rung[Any] | None] = [*reversed(self.hard), self.first, *self.soft]
        for rung in filter(None, rungs):
            rung.prepare(stage)

    def decode(self, words: Words) -> Iterator[Lists]:
        """The answers for runs of consecutive words, as they become ready. Most batches are one run."""
        code, radius = self.setup.code, self._radius(0, self.setup.code.supercode.evaluation.infinity is not None)
        settled = self.first.settle(words, radius) if self.first and radius != "max" else None
        if settled is None:
            settled = Settled.nothing(words)
        radii = settled.radii
        if self._reaches_further:
            radii = np.where(settled.distances == EMPTY, radii, proved_by(code, 0, settled.distances))

        def run(start: int, stop: int, others: dict[int, Decoding | UserError]) -> Lists:
            rows = slice(start, stop)
            return Lists(radii[rows], settled.distances[rows], settled.codewords[rows], settled.stages, others)

        start, since = 0, perf_counter()
        others: dict[int, Decoding | UserError] = {}
        searched: dict[int, Decoding] = {}
        for row, was_solved in settled.handed_on:
            word = words[row]
            if isinstance(word, Llrs):
                searched = searched or self._searched(words, row, word)
                others[row - start] = searched.pop(row)
            else:
                others[row - start] = self._alone(word, settled.stages, was_solved)
            if not searched and perf_counter() - since > PATIENCE_SECONDS:
                yield run(start, row + 1, others)
                start, others, since = row + 1, {}, perf_counter()
        if start < len(words):
            yield run(start, len(words), others)

    def decode_one(self, word: Received) -> Decoding:
        code = self.setup.code
        (lists,) = self.decode(Words.of(code.field, code.n, [word]))
        return raised(lists.answer(code, 0))

    def reach(self, erased: Array | None = None) -> int:
        """The radius for every word with this mask. For max, it is the least that any such word gets."""
        whole = self.setup.code.supercode
        word = Word(whole, whole.field.zeros(whole.n))
        if erased is not None:
            word = Word(word.code, Erased(word.symbols, erased))
        radius = self._radius(word.erasures, word.has_infinity)
        if radius == "max":
            return max(self.setup.guarantee(word.n, word.has_infinity), unique_radius(word.code, word.erasures))
        return radius

    @property
    def _reaches_further(self) -> bool:
        """With no pair, the radius max is half the distance, or else as far as the codeword that is found proves."""
        return self.options.radius == "max" and not self.setup.has_pair

    def _radius(self, erasures: int, has_infinity: bool) -> int | Literal["max"]:
        radius = self.options.radius
        if radius is None:
            return self.setup.guarantee(self.setup.code.n - erasures, has_infinity)
        if radius == "half" or self._reaches_further:
            return unique_radius(self.setup.code, erasures)
        return radius

    def _searched(self, words: Words, start: int, first: Llrs) -> dict[int, Decoding]:
        """The answers for a word of LLRs, and for some that follow it."""
        rows = range(start, min(len(words), start + search_size(len(first.values))))
        alike = list(takewhile(lambda word: isinstance(word, Llrs), map(words.others.get, rows)))
        values = np.array([word.values for word in alike if isinstance(word, Llrs)])
        return dict(enumerate(self.search.decode(values, first.spelling), start))

    def _alone(
        self, received: Array | Erased | Soft | UserError, spent: dict[str, float], was_solved: bool
    ) -> Decoding | UserError:
        """A word that the batch has left, with the seconds that it has had there. The rungs see the supercode."""
        code = self.setup.code
        if isinstance(received, UserError):
            return received
        received, clock = lifted(code, received), Clock(code.tables, spent)
        if isinstance(received, Soft):
            return restricted(code, _descend(self.soft, Attempt(received, "max", clock)))
        word = Word(code.supercode, received)
        rungs = self.hard if was_solved or not self.first else (self.first, *self.hard)
        answer = restricted(code, _descend(rungs, Attempt(word, self._radius(word.erasures, word.has_infinity), clock)))
        if self._reaches_further and isinstance(answer, Decoding) and answer.candidates:
            return answer._replace(radius=proved_by(code, word.erasures, answer.candidates[0].distance or 0))
        return answer


def _descend(rungs: Sequence[Rung[Any]], attempt: Attempt[Any]) -> Decoding | UserError:
    for rung in rungs:
        answer = rung.decode(attempt)
        if answer is not None:
            return answer
    raise AssertionError("the last rung has handed on a word")
