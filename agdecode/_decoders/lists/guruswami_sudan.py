"""The paper's decoder as the last rung. It answers every word, and proves a list up to the certificate of its Q."""

from abc import abstractmethod
from dataclasses import dataclass

from agdecode._clock import Clock
from agdecode._codes import Words
from agdecode._codes.bounds import unique_radius
from agdecode._decoders.groups import (
    Group,
    GroupRung,
    WordList,
    candidates_within,
    group_size,
    is_among,
    too_many_erasures,
)
from agdecode._decoders.setup import RadiusRule, WordRadius
from agdecode._paper.basis import maps_by_tensors
from agdecode._paper.decoder import Decoded, Products, list_decode, shown_interpolant
from agdecode._paper.radius import useful_l
from agdecode._paper.tables import build_paper_tables, paper_tables
from agdecode._tables import Stage
from agdecode._words import LIST, Batch


@dataclass(frozen=True)
class ListRung(GroupRung):
    """A rung that takes each word's list from the roots of one Q."""

    # Whether each list comes with its Q, which is then the lightest.
    keeps_interpolants: bool
    decoder = LIST

    @abstractmethod
    def prepare(self, stage: Stage) -> None: ...

    @abstractmethod
    def roots(self, words: Words, radius: int | None, clock: Clock) -> Decoded:
        """Find each word's Q and its roots, as ``list_decode`` does."""

    def decode_group(self, group: Group, radius: WordRadius, clock: Clock) -> list[WordList]:
        lists = zip(self._lists(group.words, radius, clock), group.attempts, strict=True)
        return [_joined(own, attempt.so_far, radius) if attempt and attempt.so_far else own for own, attempt in lists]

    def _lists(self, words: Words, radius: WordRadius, clock: Clock) -> list[WordList]:
        if words.n <= words.code.G.degree:
            cause = f"the designed distance is only {words.code.designed_distance}"
            return [too_many_erasures(words, radius, cause + _half_radius_hint(words))] * len(words)
        if radius != "max" and radius < 0:
            hint = _half_radius_hint(words) or "; the radius max may still prove one for this word"
            return [too_many_erasures(words, 0, self._no_guarantee + hint)] * len(words)

        # The series reach only as far as a Q that certifies the guarantee needs, so no less than that is asked for.
        wanted = None if radius == "max" else max(radius, self.rule.setup.guarantee(words.n, words.has_infinity))
        functions, certificates, Q, deltas = self.roots(words, None if self.keeps_interpolants else wanted, clock)
        radii = certificates if radius == "max" else [radius] * len(words)
        lists = [
            WordList(own, own <= certified, found) if own >= 0 else too_many_erasures(words, 0, self._no_guarantee)
            for own, certified, found in zip(
                radii, certificates, candidates_within(words, functions, radii), strict=True
            )
        ]
        clock.lap("roots")
        if not self.keeps_interpolants:
            return lists
        shown = ((shown_interpolant(words, word, Q.take(word)), delta) for word, delta in enumerate(deltas))
        return [own._replace(interpolant=pair) for own, pair in zip(lists, shown, strict=True)]

    @property
    def _no_guarantee(self) -> str:
        s, l, *_ = self.rule.setup.parameters
        return f"s = {s} and l = {l} then guarantee no radius, not even 0"


@dataclass(frozen=True)
class GuruswamiSudan(ListRung):
    products: Products

    @staticmethod
    def of(rule: RadiusRule, *, by_evaluation: bool, keeps_interpolants: bool) -> "GuruswamiSudan":
        if not by_evaluation:
            return GuruswamiSudan(rule, keeps_interpolants, maps_by_tensors)
        from agdecode._paper.basis_products import MapsByEvaluation

        tables = paper_tables(rule.setup.code.supercode, rule.setup.parameters)
        return GuruswamiSudan(rule, keeps_interpolants, MapsByEvaluation.of(tables))

    def prepare(self, stage: Stage) -> None:
        build_paper_tables(self.rule.setup.code.supercode, self.rule.setup.parameters, stage)

    def words_at_once(self, batch: Batch) -> int:
        setup, (s, l, radius, _) = self.rule.setup, self.rule.setup.parameters
        # Algorithm 1 is slow, and gains nothing from a batch.
        return group_size(setup, s, useful_l(setup.code, s, l, radius)) if self.products is maps_by_tensors else 1

    def roots(self, words: Words, radius: int | None, clock: Clock) -> Decoded:
        return list_decode(paper_tables(words.code, self.rule.setup.parameters), words, radius, self.products, clock)


def _joined(own: WordList, earlier: WordList, radius: WordRadius) -> WordList:
    """Join a list with that of an earlier rung. For the radius max, the one that reaches further holds both."""
    if radius == "max":
        return own if own.is_proved and own.radius >= earlier.radius else earlier
    new = [found for found in earlier.candidates if not is_among(found.codeword, own.candidates)]
    return WordList(own.radius, own.is_proved, own.candidates + new)


def _half_radius_hint(words: Words) -> str:
    half = unique_radius(words.code, words.erasures)
    return f"; the radius half is {half} for this word" if half >= 0 else ""
