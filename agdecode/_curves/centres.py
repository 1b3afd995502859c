"""The point that a place lies over.

The functions take the matrices by which the coordinates act on the place's residue field.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.linear import left_kernel
from agdecode._algebra.multivariate import Multivariate
from agdecode._rings.primes import Quotient


def rational_values(actions: Sequence[Array]) -> tuple[int, ...] | None:
    """Return the coordinates of a place's centre, or None unless all are rational."""
    if all(np.array_equal(action, action[0, 0] * np.eye(len(action), dtype=action.dtype)) for action in actions):
        return tuple(int(action[0, 0]) for action in actions)
    return None


def centre_equations(residues: Quotient, actions: Sequence[Array]) -> list[Multivariate]:
    """Return the centre's reduced Gröbner basis: each coordinate's minimal polynomial over those before it."""
    field, count = residues.field, len(actions)
    # A basis of the field so far, and the exponents of those monomials.
    basis, exponents = residues.vectors(residues.ideal.ring.one), [(0,) * count]
    equations = []
    for index, action in enumerate(actions):
        blocks = [basis]
        for _ in range(len(action) // len(basis)):
            blocks.append(field.matmul(blocks[-1], action))
        monomials = np.vstack(blocks)
        exponents = [(*old[:index], j, *old[index + 1 :]) for j in range(len(blocks)) for old in exponents]
        relation = left_kernel(field, monomials)[0]
        equations.append(Multivariate.sum_of(field, count, zip(exponents, relation.tolist(), strict=True)))
        first_dependent = relation.nonzero()[0][-1]
        basis, exponents = monomials[:first_dependent], exponents[:first_dependent]
    return equations
