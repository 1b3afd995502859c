"""The functions of a code, written in the user's coordinates: a basis of L(G), the Apéry systems, and an interpolant.

A differential code holds the f with f·dx in its space of differentials, for the x of Я. The user sees the g with
f·dx = g·dX, for the curve's own coordinate X, and the pole order of that differential.
"""

from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array, Fractions, PolyMatrix
from agdecode._codes.code import AGCode
from agdecode._codes.divisors import minus_tG
from agdecode._rings.differentials import canonical_divisor
from agdecode._tables import derived


class BasisFunction(NamedTuple):
    """A function in the syntax of a spec, and the order of its pole at P∞. A zero there has a negative order."""

    function: str
    pole_order: int


@derived
def monomials(code: AGCode) -> list[tuple[int, int]]:
    """Return the (i, d) of the basis x^d·y_i^(G) of L(G), by increasing pole order."""
    return sorted(code.G.monomials(), key=lambda monomial: _weight(code, *monomial))


def basis_of_L(code: AGCode) -> list[BasisFunction]:
    return _monomial_functions(code, monomials(code))


def apery_systems(code: AGCode) -> dict[str, list[BasisFunction]]:
    """Return the y_i of Я and the y_i^(G) of Я(G), by their index i."""
    y, weights = code.embedding.y, code.ring.weights
    of_ring = [BasisFunction(code.embedding.plane.text(y[i]), weight) for i, weight in enumerate(weights)]
    return {"ring": of_ring, "G": _monomial_functions(code, [(i, 0) for i in range(code.ring.mu)])}


def combinations(code: AGCode, coefficients: Array) -> PolyMatrix:
    """Return the function of each row of coefficients, which count in the order of ``monomials``."""
    columns, degrees = np.array(monomials(code)).T
    terms = code.field.zeros(len(coefficients), code.ring.mu, int(degrees.max()) + 1)
    terms[:, columns, degrees] = coefficients
    return PolyMatrix(code.field, terms)


def interpolant_texts(code: AGCode, Q: PolyMatrix) -> list[str]:
    """Write the coefficients Q_0, …, Q_l of an interpolant, given as a row for each."""
    embedding = code.embedding
    return [embedding.plane.text(embedding.combine(Q[t], _system_of_Q(code, t))) for t in range(Q.rows)]


@derived
def _system_of_Q(code: AGCode, t: int) -> Fractions:
    """Return the Apéry system of −tG. With z = g·dX/dx for a differential code, Q_t gains (dX/dx)^t."""
    A, embedding = minus_tG(code, t), code.embedding
    system = embedding.functions(A.apery_system, A.denominator)
    for _ in range(t if code.differential else 0):
        system = embedding.plane.divide(system, embedding.in_plane_differential(embedding.plane.one))
    return system


def _weight(code: AGCode, i: int, d: int) -> int:
    return code.ring.mu * d + code.G.weights[i]


def _monomial_functions(code: AGCode, wanted: list[tuple[int, int]]) -> list[BasisFunction]:
    """Write some x^d·y_i^(G). Each power of x takes one product, for all the y_i^(G) at once."""
    embedding, multiples = code.embedding, [code.apery_system_in_plane]
    for _ in range(max(d for _, d in wanted)):
        multiples.append(multiples[-1] @ embedding.times_x)
    at_infinity = code.G.at_infinity - (canonical_divisor(code.ring).at_infinity if code.differential else 0)
    return [BasisFunction(embedding.plane.text(multiples[d][i]), _weight(code, i, d) + at_infinity) for i, d in wanted]
