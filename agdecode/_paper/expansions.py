"""Power series at one place P_0 of D, where the roots of Q are found.

Let t be a local parameter at P_0, and v the multiplicity of P_0 in G, which is 0 unless the code is differential.
A function of Я(jG) is expanded after a product with t^(jv), which clears the pole that it is allowed. Those factors
multiply as the functions do, so the series of a root of Q is a root of the series of Q.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.series import Substitution
from agdecode._codes.code import AGCode
from agdecode._codes.divisors import minus_tG
from agdecode._paper.recovery import DenseRecovery, RemainderRecovery
from agdecode._rings.expansions import Chart, expand_fractions
from agdecode._tables import Arrays, Conversion, table

# Up to this many terms, a function of L(G) is recovered from its series by a dense matrix.
DENSE_CUTOFF = 256


@dataclass(frozen=True, eq=False)
class Expansions:
    precision: int
    # The series of x, and for each j ≤ l the column of those of the y_i^(−jG).
    x: PolyMatrix
    systems: tuple[PolyMatrix, ...]
    recovery: DenseRecovery | RemainderRecovery

    def expand(self, Q: PolyMatrix, precision: int) -> PolyMatrix:
        """Return the column of the series of the Q_j = Σ p_i(x)·y_i^(−jG), from a row of the p_i for each j."""
        coordinates = self._substitute(Q)
        if self._share_one_system:
            return coordinates.matmul(self.systems[0], precision)
        return PolyMatrix.stack([coordinates[j].matmul(self.systems[j], precision) for j in range(Q.rows)])

    @cached_property
    def _share_one_system(self) -> bool:
        return all(system == self.systems[0] for system in self.systems)

    @cached_property
    def _substitute(self) -> Substitution:
        # δ_G(Q) is below the precision, so by Lemma II.4 the p_i have at most this many coefficients.
        length = self.precision // self.systems[0].rows + 1
        return Substitution(self.x, self.precision, length)


def _to_arrays(series: Expansions) -> dict[str, ArrayLike]:
    systems = {f"system_{j}": system.coefficients for j, system in enumerate(series.systems)}
    sizes = {"precision": series.precision, "l": len(series.systems) - 1}
    return {"x": series.x.coefficients, **sizes, **systems, **series.recovery.to_arrays()}


def _from_arrays(arrays: Arrays, code: AGCode) -> Expansions:
    x = PolyMatrix(code.field, arrays["x"])
    systems = tuple(PolyMatrix(code.field, arrays[f"system_{j}"]) for j in range(int(arrays["l"]) + 1))
    if "images" in arrays:
        return Expansions(int(arrays["precision"]), x, systems, DenseRecovery.from_arrays(arrays, code.G))
    return Expansions(int(arrays["precision"]), x, systems, RemainderRecovery.from_arrays(arrays, code.G))


@table("expansions", 1, Conversion(_to_arrays, _from_arrays))
def expansions(code: AGCode, l: int, precision: int) -> Expansions:
    G = code.G
    chart = _choose_place(code)
    groups = [G.functions, *(minus_tG(code, j).functions for j in range(l + 1))]
    x, expanded = expand_fractions(chart, groups, max(precision, G.degree + 1))
    system_of_G, *systems = (series for _, series in expanded)
    # By Hurwitz's formula, x ramifies at no more than 2g − 2 + 2μ places. So a code that has no other place is short,
    # and can afford the dense matrix.
    if G.degree < DENSE_CUTOFF or not chart.is_unramified:
        return Expansions(precision, x, tuple(systems), DenseRecovery.of(G, x, system_of_G))
    return Expansions(precision, x, tuple(systems), RemainderRecovery.of(G, x, system_of_G))


def _choose_place(code: AGCode) -> Chart:
    """Choose a place of D where x − α is a local parameter, if any. α = 0 saves a substitution, and comes first."""
    for position in np.argsort(code.places.x, kind="stable").tolist():
        chart = Chart.at(code.ring, code.places, position)
        if chart.is_unramified:
            break
    return chart
