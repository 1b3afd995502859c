"""Curves that are given by several equations: towers and fibre products."""

import dataclasses
from dataclasses import dataclass

from agdecode._algebra import Bivariate, Field, Multivariate


@dataclass(frozen=True)
class Step:
    """One equation, as ``polynomial`` = 0. Where ``denominator`` vanishes, one of its sides has no value."""

    polynomial: Multivariate
    denominator: Multivariate
    # The equation as it was written, for refusals.
    text: str = dataclasses.field(compare=False)


@dataclass(frozen=True)
class Tower:
    """Step i, from 0, brings in the variable i + 1, and has no later one. There are at least two steps."""

    steps: tuple[Step, ...]
    # The user's names for the coordinates, if those are not the default.
    variables: tuple[str, ...] = dataclasses.field(default=(), compare=False)

    @property
    def field(self) -> Field:
        return self.steps[0].polynomial.field


# The equations that a spec's `curve` is read as.
Equations = Bivariate | Tower


def dimension(equation: Equations) -> int:
    """Return the number of coordinates."""
    return len(equation.steps) + 1 if isinstance(equation, Tower) else 2
