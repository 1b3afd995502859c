"""A code together with how far its spec asks to decode it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from agdecode._codes.bounds import unique_radius
from agdecode._codes.code import BlockCode
from agdecode._errors import UserError
from agdecode._limits import Limits
from agdecode._paper.radius import (
    Parameters,
    advice,
    cheapest_pair,
    no_pair,
    parameters_of,
    punctured_guarantee,
    word_bytes,
)

# What a spec asks for: the pair (s, l), the radius to choose it for, or half the distance, which needs no pair.
Goal = tuple[int, int] | int | Literal["half"]


@dataclass(frozen=True, eq=False)
class Setup:
    code: BlockCode
    goal: Goal
    # Without a pair, these are s = l = 1 and half the distance.
    parameters: Parameters
    has_pair: bool
    limits: Limits

    @staticmethod
    def of(code: BlockCode, goal: Goal, limits: Limits) -> Setup:
        """Resolve a goal. A radius takes its cheapest pair, and without one, half the distance may still cover it."""
        if isinstance(goal, tuple):
            return Setup(code, goal, parameters_of(code, *goal, limits), True, limits)
        if goal != "half":
            pair = cheapest_pair(code, goal, limits)
            if pair is not None:
                return Setup(code, goal, parameters_of(code, *pair, limits), True, limits)
            if goal > unique_radius(code):
                raise no_pair(code, goal, limits)
        limits.check("memory", word_bytes(code, 1, 1), "a word of this code needs about {}")
        return Setup(code, goal, Parameters(1, 1, unique_radius(code)), False, limits)

    def with_pair_for(self, radius: int) -> Setup:
        other = Setup.of(self.code, radius, self.limits)
        if not other.has_pair:
            # Any radius past half the distance has been refused by now, so only Algorithm 1 can want a pair.
            raise UserError(f"products by evaluation need s and l, and {advice(self.code, radius, self.limits)}")
        return other

    def guarantee(self, n: int, has_infinity: bool) -> int:
        """Return the radius that is guaranteed for every word with n known symbols, or a negative number for none."""
        if n == self.code.n:
            return self.parameters.radius
        if not self.has_pair:
            return unique_radius(self.code, self.code.n - n)
        return punctured_guarantee(self.code, self.parameters, n, has_infinity)

    def __str__(self) -> str:
        if not self.has_pair:
            return f"{self.code}, to half its distance"
        s, l, _, s_others = self.parameters
        return f"{self.code}, s = {s}, l = {l}" + (f", s′ = {s_others}" if s_others else "")
