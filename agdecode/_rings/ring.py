"""Subrings of a function field that are free F_q[x]-modules of rank μ.

The main case is the paper's Я, the functions with no pole but P∞, whose basis is its Apéry system. The same class
holds the rings that ``_curves`` builds on its way to Я. There x stands for a coordinate of the curve or its
reciprocal, μ is the degree of the function field over F_q(x), and the weights are multiples of μ.

A ring has a basis y_0 = 1, y_1, …, y_(μ−1). The element Σ a_i·y_i is the row (a_0, …, a_(μ−1)) of polynomials, and
matrices act on the right. The weight of an element is the largest μ·deg a_i + weights[i].

In Я, weights[i] is the pole order δ(y_i) ≡ i mod μ. The terms a_i·y_i then have distinct pole orders, which cannot
cancel, so the weight of an element is its pole order δ.

A ring that is integrally closed, as Я is, is a maximal order. Its nonzero prime ideals are the places where x has
no pole.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from agdecode._algebra import Field, PolyMatrix, Shift

# From this rank on, it pays to look for the zeros of an element.
SPARSE_CUTOFF = 12


@dataclass(frozen=True, eq=False)
class Ring:
    """A ring by its multiplication table: y_i·y_j = Σ_k T_ijk·y_k.

    Row i of ``table`` holds T_ijk in column μ·j + k. So it is the matrix of multiplication by y_i, flattened.
    """

    table: PolyMatrix
    weights: tuple[int, ...]

    @property
    def field(self) -> Field:
        return self.table.field

    @property
    def mu(self) -> int:
        return len(self.weights)

    @cached_property
    def genus(self) -> int:
        """For Я, the number of gaps in the Weierstrass semigroup of P∞.

        The pole orders that are i mod μ are δ(y_i), δ(y_i) + μ, …, which leaves ⌊δ(y_i)/μ⌋ gaps in that class.
        """
        return sum(weight // self.mu for weight in self.weights)

    @cached_property
    def shift(self) -> Shift:
        return Shift(self.weights, self.mu)

    @cached_property
    def basis(self) -> PolyMatrix:
        """The y_i as elements, one in each row."""
        return PolyMatrix.identity(self.field, self.mu)

    @property
    def one(self) -> PolyMatrix:
        return self.basis[0]

    def multiplication_matrix(self, element: PolyMatrix) -> PolyMatrix:
        """Return the matrix whose row j is element·y_j. Being linear in the element, it combines the table's rows."""
        return self.products(element).reshape(self.mu, self.mu)

    def products(self, elements: PolyMatrix) -> PolyMatrix:
        """Return each element's flattened multiplication matrix, reading only the rows of the table that count."""
        (used,) = (elements.degrees.max(axis=0) >= 0).nonzero()
        if 2 * len(used) > self.mu or self.mu < SPARSE_CUTOFF:
            return elements @ self.table
        return elements[:, used] @ self.table[used]

    def multiply(self, elements: PolyMatrix, element: PolyMatrix) -> PolyMatrix:
        """Return the product of each row with one element."""
        return elements @ self.multiplication_matrix(element)


def changed_basis(
    table: PolyMatrix, new: PolyMatrix, old: PolyMatrix, multiply: Callable[[PolyMatrix, PolyMatrix], PolyMatrix]
) -> PolyMatrix:
    """Rewrite a multiplication table. ``new`` is the new basis in terms of the old one, and ``old`` the reverse."""
    d = table.rows
    half = multiply(multiply(new, table).reshape(d * d, d), old).coefficients
    exchanged = half.reshape(d, d, d, -1).swapaxes(0, 1).reshape(d, d * d, -1)
    return multiply(new, PolyMatrix(table.field, exchanged))
