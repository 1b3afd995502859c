"""The interface of a curve for the layers above: its places, and a model on which to decode."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from agdecode._algebra import Multivariate, Ratio
from agdecode._curves.function_field import Embedding
from agdecode._curves.points import Point
from agdecode._curves.tower import Equations
from agdecode._errors import UserError
from agdecode._rings import Divisor, Ideal, Values


@dataclass(frozen=True)
class Place:
    """A place of the function field: a branch over a rational point, or else a prime ideal."""

    centre: Point | Ideal
    branch: int = 0
    degree: int = 1


class Model(NamedTuple):
    """D and G in terms of the ring Я of one place P∞."""

    G: Divisor
    # The values of x and of the y_i at the places of D other than P∞.
    places: Values
    # The position of P∞ in D, if it is there.
    infinity: int | None
    embedding: Embedding


class Curve(Protocol):
    @property
    def equation(self) -> Equations: ...

    def branches(self, point: Point) -> list[Place]:
        """Return the places over a rational point, in the documented order."""

    def places_at_infinity(self) -> list[Place]:
        """Return the places where some coordinate has a pole, in the documented order."""

    def common_zeros(self, polynomials: Sequence[Multivariate]) -> list[Place]:
        """Return the finite places where all of these vanish."""

    def poles_of(self, function: Ratio) -> list[Place]:
        """Return the poles of a function, in the documented order."""

    def equations_of(self, place: Place) -> list[Multivariate]:
        """Return polynomials whose only common zero is the centre of a place. At infinity there are none."""

    def model(self, D: Sequence[Place], G: Mapping[Place, int]) -> Model: ...


def no_function(function: Ratio, equation: Equations) -> UserError:
    below = function.denominator.text(equation.variables)
    return UserError(f"{below} is zero on the whole curve, so it names no pole and no zero")
