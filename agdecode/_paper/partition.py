"""The x-partition of Definition IV.4, which turns conditions at places into conditions on polynomials."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.multipoint import Points
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._rings.values import Values


@dataclass(frozen=True, eq=False)
class XPartition:
    """Places in at most μ parts U_k, of sizes within one of each other, on each of which x is one-to-one.

    A row p has Σ p_i(x)·values[i] = 0 at every place exactly when it lies in the H_u(A) of Definition IV.5:
    when p·A is a left multiple of ``moduli``, for A = ``interpolate(values)``.
    """

    parts: list[Array]
    points: list[Points]

    @staticmethod
    def of(places: Values) -> XPartition:
        # A value of x has at most μ places, so dealing them out by x gives no part two of them.
        by_x, mu = np.argsort(places.x, kind="stable"), len(places.basis)
        parts = [by_x[k::mu] for k in range(min(mu, len(places)))]
        return XPartition(parts, [Points(places.field, places.x[U_k]) for U_k in parts])

    @cached_property
    def moduli(self) -> PolyMatrix:
        """The diagonal matrix of the u_k, which vanish on the U_k."""
        return PolyMatrix.diagonal([points.vanishing for points in self.points])

    def interpolate(self, values: Array) -> PolyMatrix:
        """Return the matrix whose column k takes these values on U_k."""
        columns = zip(self.points, self.parts, strict=True)
        return PolyMatrix.block([[points.interpolate(values[:, None].take(U_k, axis=2)) for points, U_k in columns]])
