"""The paper's decoder as the last rung. It answers every word, and proves a list up to the certificate of its Q."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes.bounds import unique_radius
from agdecode._codes.word import Word
from agdecode._decoders.results import Decoding, candidates_within, nearest_first, too_many_erasures
from agdecode._decoders.rung import Attempt
from agdecode._decoders.setup import Setup
from agdecode._paper.basis import maps_by_tensors
from agdecode._paper.decoder import Products, list_decode
from agdecode._paper.tables import build_paper_tables, paper_tables
from agdecode._tables import Stage


@dataclass(frozen=True)
class ListRung(ABC):
    """A rung that takes its list from the roots of one Q."""

    setup: Setup

    @abstractmethod
    def prepare(self, stage: Stage) -> None: ...

    @abstractmethod
    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        """As ``list_decode``: functions of L(G), and a radius within which they give every codeword."""

    def decode(self, attempt: Attempt[Word]) -> Decoding:
        return _joined(self._list(attempt.word, attempt.radius, attempt.clock), attempt)

    def _list(self, word: Word, radius: int | Literal["max"], clock: Clock) -> Decoding:
        """A negative radius is the guarantee of a word that has too many erasures for any."""
        if word.n <= word.code.G.degree:
            cause = f"the designed distance is only {word.code.designed_distance}"
            return too_many_erasures(word, radius, cause + _by_half(word), clock.stages, "list")
        if radius != "max" and radius < 0:
            cure = _by_half(word) or "; the radius max may still prove one for this word"
            return too_many_erasures(word, 0, self._no_guarantee + cure, clock.stages, "list")

        # The series reach only as far as a Q that certifies the guarantee needs, so no less than that is asked for.
        wanted = None if radius == "max" else max(radius, self.setup.guarantee(word.n, word.has_infinity))
        functions, certified = self.roots(word, wanted, clock)
        if radius == "max":
            radius = certified
        if radius < 0:
            return too_many_erasures(word, 0, self._no_guarantee, clock.stages, "list")
        candidates = candidates_within(word, functions, radius)
        clock.lap("roots")
        return Decoding(radius, radius <= certified, candidates, clock.stages, "list")

    @property
    def _no_guarantee(self) -> str:
        return f"s = {self.setup.parameters.s} and l = {self.setup.parameters.l} then guarantee no radius, not even 0"


@dataclass(frozen=True)
class GuruswamiSudan(ListRung):
    products: Products

    @staticmethod
    def of(setup: Setup, *, by_evaluation: bool) -> GuruswamiSudan:
        if not by_evaluation:
            return GuruswamiSudan(setup, maps_by_tensors)
        from agdecode._paper.basis_products import MapsByEvaluation

        return GuruswamiSudan(setup, MapsByEvaluation.of(paper_tables(setup.code.supercode, setup.parameters)))

    def prepare(self, stage: Stage) -> None:
        build_paper_tables(self.setup.code.supercode, self.setup.parameters, stage)

    def roots(self, word: Word, radius: int | None, clock: Clock) -> tuple[PolyMatrix, int]:
        return list_decode(paper_tables(word.code, self.setup.parameters), word, radius, self.products, clock)


def _by_half(word: Word) -> str:
    half = unique_radius(word.code, word.erasures)
    return f"; the radius half is {half} for this word" if half >= 0 else ""


def _joined(own: Decoding, attempt: Attempt[Word]) -> Decoding:
    """With what an earlier rung has found. For the radius max, the list that reaches further holds the other."""
    earlier = attempt.so_far
    if earlier is None:
        return own
    if attempt.radius == "max":
        return own if own.complete and (own.radius or 0) >= (earlier.radius or 0) else earlier
    new = [found for found in earlier.candidates if all(found.codeword != c.codeword for c in own.candidates)]
    return own._replace(candidates=nearest_first(own.candidates + new), reason="")
