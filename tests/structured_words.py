"""Errors that a key equation finds hard. Random ones rarely need a vote."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.popov import weak_popov
from agdecode._codes.code import AGCode


def structured_words(code: AGCode, errors: int, generator: np.random.Generator) -> Iterator[tuple[Array, Array]]:
    """Without end, a codeword and a word with so many errors, in a code without P∞.

    Some of the errors fill fibres of x, or of the next function of low pole order, and the others are scattered. Their
    values are random, or else u/Λ, where u is the lightest function that vanishes off those fibres, and Λ the lightest
    that vanishes at the scattered ones. In a one-point code, Λ·z − u is then an interpolant for the errors,
    and may be lighter than any true one.
    """
    field, ring, places = code.field, code.ring, code.places
    functions = [places.x, *places.basis[sorted(range(1, ring.mu), key=ring.weights.__getitem__)[:1]]]

    def lightest_vanishing_on(chosen: Array) -> Array:
        return np.asarray(
            places.evaluate(weak_popov(places.vanishing_basis(chosen, ring.shift), ring.shift, 1).basis)[0]
        )

    while True:
        for function, is_crafted in product(functions, (True, False)):
            fibre = generator.permutation(field.order)[function]
            filled = fibre < np.sort(fibre)[generator.integers(errors // 2, errors + 1)]
            scattered = np.zeros(code.n, bool)
            scattered[generator.choice(np.flatnonzero(~filled), errors - filled.sum(), replace=False)] = True
            error = field.random(generator, code.n, nonzero=True) * (filled | scattered)
            if is_crafted:
                u, locator = lightest_vanishing_on(~filled), lightest_vanishing_on(scattered)
                defined = filled & (u != 0) & (locator != 0)
                error[defined] = field.divide(u[defined], locator[defined])
            sent = code.encode(field.random(generator, code.k))
            yield sent, field.add(sent, error)
