"""Functions of Я(G) with given values at some rational places.

Over a point α, the values of Σ a_i·y_i^(G) depend only on the constants a_i(α): they are a(α)·V, where V has a column
of values of the y_i^(G) for each place of the fibre. Я(G) takes any values at distinct places (Lemma II.1), so these
columns are independent, and some L has L·V = I. Row k of L is the lift of place k: the a(α) that gives the value 1
there, and 0 on the rest of the fibre.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.linear import left_inverse
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift
from agdecode._algebra.remainders import Modulus, pm_rem
from agdecode._rings.values import Values


@dataclass(frozen=True, eq=False)
class Lagrange:
    """The tables for interpolation at some places, whatever the values."""

    places: Values
    # lifts[k, :, α] is the lift of place k of the fibre α, and zero where the fibre has no such place.
    lifts: Array
    # The functions that vanish at all the places.
    kernel: Modulus

    @staticmethod
    def on(places: Values, shift: Shift) -> Lagrange:
        """Build the tables for places with the values of an Apéry system, whose weights are the shift."""
        field, fibres = places.field, places.fibres
        lifts = field.zeros(len(fibres), len(places.basis), len(places.points))
        sizes = (fibres >= 0).sum(axis=0)

        # Where V is one column, the reciprocal of a nonzero entry is a lift. So all such fibres are done at once.
        single = np.flatnonzero(sizes == 1)
        their_places = fibres[0, single]
        first_nonzero = (places.basis[:, their_places] != 0).argmax(axis=0)
        lifts[0, first_nonzero, single] = field.kernels.reciprocals(places.basis[first_nonzero, their_places])

        for alpha in np.flatnonzero(sizes > 1):
            fibre = fibres[fibres[:, alpha] >= 0, alpha]
            lifts[: len(fibre), :, alpha] = left_inverse(field, places.basis.take(fibre, axis=1))
        return Lagrange(places, lifts, Modulus(places.vanishing_module(shift), shift))

    @cached_property
    def _spread(self) -> Array:
        """The place of each entry of ``lifts``. A filler's −1 picks some value, but its lift is zero."""
        return np.broadcast_to(self.places.fibres[:, None], self.lifts.shape).copy()

    def interpolate(self, values: Array) -> PolyMatrix:
        """Return the lightest function with these values, or one for each row of them.

        The lifts, weighted by the values, add up to a(α) at each point. Interpolating the μ coordinates gives one
        function with these values. All others differ from it by the kernel, and the remainder modulo a Popov basis
        is the lightest in its class.
        """
        field, (depth, mu, points) = self.places.field, self.lifts.shape
        # The axes are (place of a fibre, row of values, coordinate, point).
        spread = np.atleast_2d(values).take(self._spread, axis=1).swapaxes(0, 1)
        at_points = field.sum(field.multiply(np.ascontiguousarray(spread), self.lifts.reshape(depth, 1, mu, points)))
        function = self.places.points.interpolate(at_points)
        return pm_rem(function, self.kernel)
