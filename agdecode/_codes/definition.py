"""A code as the user defined it, free of how that was written."""

from dataclasses import dataclass
from typing import Literal

from agdecode._algebra import Bivariate, Field
from agdecode._curves.naming import PlaceName
from agdecode._curves.tower import Equations


@dataclass(frozen=True)
class Definition:
    equation: Equations
    D: Literal["affine", "all"] | tuple[PlaceName, ...]
    G: tuple[tuple[PlaceName, int], ...]
    differential: bool
    multipliers: tuple[int, ...] | None
    # Whether the message is the last k symbols. That is for codes in which any k positions are independent.
    message_last: bool = False
    # Where this vanishes, a side of a plane equation has no value, and so a point is not `affine`.
    undefined: Bivariate | None = None
    # A proper subfield, if only the codewords over it count.
    subfield: Field | None = None

    @property
    def field(self) -> Field:
        return self.equation.field
