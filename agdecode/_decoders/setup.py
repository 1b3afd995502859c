"""A code together with how far its spec asks to decode it, and the radius that this gives each word."""

from dataclasses import dataclass
from typing import Literal

from agdecode._algebra import Array
from agdecode._codes import BlockCode
from agdecode._codes.bounds import unique_radius
from agdecode._errors import UserError
from agdecode._limits import Limits
from agdecode._paper import radius as pairs
from agdecode._paper.radius import Parameters
from agdecode._words import count_in_rows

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
    def of(code: BlockCode, goal: Goal, limits: Limits) -> "Setup":
        """Resolve a goal. A radius takes its cheapest pair, and without one, half the distance may still cover it."""
        if isinstance(goal, tuple):
            return Setup(code, goal, pairs.parameters_of(code, *goal, limits), True, limits)
        if goal != "half":
            pair = pairs.cheapest_pair(code, goal, limits)
            if pair is not None:
                return Setup(code, goal, pairs.parameters_of(code, *pair, limits), True, limits)
            if goal > unique_radius(code):
                raise pairs.no_pair(code, goal, limits)
        limits.check("memory", pairs.word_bytes(code, 1, 1), "a word of this code needs about {}")
        return Setup(code, goal, Parameters(1, 1, unique_radius(code)), False, limits)

    def with_pair_for(self, radius: int) -> "Setup":
        other = Setup.of(self.code, radius, self.limits)
        if not other.has_pair:
            # Any radius past half the distance has been refused by now, so only Algorithm 1 can want a pair.
            raise UserError(f"products by evaluation need s and l, and {pairs.advice(self.code, radius, self.limits)}")
        return other

    def guarantee(self, n: int, has_infinity: bool) -> int:
        """Return the radius that is guaranteed for every word with n known symbols, or a negative number for none."""
        if n == self.code.n:
            return self.parameters.radius
        if not self.has_pair:
            return unique_radius(self.code, self.code.n - n)
        return pairs.punctured_guarantee(self.code, self.parameters, n, has_infinity)

    def __str__(self) -> str:
        if not self.has_pair:
            return f"{self.code}, to half its distance"
        s, l, _, s_others = self.parameters
        return f"{self.code}, s = {s}, l = {l}" + (f", s′ = {s_others}" if s_others else "")


# A number of errors; half the distance; all that can be proved of each word; or None for the guarantee.
Radius = int | Literal["half", "max"] | None
# The radius of one word. A negative number says that it has too many erasures for any.
WordRadius = int | Literal["max"]


@dataclass(frozen=True, eq=False)
class RadiusRule:
    setup: Setup
    asked: Radius
    # Whether majority voting runs, so that half the distance can be proved whatever the pair is.
    has_votes: bool = True

    def of(self, erasures: int, has_infinity: bool) -> WordRadius:
        """Return the radius of a word with so many erasures. ``has_infinity`` says that it has a symbol at P∞."""
        setup, asked = self.setup, self.asked
        if asked is not None and asked != "half" and (asked != "max" or setup.has_pair):
            return asked
        if asked is not None:
            return unique_radius(setup.code, erasures)
        guarantee = setup.guarantee(setup.code.n - erasures, has_infinity)
        if not (erasures and self.has_votes):
            return guarantee
        # A pair's guarantee can fall faster with the erasures than half the distance does.
        reaches_half = setup.code.is_subcode and setup.parameters.radius >= unique_radius(setup.code)
        return max(guarantee, unique_radius(setup.code, erasures)) if guarantee < 0 or reaches_half else guarantee

    def least(self, erased: Array | None = None) -> int:
        """Return the radius of a word with this mask. For max, it is the least that any such word gets."""
        code = self.setup.code
        infinity = code.supercode.evaluation.infinity
        erasures = 0 if erased is None else int(count_in_rows(erased))
        has_infinity = infinity is not None and (erased is None or not erased[infinity])
        radius = self.of(erasures, has_infinity)
        if radius == "max":
            return max(self.setup.guarantee(code.n - erasures, has_infinity), unique_radius(code, erasures))
        return radius
