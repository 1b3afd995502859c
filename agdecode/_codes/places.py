"""Finding the places of D and G that a definition names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Sequence
from itertools import compress

from agdecode._codes.definition import Definition
from agdecode._curves.curve import Curve, Place
from agdecode._curves.listing import rational_places
from agdecode._curves.naming import PlaceName, find_places, place_text
from agdecode._curves.points import coordinates
from agdecode._errors import UserError
from agdecode._limits import Limits

# While all points are searched for, their total is estimated at this interval, once x has taken a few values.
_ESTIMATE_EVERY = 4096
_FEW_VALUES = 8


def places_of_G(curve: Curve, definition: Definition, limits: Limits) -> dict[Place, int]:
    """Return the support of G, with the multiplicities. A place that is named twice gets their sum."""
    G: Counter[Place] = Counter()
    for index, place in enumerate(find_places(curve, [name for name, _ in definition.G], "G")):
        G[place] += definition.G[index][1]
        if [place] != curve.places_at_infinity():
            size = abs(G[place]) * place.degree
            limits.check("multiplicity", size, "this multiplicity is too large: it adds {} to deg G", "G", index)
    return {place: multiplicity for place, multiplicity in G.items() if multiplicity}


def places_of_D(curve: Curve, definition: Definition, G: dict[Place, int], limits: Limits) -> list[Place]:
    """Return the places of D, in the order of a word's positions."""
    if isinstance(definition.D, str):
        return _search_places(curve, definition, G, limits)
    limits.check("n", len(definition.D), "D has {} places", "D")
    return _listed_places(curve, definition.D, G)


def _search_places(curve: Curve, definition: Definition, G: dict[Place, int], limits: Limits) -> list[Place]:
    field, affine_only = definition.field, definition.D == "affine"
    finding = "list the places instead, as the field is too large to search for all points: it has {} elements"
    limits.check("search", field.order, finding, "D")
    D = []
    for count, place in enumerate(rational_places(curve, affine_only=affine_only), 1):
        if count % _ESTIMATE_EVERY == 0 and isinstance(place.centre, tuple) and place.centre[0] >= _FEW_VALUES:
            # Points come by increasing x, so these lie over the first centre[0] + 1 of its q values.
            estimate = count * field.order // (place.centre[0] + 1)
            if estimate > 2 * limits.n or count > limits.n + len(G):
                raise limits.refusal("n", f"D has about {max(estimate, count):,} places", "D")
        if place not in G:
            D.append(place)
    if affine_only and definition.undefined:
        points = [place.centre for place in D if isinstance(place.centre, tuple)]
        D = list(compress(D, definition.undefined.at(*coordinates(field, points, 2)).tolist()))
    limits.check("n", len(D), "D has {} places", "D")
    if not D:
        raise UserError(f"D is empty: the curve has no such rational place over {field} outside G", "D")
    return D


def _listed_places(curve: Curve, names: Sequence[PlaceName], G: Container[Place]) -> list[Place]:
    D = find_places(curve, names, "D")
    first_index: dict[Place, int] = {}
    for index, place in enumerate(D):
        first = first_index.setdefault(place, index)
        if place.degree > 1:
            fault = f"has degree {place.degree}, but the places of D must be rational"
        elif place in G:
            fault = "lies in both D and G; leave it out of one"
        elif first != index:
            fault = f"is repeated in D, as entries {first + 1} and {index + 1}; the places must be distinct"
        else:
            continue
        raise UserError(f"the place {place_text(curve, place)} {fault}", "D", index)
    return D
