"""Projective points, and those of a plane curve F(x, y) = 0 at infinity."""

from __future__ import annotations

from collections.abc import Sequence

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.factoring import roots
from agdecode._algebra.field import Field

# A projective point, such as [X, Y, Z], whose last nonzero coordinate is 1.
Point = tuple[int, ...]


def normalised(field: Field, coordinates: Sequence[int]) -> Point:
    """Return the point with these coordinates, which are not all zero."""
    scale = field.kernels.inv(next(c for c in reversed(coordinates) if c))
    X, Y, Z = (field.kernels.mul(scale, c) for c in coordinates)
    return X, Y, Z


def points_at_infinity(F: Bivariate) -> list[Point]:
    """Return the rational points [X, Y, 0], sorted."""
    degree = F.total_degree
    top_form = [F.terms.get((i, degree - i), 0) for i in range(degree + 1)]
    return sorted([(X, 1, 0) for X in roots(F.field, top_form)] + [(1, 0, 0)] * (top_form[-1] == 0))
