"""The ladder: which decoders a word meets, the cheapest first. The command, library and simulator all use it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from agdecode._algebra import Array
from agdecode._clock import SEARCH_STEPS, STEPS
from agdecode._codes.bounds import unique_radius
from agdecode._decoders.costs import paper_operations
from agdecode._decoders.lists.guruswami_sudan import GuruswamiSudan
from agdecode._decoders.rung import Answered, Pending, Rung
from agdecode._decoders.setup import LARGEST_RADIUS, Radius, RadiusRule, Setup
from agdecode._decoders.unique.key_equation import KeyEquation
from agdecode._decoders.unique.proofs import uniqueness_radius
from agdecode._decoders.unique.voting import MajorityVoting
from agdecode._errors import UserError
from agdecode._paper.radius import Parameters, advice, word_cost
from agdecode._tables import Stage
from agdecode._words import Batch, BitLlrs, Lists, count_in_rows

if TYPE_CHECKING:
    from agdecode._decoders.search.decoder import Search

# A rung gets as many words at a time as take it about this long, so that answers which are ready do not wait for slow
# words. From one call to the next that number grows by at most this factor, as a few words say little of the rest.
PATIENCE_SECONDS, _GROWTH = 0.05, 4
# From this many times the cost of s = l = 1 on, a list takes many times as long as a search by reliability.
COSTLY_LIST = 2**11
# Up to this many operations for a word, a pair has its tables built even where guessing is cheaper.
PREPARED_OPERATIONS = 10**8


class Options(NamedTuple):
    radius: Radius = None
    # Without this, the paper's decoder runs alone. If there is no pair, majority voting or guessing does.
    shortcut: bool = True
    # Whether the paper's decoder takes its matrices from Algorithm 1.
    by_evaluation: bool = False
    # The cost of the multiplicities that probabilities get.
    cost: int | None = None
    # The most trials for a word of LLRs, or None for the code's default.
    effort: int | None = None
    # Whether each list comes with the paper's Q.
    keeps_interpolants: bool = False


@dataclass(frozen=True)
class Ladder:
    setup: Setup
    options: Options
    rule: RadiusRule
    # The rungs for words without reliabilities.
    hard: tuple[Rung, ...]

    @staticmethod
    def of(setup: Setup, options: Options) -> Ladder:
        """Pick the rungs. A radius past half the distance gives a spec without a pair the cheapest one for it."""
        if isinstance(options.radius, int):
            options = options._replace(radius=min(options.radius, LARGEST_RADIUS))
        radius, guarantee = options.radius, setup.parameters.radius
        is_far = isinstance(radius, int) and radius > min(guarantee, unique_radius(setup.code))
        # Whoever asks for Algorithm 1 or for Q wants the paper's decoder to run.
        needs_pair = options.by_evaluation or options.keeps_interpolants
        if not setup.has_pair and (needs_pair or is_far):
            setup = setup.for_radius(wanted := radius if isinstance(radius, int) else guarantee)
            if needs_pair and not setup.has_pair:
                asker = "products by evaluation need" if options.by_evaluation else "an interpolant needs"
                raise UserError(f"{asker} s and l, and {advice(setup.code, wanted, setup.limits)}")
        has_shortcuts = options.shortcut and not needs_pair
        rule = RadiusRule(setup, radius, has_shortcuts)
        hard: list[Rung] = [] if radius == "max" and setup.has_pair else [KeyEquation(rule)]
        if (has_shortcuts or setup.needs_guessing) and _may_guess(rule):
            hard.append(_guessing(rule))
        hard.append(MajorityVoting(rule))
        choices = {"by_evaluation": options.by_evaluation, "keeps_interpolants": options.keeps_interpolants}
        if setup.parameters.s_others:
            from agdecode._decoders.lists.subfield import SubfieldLists

            hard.append(SubfieldLists.of(rule, **choices))
        elif setup.has_pair:
            hard.append(GuruswamiSudan.of(rule, **choices))
        return Ladder(setup, options, rule, tuple(hard if has_shortcuts else hard[1 if setup.needs_guessing else -1 :]))

    @cached_property
    def search(self) -> Search:
        """The rung for LLRs, which ends by giving their hard decisions to the other rungs."""
        from agdecode._decoders.search.decoder import Search

        setup, (s, l, _, s_others) = self.setup, self.setup.parameters
        lists = self.decode if (setup.has_pair or setup.needs_guessing) and self.options.radius != "half" else None
        is_costly = setup.needs_guessing or word_cost(setup.code, s, l, s_others) >= COSTLY_LIST * word_cost(
            setup.code, 1, 1
        )
        unique = Ladder.of(setup, Options("half")).decode
        return Search(setup, self.options.effort, unique, lists, is_costly and self.options.radius is None)

    @cached_property
    def at(self) -> Callable[[Radius], Ladder]:
        """The same ladder for another radius."""
        return cache(lambda radius: Ladder.of(self.setup, self.options._replace(radius=radius)))

    @cached_property
    def may_guess(self) -> bool:
        return _may_guess(self.rule)

    def prepare(self, stage: Stage) -> None:
        # A pair that guessing stands in for may be far too large to prepare.
        setup, is_guessed = self.setup, self.rule.has_votes and self.rule.unerased_plan is not None
        is_unused = (
            is_guessed and setup.has_pair and paper_operations(setup.code, setup.parameters) > PREPARED_OPERATIONS
        )
        # The last rung needs the most, so the stages of the others mostly find their tables there.
        for rung in reversed(self.hard[:-1] if is_unused else self.hard):
            rung.prepare(stage)

    def decode(self, batch: Batch) -> Lists:
        """Return the list of every word of a batch, which is not empty."""
        return Lists.joined([*self.stream(batch)])

    def stream(self, batch: Batch) -> Iterator[Lists]:
        """Yield the lists of consecutive words as they become ready. On a short code, most batches come whole."""
        rungs, steps = self.hard, STEPS
        if isinstance(batch.reliabilities, BitLlrs):
            rungs, steps = (self.search,), SEARCH_STEPS
        elif batch.reliabilities:
            from agdecode._decoders.soft.koetter_vardy import KoetterVardy

            rungs = (KoetterVardy(self.rule, self.options.cost),)
        parts = _descend(rungs, Pending.of(batch, steps), {})
        reaches_further = self.options.radius == "max" and not (self.setup.has_pair or batch.reliabilities)
        return self._with_proved_radii(batch, parts) if reaches_further else parts

    def _with_proved_radii(self, batch: Batch, parts: Iterator[Lists]) -> Iterator[Lists]:
        """Raise each word's radius to what its codeword's distance proves, for the radius max without a pair."""
        erasures = np.zeros(len(batch), int) if batch.erased is None else count_in_rows(batch.erased[:, 0])
        for lists in parts:
            words = lists.owners
            proved = uniqueness_radius(self.setup.code.supercode, erasures[words], lists.merits["distance"])
            is_further = proved > lists.radii[words]
            lists.radii[words[is_further]] = proved[is_further]
            erasures = erasures[len(lists) :]
            yield lists


def _may_guess(rule: RadiusRule) -> bool:
    """Say whether any word may be guessed. Unless the spec has a pair, erasures can make a given radius need it."""
    setup = rule.setup
    return rule.unerased_plan is not None or (isinstance(rule.asked, int) and (setup.is_borrowed or not setup.has_pair))


def _guessing(rule: RadiusRule) -> Rung:
    from agdecode._decoders.guess.rung import Guessing

    code, limits = rule.setup.code, rule.setup.limits
    halved = Setup(code, "half", Parameters(1, 1, unique_radius(code)), False, limits)

    def within(radius: Radius) -> Callable[[Batch], Lists]:
        own = RadiusRule(halved, radius)
        return Ladder(own.setup, Options(radius), own, (KeyEquation(own), MajorityVoting(own))).decode

    return Guessing(rule, within("half"), within(0))


def _descend(rungs: tuple[Rung, ...], pending: Pending, paces: dict[int, int]) -> Iterator[Lists]:
    """Give the words to the first rung, and hand on those that it leaves. ``paces`` has each rung's words per call."""
    count = len(pending.attempts)
    for rung in rungs if count == 1 else ():
        if answered := rung.decode(pending):
            yield answered.lists
            return
    rung, level, start = rungs[0], len(rungs), 0
    while start < count:
        size = max(paces.get(level, 1), rung.words_at_once(pending.batch))
        part, began = pending if size >= count and not start else pending.part(start, start + size), perf_counter()
        answered, size = rung.decode(part), len(part.attempts)
        paces[level] = int(size * PATIENCE_SECONDS / max(perf_counter() - began, PATIENCE_SECONDS / _GROWTH))
        start += size
        if answered is None:
            yield from _descend(rungs[1:], part, paces)
        elif len(answered.words) == size:
            yield answered.lists
        else:
            left = np.delete(np.arange(size), answered.words)
            yield from _merged(answered, left, _descend(rungs[1:], part.take(left), paces))


def _merged(answered: Answered, left: Array, later_parts: Iterator[Lists]) -> Iterator[Lists]:
    """Put a rung's own lists between those that later rungs give for the words that it left."""
    done, own_done = 0, 0
    for later in later_parts:
        words, done = left[done : done + len(later)], done + len(later)
        # So many of its own words come before the next one that is still undecoded.
        own_stop = int(left[done]) - done if done < len(left) else len(answered.words)
        own, own_done = np.arange(own_done, own_stop), own_stop
        order = np.append(answered.words[own], words).argsort()
        yield Lists.joined([answered.lists.take(own), later]).take(order) if len(own) else later
