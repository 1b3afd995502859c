"""Majority voting as a rung, after Lee, Bras-Amorós and O'Sullivan. It proves every list up to half the distance."""

from dataclasses import dataclass

from agdecode._clock import Clock
from agdecode._codes import Word
from agdecode._codes.bounds import distance_bound, unique_radius
from agdecode._decoders.rung import Attempt, Found, WordByWord, WordList, candidates_within, too_many_erasures
from agdecode._decoders.unique.linear import lies_in_L, prepare_linear
from agdecode._decoders.unique.proofs import uniqueness_radius
from agdecode._decoders.unique.votes import voted_function
from agdecode._paper.interpolate import interpolate
from agdecode._tables import Stage
from agdecode._words import UNIQUE


@dataclass(frozen=True)
class MajorityVoting(WordByWord):
    decoder = UNIQUE

    def prepare(self, stage: Stage) -> None:
        prepare_linear(self.rule.setup.code.supercode, stage)

    def decode_word(self, attempt: Attempt, clock: Clock) -> WordList | None:
        """Answer up to half the distance. Past that, vote only where no later rung is sure to reach as far."""
        word, radius, setup = attempt.word, attempt.radius, self.rule.setup
        is_last, half = not setup.has_pair, unique_radius(word.code, word.erasures)
        if half < 0 or (radius != "max" and radius < 0):
            cause = f"the distance bound is only {distance_bound(word.code)}"
            return too_many_erasures(word, radius, cause) if is_last else None
        if radius != "max" and radius <= half:
            return WordList(radius, True, _sole_codeword(word, radius, clock))
        if not is_last and setup.guarantee(word.n, word.has_infinity) >= half:
            return None

        # More is asked than half the distance, and the next rung may not even find what lies within that.
        found = _sole_codeword(word, half, clock)
        proved = max([half, *(uniqueness_radius(word.code, word.erasures, candidate.distance) for candidate in found)])
        if radius != "max" and (is_last or radius <= proved):
            return WordList(radius, radius <= proved, found)
        attempt.so_far = WordList(half, True, found)
        return None


def _sole_codeword(word: Word, radius: int, clock: Clock) -> list[Found]:
    """Find the codeword within a radius of at most half the distance, if there is one."""
    R = interpolate(word)
    clock.lap("interpolate")
    # A codeword is its own answer. That also serves a code with some ν(σ) = 0, whose distance bound is 1 and no more.
    found = candidates_within(word, word.restored(R), radius) if lies_in_L(word.code, R) else []
    if not found:
        f = voted_function(word, radius, clock)
        found = [] if f is None else candidates_within(word, word.restored(f), radius)
    clock.lap("roots")
    return found
