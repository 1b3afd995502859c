"""A field inside a larger one: an extension of the constant field, or the alphabet of a subfield subcode."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from agdecode._algebra.factoring import roots
from agdecode._algebra.field import Array, Field
from agdecode._algebra.field_construction import finite_field, prime_field
from agdecode._algebra.linear import left_inverse
from agdecode._algebra.polymatrix import PolyMatrix


@dataclass(frozen=True, eq=False)
class Extension:
    """A field inside a larger one, or inside itself."""

    base: Field
    field: Field
    # The image of each element of a smaller base. The larger order is below 2^32, so there are at most 2^16.
    images: Array | None

    @staticmethod
    def of(base: Field, degree: int) -> "Extension":
        if degree == 1:
            return Extension(base, base, None)
        field = replace(finite_field(base.order**degree), kernel_set=base.kernel_set)
        return Extension._at(base, field, roots(field, base.modulus)[0])

    @staticmethod
    def between(base: Field, field: Field) -> "Extension":
        """Embed the base, by sending its root to the norm of the field's root if that fits, or else to the least root.

        Conway polynomials are chosen so that the norm fits. Under them, this is the embedding of Magma, Sage and GAP.
        """
        if base.order == field.order:
            return Extension(base, field, None)
        if base.degree == 1:
            return Extension._at(base, field, base.a)
        norm = field.kernels.pow(field.a, (field.order - 1) // (base.order - 1))
        value = field.matmul(field.array([base.modulus]), field.powers(field.array([norm]), base.degree + 1))
        return Extension._at(base, field, roots(field, base.modulus)[0] if value.any() else norm)

    @staticmethod
    def _at(base: Field, field: Field, root: int) -> "Extension":
        powers = field.powers(field.array([root]), base.degree)
        return Extension(base, field, field.matmul(field.array(_digits(base, np.arange(base.order))), powers)[:, 0])

    def lifted(self, elements: Array) -> Array:
        """Map elements of the base into the larger field."""
        if self.images is None:
            return elements
        # The prime field has the same integers in every field.
        return elements.astype(self.field.dtype) if self.base.degree == 1 else self.images.take(elements)

    def lowered(self, rows: Array) -> tuple[Array, Array]:
        """Map rows into the base, and tell for each whether it lies there. Any other row becomes zeros."""
        if self.images is None:
            return rows, np.ones(rows.shape[:-1], bool)
        if self.base.degree == 1:
            elements, inside = rows.astype(self.base.dtype), rows.max(axis=-1, initial=0) < self.base.order
        else:
            found = self._by_image.take(np.searchsorted(self.images, rows, sorter=self._by_image), mode="clip")
            elements, inside = self.base.array(found), (self.images[found] == rows).all(axis=-1)
        elements[~inside] = 0
        return elements, np.asarray(inside)

    @cached_property
    def _by_image(self) -> Array:
        return np.argsort(self.lifted(np.arange(self.base.order)))

    def coordinates(self, elements: Array) -> Array:
        """Return the coordinates of elements over the base, in the basis 1, a, a², …, along a new first axis.

        With b for the base's root, the a^j·b^i are a basis over the prime field. The coefficients of one a^j in it are
        the digits of coordinate j.
        """
        base, field, p = self.base, self.field, self.base.p
        count = field.degree // base.degree
        if base.degree == 1:
            return np.stack([base.array(elements // p**j % p) for j in range(count)])
        prime, b_i = prime_field(p), self.lifted(p ** np.arange(base.degree))
        basis = field.matmul(field.powers(field.array([field.a]), count), b_i[None])
        inverse = left_inverse(prime, prime.array(_digits(field, basis.ravel())))
        coordinates = base.zeros(count, *elements.shape)
        # A row at a time, as each digit takes eight bytes on its way.
        for index in np.ndindex(elements.shape[:-1]):
            digits = prime.matmul(prime.array(_digits(field, elements[index])), inverse)
            coordinates[:, *index] = (digits.reshape(-1, count, base.degree) @ p ** np.arange(base.degree)).T
        return coordinates

    def up(self, matrix: PolyMatrix) -> PolyMatrix:
        return matrix if self.images is None else PolyMatrix(self.field, self.lifted(matrix.coefficients))

    def down(self, matrix: PolyMatrix) -> PolyMatrix:
        """Map a matrix into the base field, where all its coefficients must lie."""
        if self.images is None:
            return matrix
        coefficients, inside = self.lowered(matrix.coefficients)
        if not inside.all():
            raise ArithmeticError("the matrix is not defined over the smaller field")
        return PolyMatrix(self.base, coefficients)


def _digits(field: Field, elements: Array) -> Array:
    """Return a row of base-p digits for each element, the lowest first."""
    return elements[:, None] // field.p ** np.arange(field.degree) % field.p
