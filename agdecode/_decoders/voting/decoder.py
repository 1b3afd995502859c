"""The rung that proves every list up to half the distance bound, an empty one too."""

from __future__ import annotations

from dataclasses import dataclass

from agdecode._clock import Clock
from agdecode._codes.bounds import distance_bound, unique_radius
from agdecode._codes.word import Word
from agdecode._decoders.linear import lies_in_L, prepare_linear
from agdecode._decoders.results import Candidate, Decoding, candidates_within, proved_by, too_many_erasures
from agdecode._decoders.rung import Attempt
from agdecode._decoders.setup import Setup
from agdecode._decoders.voting.votes import voted_function
from agdecode._paper.interpolate import interpolate
from agdecode._tables import Stage


@dataclass(frozen=True)
class MajorityVoting:
    setup: Setup
    # Whether no rung follows, so that it must answer.
    is_last: bool

    def prepare(self, stage: Stage) -> None:
        prepare_linear(self.setup.code.supercode, stage)

    def decode(self, attempt: Attempt[Word]) -> Decoding | None:
        """Up to half the distance, it answers. Past that, it votes only where no later rung is sure to reach as far."""
        word, radius, clock = attempt.word, attempt.radius, attempt.clock
        is_last, half = self.is_last, unique_radius(word.code, word.erasures)
        if half < 0 or (radius != "max" and radius < 0):
            cause = f"the distance bound is only {distance_bound(word.code)}"
            return too_many_erasures(word, radius, cause, clock.stages, "unique") if is_last else None
        if radius != "max" and radius <= half:
            return Decoding(radius, True, _nearest(word, radius, clock), clock.stages, "unique")
        if not is_last and self.setup.guarantee(word.n, word.has_infinity) >= half:
            return None

        # More is asked than half the distance, and the next rung may not even find what lies within that.
        found = _nearest(word, half, clock)
        proved = max([half, *(proved_by(word.code, word.erasures, candidate.distance or 0) for candidate in found)])
        if radius != "max" and (is_last or radius <= proved):
            return Decoding(radius, radius <= proved, found, clock.stages, "unique")
        attempt.so_far = Decoding(half, True, found, clock.stages, "unique")
        return None


def _nearest(word: Word, radius: int, clock: Clock) -> list[Candidate]:
    """The codeword within a radius of at most half the distance, if there is one."""
    R = interpolate(word)
    clock.lap("interpolate")
    # A codeword is its own answer. That also serves a code with some ν(σ) = 0, whose distance bound is 1 and no more.
    found = candidates_within(word, word.restored(R), radius) if lies_in_L(word.code, R) else []
    if not found:
        f = voted_function(word, radius, clock)
        found = [] if f is None else candidates_within(word, word.restored(f), radius)
    clock.lap("roots")
    return found
