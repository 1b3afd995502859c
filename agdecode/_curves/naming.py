"""Finding the place that a spec names, and naming a place as a spec would."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from agdecode._algebra import Bivariate, Multivariate, Ratio, default_variables
from agdecode._curves.curve import Curve, Place
from agdecode._curves.families import LINE
from agdecode._curves.points import Point, are_smooth
from agdecode._curves.tower import Tower, dimension
from agdecode._errors import UserError, blame

_MOST_LISTED = 12


@dataclass(frozen=True)
class PlaceName:
    """A point, or the common zeros of some polynomials, or the poles of a function, or else infinity; and a branch.

    A point of the plane is [X, Y, Z] with the last nonzero coordinate 1. One of a tower is its coordinates and then 1.
    """

    point: Point | None = None
    zeros: tuple[Multivariate, ...] = ()
    branch: int | None = None
    # A zero of f is named as a pole of 1/f.
    pole: Ratio | None = None


def find_place(curve: Curve, name: PlaceName) -> Place:
    """Return the one place that fits a name."""
    variables = curve.equation.variables
    if name.point:
        found, site = curve.branches(name.point), f"over the point {_point_name(curve, name.point)}"
        if not found:
            which = "" if isinstance(curve.equation, Tower) else f" {curve.equation} = 0"
            raise UserError(f"the point {_point_name(curve, name.point)} is not on the curve{which}")
    elif name.pole:
        above, below = name.pole
        is_zero = not above.total_degree and below.total_degree
        kind, function = ("zeros", below) if is_zero else ("poles", name.pole)
        site = f"among the {kind} of {function.text(variables)}"
        found = curve.poles_of(name.pole)
        if not found:
            raise UserError(f"no place is {site}, as that function is constant")
    elif name.zeros:
        listed = " and ".join(zero.text(variables) for zero in name.zeros)
        found, site = curve.common_zeros(name.zeros), f"among the zeros of {listed}"
        if not found:
            raise UserError(f"no finite place of the curve is {site}")
    else:
        found, site = curve.places_at_infinity(), "at infinity"
    if name.branch is not None and name.zeros and len({tuple(curve.equations_of(place)) for place in found}) > 1:
        raise UserError(f"a branch lies over one point, but there are several {site}: {_listing(curve, found)}")
    if name.branch is None and len(found) > 1:
        hint = _pole_hint(curve, name)
        raise UserError(f"there are {len(found)} places {site}; name one of: {_listing(curve, found)}{hint}")
    if (name.branch or 0) >= len(found):
        raise UserError(f"there is no branch {name.branch} {site}; name one of: {_listing(curve, found)}")
    return found[name.branch or 0]


def find_places(curve: Curve, names: Sequence[PlaceName], key: str) -> list[Place]:
    """Find the places listed under one key of the spec. Smooth points, which may be many, are checked together."""
    points = [name.point or (0,) * (dimension(curve.equation) + 1) for name in names]
    places = []
    for index, (name, smooth) in enumerate(zip(names, are_smooth(curve.equation, points), strict=True)):
        if smooth and not name.branch:
            places.append(Place(points[index]))
            continue
        with blame(key, index):
            places.append(find_place(curve, name))
    return places


def place_name(curve: Curve, place: Place) -> Any:
    """Return a name that fits this place alone, as the data that a spec would hold."""
    # The points at infinity of a tower have no names.
    if isinstance(place.centre, tuple) and (place.centre[-1] or not isinstance(curve.equation, Tower)):
        point = _point_name(curve, place.centre)
        if place.centre[-1] == 0 and [place] == curve.places_at_infinity():
            return "inf"
        if not place.branch and len(curve.branches(place.centre)) == 1:
            return point
        return {"point": point, "branch": place.branch}
    if zeros := curve.equations_of(place):
        rivals = curve.common_zeros(zeros)
        texts = [zero.text(curve.equation.variables) for zero in zeros]
        return {"zeros": texts, **({"branch": rivals.index(place)} if len(rivals) > 1 else {})}
    rivals = curve.places_at_infinity()
    return "inf" if len(rivals) == 1 else {"point": "inf", "branch": rivals.index(place)}


def place_text(curve: Curve, place: Place) -> str:
    """Return the place's name in YAML."""
    return json.dumps(place_name(curve, place)).replace('"', "")


def _point_name(curve: Curve, point: Point) -> int | list[int]:
    if point[1:] == (0, 1) and isinstance(curve.equation, Bivariate) and curve.equation.terms == LINE:
        return point[0]
    return list(point[:-1] if point[-1] else point)


def _pole_hint(curve: Curve, name: PlaceName) -> str:
    """Return a hint for an ambiguous `inf` in a tower, where it often means the pole of the first coordinate."""
    if name != PlaceName() or not isinstance(curve.equation, Tower):
        return ""
    first = (curve.equation.variables or default_variables(dimension(curve.equation)))[0]
    return f"; or name a place by a function, as in {{pole: {first}}}"


def _listing(curve: Curve, places: Sequence[Place]) -> str:
    names = [
        place_text(curve, place) + (f" (degree {place.degree})" if place.degree > 1 else "")
        for place in places[:_MOST_LISTED]
    ]
    return ", ".join(names + ["…"] * (len(places) > _MOST_LISTED))
