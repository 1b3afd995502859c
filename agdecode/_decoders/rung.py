"""What the ladder asks of a decoder, and the one adapter that makes a rung of a decoder that works word by word.

Such a decoder sees the supercode. The list of a subfield subcode is that of its supercode, less the codewords with a
symbol outside the subfield, so the same proof serves both.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from agdecode._algebra import Array, PolyMatrix
from agdecode._clock import Clock
from agdecode._codes import AGCode, BlockCode, Word
from agdecode._decoders.setup import RadiusRule, WordRadius
from agdecode._errors import UserError
from agdecode._tables import Stage
from agdecode._words import Batch, Lists, SymbolWeights


@dataclass(eq=False, slots=True)
class Pending:
    """The words that no rung has answered yet, over the code's own field."""

    batch: Batch
    # What each word has cost so far, with the axes (word, step). Every rung adds its own time.
    seconds: Array
    # For each word, what the rungs that work word by word have computed of it, or None.
    attempts: list[Any]

    @staticmethod
    def of(batch: Batch, steps: tuple[str, ...]) -> "Pending":
        assert batch.symbols.shape[1] == 1, "no rung decodes the blocks of a word together"
        return Pending(batch, np.zeros((len(steps), len(batch.symbols))).T, [None] * len(batch.symbols))

    def take(self, words: Array) -> "Pending":
        attempts = [self.attempts[word] for word in words.tolist()]
        return Pending(self.batch[words], self.seconds.take(words, axis=0), attempts)

    def part(self, start: int, stop: int) -> "Pending":
        return Pending(self.batch[start:stop], self.seconds[start:stop], self.attempts[start:stop])


class Answered(NamedTuple):
    """The words that a rung has answered, by their increasing indices, and their lists."""

    words: Array
    lists: Lists


class Rung(Protocol):
    def prepare(self, stage: Stage) -> None:
        """Ask for each table that every word needs, so that a missing one is built now."""

    def words_at_once(self, batch: Batch) -> int:
        """Say how many such words can be decoded without a wait that a person would notice."""

    def decode(self, pending: Pending) -> Answered | None:
        """Return the lists that this rung can prove, or None if there are none. The last rung answers every word."""


_MERIT_TYPES = {"distance": int, "score": int, "log_likelihood": float}


class Found(NamedTuple):
    """A codeword of one word's list, with those of its merits that the input gives it."""

    codeword: Array
    distance: int = 0
    score: int = 0
    log_likelihood: float = 0.0


class WordList(NamedTuple):
    """One word's entries of ``Lists``. The candidates are in any order."""

    radius: int
    is_proved: bool
    candidates: list[Found]
    reason: str | UserError = ""


@dataclass(slots=True, eq=False)
class Attempt:
    """One word on its way down the ladder."""

    word: Word
    radius: WordRadius
    weights: SymbolWeights | None
    # A list that a rung has proved for a smaller radius, before it handed the word on.
    so_far: WordList | None = None

    @staticmethod
    def of(pending: Pending, index: int, rule: RadiusRule) -> "Attempt":
        """Return a pending word in the supercode. Later rungs get the same object, and so the R that it keeps."""
        attempt: Attempt | None = pending.attempts[index]
        if attempt is None:
            code, batch, weights = rule.setup.code, pending.batch, pending.batch.reliabilities
            lifted, erased = code.extension.lifted, None if batch.erased is None else batch.erased[index, 0]
            word, own = Word(code.supercode, lifted(batch.symbols[index, 0]), erased), None
            if isinstance(weights, SymbolWeights):
                own = SymbolWeights(weights.kind, lifted(weights.symbols[index, 0]), weights.values[index, 0])
            attempt = pending.attempts[index] = Attempt(word, rule.of(word.erasures, word.has_infinity), own)
        return attempt


@dataclass(frozen=True)
class WordByWord(ABC):
    rule: RadiusRule
    # The index in DECODERS.
    decoder: ClassVar[int]

    @abstractmethod
    def decode_word(self, attempt: Attempt, clock: Clock) -> WordList | None:
        """Return the word's list, or None to hand the word on."""

    def words_at_once(self, batch: Batch) -> int:
        return 1

    def decode(self, pending: Pending) -> Answered | None:
        code, words, answers = self.rule.setup.code, [], []
        for index in range(len(pending.attempts)):
            attempt, clock = Attempt.of(pending, index, self.rule), Clock(code.tables)
            answer = self.decode_word(attempt, clock)
            for step, spent in enumerate(clock.seconds.values()):
                if spent:
                    pending.seconds[index, step] += spent
            if answer is not None:
                words.append(index)
                answers.append(answer._replace(candidates=_in_subcode(code, answer)) if code.is_subcode else answer)
        if not answers:
            return None
        weights, merits = pending.batch.reliabilities, ["distance"]
        if isinstance(weights, SymbolWeights):
            merits = ["score", "log_likelihood"] if weights.kind == "probabilities" else ["score"]
        seconds = pending.seconds if len(words) == len(pending.seconds) else pending.seconds.take(words, axis=0)
        return Answered(np.array(words), lists_of(code, answers, merits, self.decoder, seconds))


def lists_of(code: BlockCode, answers: list[WordList], merits: list[str], decoder: int, seconds: Array) -> Lists:
    """Put the lists of single words into arrays. Each is sorted by its merits, and then by its symbols."""

    def rank(found: Found) -> tuple[object, ...]:
        return found.distance, -found.log_likelihood, -found.score, code.field.integers(found.codeword)

    radii, is_proved, by_word, reasons = zip(*answers, strict=True)
    candidates = [found for some in by_word for found in (sorted(some, key=rank) if len(some) > 1 else some)]
    return Lists(
        np.array([0, *accumulate(map(len, by_word))]),
        code.field.array([found.codeword for found in candidates]).reshape(-1, 1, code.n),
        {name: np.array([getattr(found, name) for found in candidates], _MERIT_TYPES[name]) for name in merits},
        np.array(radii),
        np.array(is_proved),
        np.array([decoder] * len(answers)),
        seconds,
        {word: reason for word, reason in enumerate(reasons) if reason},
    )


def _in_subcode(code: BlockCode, answer: WordList) -> list[Found]:
    lowered = ((found, *code.extension.lowered(found.codeword[None])) for found in answer.candidates)
    return [found._replace(codeword=rows[0]) for found, rows, is_in_subfield in lowered if is_in_subfield[0]]


def distinct_codewords(code: AGCode, functions: PolyMatrix) -> list[Array]:
    return list({codeword.tobytes(): codeword for codeword in code.evaluation(functions)}.values())


def candidates_within(word: Word, functions: PolyMatrix, radius: int) -> list[Found]:
    """Return the codewords of these functions that lie within the radius of the word."""
    candidates = (Found(codeword, word.distance(codeword)) for codeword in distinct_codewords(word.code, functions))
    return [found for found in candidates if found.distance <= radius]


def too_many_erasures(word: Word, radius: WordRadius, cause: str) -> WordList:
    """Return the answer for a word with so many erasures that nothing can be proved."""
    erased = "1 symbol is erased" if word.erasures == 1 else f"{word.erasures} symbols are erased"
    return WordList(0 if radius == "max" else max(radius, 0), False, [], f"{erased}, and {cause}")
