"""The rungs past half the distance, which take their lists from the roots of an interpolant Q.

The paper's decoder is the last rung. It answers every word, and proves a list up to the certificate of its Q.

Another rung uses the small alphabet of a subfield subcode to reach past the supercode's Johnson radius. It gives the
received symbol the multiplicity s, and every other symbol of the subfield s′ < s. A word over the subfield at the
distance e then has the score s(n − e) + s′·e, which falls as e grows. As in Kötter and Vardy's decoder, each codeword
whose score passes δ_G(Q) is a root of Q. So the list is complete up to the largest e with such a score.
"""

from __future__ import annotations

from abc import abstractmethod
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes.bounds import unique_radius
from agdecode._codes.word import Word
from agdecode._decoders.radius import RadiusRule, WordRadius
from agdecode._decoders.soft.koetter_vardy import light_interpolant
from agdecode._decoders.word_by_word import Attempt, WordByWord, WordList, candidates_within, too_many_erasures
from agdecode._errors import UserError
from agdecode._paper.basis import maps_by_tensors
from agdecode._paper.decoder import Products, list_decode
from agdecode._paper.expansions import Expansions, expansions
from agdecode._paper.radius import least_score, useful_l
from agdecode._paper.roots import roots
from agdecode._paper.tables import build_paper_tables, paper_tables, prepare_basis
from agdecode._tables import Stage
from agdecode._words.lists import LIST
from agdecode._words.reliabilities import SymbolWeights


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
    def of(rule: RadiusRule, *, by_evaluation: bool) -> GuruswamiSudan:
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


@dataclass(frozen=True)
class SubfieldLists(ListRung):
    @staticmethod
    def of(rule: RadiusRule, *, by_evaluation: bool) -> SubfieldLists:
        setup = rule.setup
        if by_evaluation:
            raise UserError(
                f"products by evaluation serve one symbol at each position, but the radius {setup.parameters.radius} "
                f"gives a multiplicity to all of {setup.code.field}; use the tensors, or a smaller radius"
            )
        return SubfieldLists(rule)

    def prepare(self, stage: Stage) -> None:
        prepare_basis(self.rule.setup.code.supercode, self._l, stage)
        with stage("expansions"):
            self._expansions()

    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        s, _, _, s_others = self.rule.setup.parameters
        series, infinity = self._expansions(), word.code.evaluation.infinity

        def score(errors: int) -> int:
            return least_score(word.n, word.has_infinity, s, s_others, errors)

        enough = -1 if radius is None else min(score(radius), series.precision) - 1
        at_infinity = (word.code.field.integers(word.symbols[infinity]), s) if word.has_infinity else (0, 0)
        first, Q, delta = light_interpolant(word.code, self._multiplicities(word), self._l, at_infinity, clock, enough)
        certified = bisect_left(range(word.n + 1), True, key=lambda errors: score(errors) <= delta) - 1
        return first.restored(roots(series, Q, delta)), certified

    def _multiplicities(self, word: Word) -> SymbolWeights:
        """Give each symbol of the subfield its multiplicity at each position. An erased position has none."""
        code, (s, _, _, s_others) = self.rule.setup.code, self.rule.setup.parameters
        alphabet = code.extension.lifted(code.field.array(np.arange(code.field.order)))
        values = np.where(alphabet == word.symbols[:, None], s, s_others)
        if word.known is not None:
            values *= word.known[:, None]
        return SymbolWeights("multiplicities", np.broadcast_to(alphabet, values.shape), values)

    @property
    def _l(self) -> int:
        return useful_l(self.rule.setup.code, *self.rule.setup.parameters)

    def _expansions(self) -> Expansions:
        """Return series as long as the guarantee says that any word's Q needs. Erasures only drop conditions."""
        code, (s, _, radius, s_others) = self.rule.setup.code.supercode, self.rule.setup.parameters
        return expansions(code, self._l, least_score(code.n, code.evaluation.infinity is not None, s, s_others, radius))
