"""The paper's decoder as the last rung. It answers every word, and proves a list up to the certificate of its Q."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from agdecode._algebra import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes import Word
from agdecode._codes.bounds import unique_radius
from agdecode._decoders.rung import Attempt, WordByWord, WordList, candidates_within, too_many_erasures
from agdecode._decoders.setup import RadiusRule, WordRadius
from agdecode._paper.basis import maps_by_tensors
from agdecode._paper.decoder import Products, list_decode
from agdecode._paper.tables import build_paper_tables, paper_tables
from agdecode._tables import Stage
from agdecode._words import LIST


@dataclass(frozen=True)
class ListRung(WordByWord):
    """A rung that takes its list from the roots of one Q."""

    decoder = LIST

    @abstractmethod
    def prepare(self, stage: Stage) -> None: ...

    @abstractmethod
    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        """Return functions of L(G), and a radius within which they give every codeword, as ``list_decode`` does."""

    def decode_word(self, attempt: Attempt, clock: Clock) -> WordList:
        """Join this rung's list with any earlier one. For the radius max, the one that reaches further holds both."""
        own, earlier = self._list(attempt.word, attempt.radius, clock), attempt.so_far
        if earlier is None:
            return own
        if attempt.radius == "max":
            return own if own.is_proved and own.radius >= earlier.radius else earlier
        new = [a for a in earlier.candidates if not any(np.array_equal(a.codeword, b.codeword) for b in own.candidates)]
        return WordList(own.radius, own.is_proved, own.candidates + new)

    def _list(self, word: Word, radius: WordRadius, clock: Clock) -> WordList:
        if word.n <= word.code.G.degree:
            cause = f"the designed distance is only {word.code.designed_distance}"
            return too_many_erasures(word, radius, cause + _half_radius_hint(word))
        if radius != "max" and radius < 0:
            hint = _half_radius_hint(word) or "; the radius max may still prove one for this word"
            return too_many_erasures(word, 0, self._no_guarantee + hint)

        # The series reach only as far as a Q that certifies the guarantee needs, so no less than that is asked for.
        wanted = None if radius == "max" else max(radius, self.rule.setup.guarantee(word.n, word.has_infinity))
        functions, certified = self.roots(word, wanted, clock)
        if radius == "max":
            radius = certified
        if radius < 0:
            return too_many_erasures(word, 0, self._no_guarantee)
        candidates = candidates_within(word, functions, radius)
        clock.lap("roots")
        return WordList(radius, radius <= certified, candidates)

    @property
    def _no_guarantee(self) -> str:
        s, l, *_ = self.rule.setup.parameters
        return f"s = {s} and l = {l} then guarantee no radius, not even 0"


@dataclass(frozen=True)
class GuruswamiSudan(ListRung):
    products: Products

    @staticmethod
    def of(rule: RadiusRule, *, by_evaluation: bool) -> "GuruswamiSudan":
        if not by_evaluation:
            return GuruswamiSudan(rule, maps_by_tensors)
        from agdecode._paper.basis_products import MapsByEvaluation

        return GuruswamiSudan(rule, MapsByEvaluation.of(paper_tables(rule.setup.code.supercode, rule.setup.parameters)))

    def prepare(self, stage: Stage) -> None:
        build_paper_tables(self.rule.setup.code.supercode, self.rule.setup.parameters, stage)

    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        return list_decode(paper_tables(word.code, self.rule.setup.parameters), word, radius, self.products, clock)


def _half_radius_hint(word: Word) -> str:
    half = unique_radius(word.code, word.erasures)
    return f"; the radius half is {half} for this word" if half >= 0 else ""
