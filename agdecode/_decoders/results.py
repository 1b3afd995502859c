"""What decoding a word gives."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, TypeVar

from agdecode._algebra.field import Array
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._codes.bounds import distance_bound
from agdecode._codes.code import AGCode, BlockCode
from agdecode._codes.word import Word
from agdecode._errors import UserError

# Which kind of decoder gave a list.
Decoder = Literal["unique", "list", "soft", "search"]
# The stages of a search by reliability: its trials, and the decoding of the hard decisions.
SEARCH_STEPS = ("search", "hard")
# One distance, or an array of them.
Distance = TypeVar("Distance", int, Array)


class Candidate(NamedTuple):
    codeword: list[int]
    message: list[int]
    # Hard input gives a distance. Soft input gives a score, and probabilities a likelihood too. LLRs give only that.
    distance: int | None = None
    score: int | None = None
    log_likelihood: float | None = None

    @staticmethod
    def of(code: BlockCode, codeword: Array, **merits: Any) -> Candidate:
        return Candidate(codeword.tolist(), codeword.take(code.information_set).tolist(), **merits)


class Decoding(NamedTuple):
    # Soft input has a threshold in place of the radius, and LLRs have neither.
    radius: int | None
    # Whether it is proved that no other codeword lies within the radius.
    complete: bool
    candidates: list[Candidate]
    # The seconds that each step took.
    stages: dict[str, float]
    decoder: Decoder
    threshold: int | None = None
    # Why the list is empty without a proof, if it is.
    reason: str = ""
    # For LLRs, whether it is proved that the first candidate is likelier than every other codeword.
    likeliest: bool = False

    @property
    def seconds(self) -> float:
        return sum(self.stages.values())


def raised(answer: Decoding | UserError) -> Decoding:
    """For a caller that has no place for a refusal among its results."""
    if isinstance(answer, UserError):
        raise answer
    return answer


def distinct_codewords(code: AGCode, functions: PolyMatrix) -> Iterable[Array]:
    return {codeword.tobytes(): codeword for codeword in code.evaluation(functions)}.values()


def candidates_within(word: Word, functions: PolyMatrix, radius: int) -> list[Candidate]:
    """Those whose codewords lie within the radius of the word."""
    candidates = []
    for codeword in distinct_codewords(word.code, functions):
        distance = word.distance(codeword)
        if distance <= radius:
            candidates.append(Candidate.of(word.code, codeword, distance=distance))
    return nearest_first(candidates)


def nearest_first(candidates: list[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: (candidate.distance, candidate.codeword))


def proved_by(code: BlockCode, erasures: int, distance: Distance) -> Distance:
    """The radius within which a codeword shows that there is no other.

    On the known positions, any other codeword is at least d − erasures from it, for the distance bound d. So if this
    one lies at the distance e from the word, the others lie at d − erasures − e or more.
    """
    return distance_bound(code.supercode) - erasures - 1 - distance


def too_many_erasures(
    word: Word, radius: int | Literal["max"], cause: str, stages: dict[str, float], by: Decoder
) -> Decoding:
    """The answer for a word with so many erasures that nothing can be proved."""
    erased = "1 symbol is erased" if word.erasures == 1 else f"{word.erasures} symbols are erased"
    return Decoding(0 if radius == "max" else max(radius, 0), False, [], stages, by, reason=f"{erased}, and {cause}")
