"""A short code as dense matrices, so that what is linear in a word is one product for a whole batch.

With the information set first, the generator matrix is [I, A]. The *syndrome* of a word is its other symbols less those
that its information set would give: the word times H = [[−A], [I]]. It is zero just for the codewords.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agdecode._algebra import Array, Field
from agdecode._algebra.linear import BitProduct
from agdecode._codes.evaluation import Evaluation

# A is found by elimination in each run, where that takes up to this many bytes of multiply-adds: some 20 ms.
ELIMINATION_CUTOFF = 2**29
# Beyond this many elements in H, the product with it loses to evaluation by a tree.
DENSE_CUTOFF = 2**20

Positions = slice | Array


def as_index(positions: Array) -> Positions:
    """Turn increasing positions into an index: a slice if possible, which NumPy copies much faster than a list."""
    if len(positions) and positions[-1] - positions[0] == len(positions) - 1:
        return slice(int(positions[0]), int(positions[-1]) + 1)
    return positions


@dataclass(frozen=True, eq=False)
class Systematic:
    field: Field
    information: Positions
    check_positions: Positions
    A: Array

    @staticmethod
    def of(evaluation: Evaluation, information_set: Array) -> "Systematic | None":
        """Compute the matrices of a code by elimination, or return None if it is too long for them."""
        field, n, k = evaluation.field, evaluation.n, len(information_set)
        if field.work(evaluation.G.dimension() * k * n) > ELIMINATION_CUTOFF or n * (n - k) > DENSE_CUTOFF:
            return None
        check_positions = np.delete(np.arange(n), information_set)
        order = np.append(information_set, check_positions)
        echelon, _ = field.kernels.echelon(evaluation.of_monomials().take(order, axis=1))
        return Systematic.with_check_positions(field, check_positions, np.ascontiguousarray(echelon[:k, k:]))

    @staticmethod
    def of_checks(field: Field, checks: Array, *, message_last: bool = False) -> "Systematic":
        """Build the code of these checks, with the first independent positions as the information set, or the last.

        A position depends on earlier ones just where some check ends there. So the other positions are the pivots of
        an echelon form that is taken from the right. Its rows are the columns of H.
        """
        order = np.arange(checks.shape[1])[:: 1 if message_last else -1]
        echelon, pivots = field.kernels.echelon(checks.take(order, axis=1))
        check_positions = order[pivots]
        rows, columns = np.argsort(check_positions), np.sort(np.delete(order, pivots))
        minus_A = np.ascontiguousarray(echelon.take(rows, axis=0).take(order[columns], axis=1).T)
        return Systematic.with_check_positions(field, check_positions[rows], field.negate(minus_A))

    @staticmethod
    def with_check_positions(field: Field, check_positions: Array, A: Array) -> "Systematic":
        information = np.delete(np.arange(sum(A.shape)), check_positions)
        return Systematic(field, as_index(information), as_index(check_positions), A)

    @cached_property
    def H(self) -> Array:
        checks = self.A.shape[1]
        H = self.field.zeros(sum(self.A.shape), checks)
        H[self.information], H[self.check_positions] = self.field.negate(self.A), self.field.identity(checks)
        return H

    def encode(self, messages: Array) -> Array:
        codewords = np.empty((len(messages), sum(self.A.shape)), self.field.dtype)
        codewords[:, self.information], codewords[:, self.check_positions] = messages, self._times_A(messages)
        return codewords

    @cached_property
    def _times_A(self) -> Callable[[Array], Array]:
        if self.field.order == 2:
            return BitProduct.of(self.field, self.A)
        return lambda messages: self.field.matmul(messages, self.A)

    def syndromes(self, words: Array) -> Array:
        return self.field.matmul(words, self.H)

    @cached_property
    def syndromes_of_bits(self) -> Callable[[Array], Array]:
        """The map to syndromes for words over GF(2), which need not be lifted into the field."""
        return BitProduct.of(self.field, self.H)
