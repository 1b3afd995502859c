"""The positions at which a codeword shows its message."""

from __future__ import annotations

import numpy as np

from agdecode._codes.evaluation import Evaluation


def information_set(evaluation: Evaluation) -> list[int]:
    """The first k independent positions, found without the generator matrix.

    The rows are the values of a reduced basis of the functions that vanish at the positions so far.
    A position is independent of those if one of its functions in L(G) does not vanish there too.
    """
    field, G, infinity, mu = evaluation.field, evaluation.G, evaluation.infinity, evaluation.G.ring.mu
    # No function of L(G) but zero vanishes at deg G + 1 places. By the Riemann–Roch theorem, any places are
    # independent that leave a degree of at least 2g − 1.
    count = min(evaluation.n, G.degree + 1)
    start = max(0, count - 2 * G.ring.genus)
    positions = list(range(start))
    if start == count:
        return positions
    passed = infinity is not None and infinity < start
    # Its rows are in the order of their pivots.
    basis = evaluation.finite[: start - passed].vanishing_module(G.shift)
    weights, ceiling = list(G.shift.weigh(basis.diagonal_degrees)), -passed
    rest = evaluation.finite[start - passed : count]
    x, rows = rest.x, rest.evaluate(basis)
    for position in range(start, count):
        if position == infinity:
            # To vanish at P∞ is to weigh less than 0.
            positions += [position] * bool(weights[0] <= 0)
            ceiling = -1
            continue
        i = min(np.flatnonzero(rows[:, 0]), key=weights.__getitem__)
        positions += [position] * bool(weights[i] <= ceiling)
        pivot, factors = rows[i, 1:], field.kernels.scale(field.kernels.inv(int(rows[i, 0])), rows[:, :1])
        rows = field.subtract(rows[:, 1:], field.matmul(factors, pivot[None]))
        rows[i] = field.kernels.axpy(field.multiply(pivot, x[1:]), field.kernels.neg(int(x[0])), pivot)
        weights[i], x = weights[i] + mu, x[1:]
    return positions
