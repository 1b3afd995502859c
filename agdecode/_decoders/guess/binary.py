"""One error more than half the distance, in a binary code on the line, where a guess gives two conditions.

Let f have e errors, and let Λ be its exact locator. At an error P, the interpolant Q = Λ·(z − f) has Q_1(P) = 0. The
derivative of Q there is Λ′(P)·(z − f(P)), and in a binary code f(P) is the received bit, flipped. So the derivative
vanishes at that bit, which is a second linear condition.

In a V of the dimension 3, two independent conditions leave one line. So each error names the line of Λ, except at the m
positions where the conditions are dependent, and it is enough to count the lines. V holds Λ times the polynomials up to
the degree τ − e, so e ≥ τ − 2. If e = τ − 2, all of V vanishes at the errors, which makes m ≥ τ − 2. So where m is less
than that, the line of each codeword is named at least τ − 1 − m times.
"""

from collections import Counter

import numpy as np

from agdecode._algebra import Array, Field, PolyMatrix
from agdecode._codes import AGCode
from agdecode._paper.inclusions import apery_symbols


def flipped_derivatives(code: AGCode, Q_0: PolyMatrix, Q_1: PolyMatrix, bits: Array) -> Array:
    """Return for each Q its derivative at every place of D, with the opposite of its word's bit for z."""
    field = code.field
    at_0, slope = (apery_symbols(code, t).evaluate(Q_t.derivative()) for t, Q_t in enumerate((Q_0, Q_1)))
    return field.add(at_0, field.zeroed(slope, bits.astype(bool)))


def named_locators(field: Field, values: Array, derivatives: Array, radius: int) -> Array | None:
    """Return the members of V that enough positions name, or None if too many positions name none."""
    after, before = [1, 2, 0], [2, 0, 1]
    forward, backward = (field.multiply(values[i], derivatives[j]) for i, j in ((after, before), (before, after)))
    cross_products = np.ascontiguousarray(field.subtract(forward, backward).T)
    cross_products = cross_products[field.is_nonzero(cross_products)]
    dependent, are_nonzero = values.shape[1] - len(cross_products), field.is_nonzero(cross_products[..., None])
    if dependent >= radius - 2:
        return None
    leading = np.take_along_axis(cross_products, are_nonzero.argmax(axis=1)[:, None], axis=1)
    counts = Counter(map(tuple, field.integers(field.divide(cross_products, leading))))
    named = [line for line, count in counts.items() if count >= radius - 1 - dependent]
    return field.matmul(field.array(named).reshape(len(named), 3), values)
