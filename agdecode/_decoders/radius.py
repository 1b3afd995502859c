"""The radius that each word is decoded to, which depends on the user's choice and on the word's erasures."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from agdecode._algebra.field import Array
from agdecode._codes.bounds import unique_radius
from agdecode._decoders.setup import Setup
from agdecode._words.batch import count_in_rows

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
