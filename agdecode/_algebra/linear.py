"""Linear algebra over the field itself."""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array, Field


def independent_columns(field: Field, matrix: Array) -> list[int]:
    """Return the first columns that form a basis of the column space."""
    return field.kernels.echelon(matrix)[1]


def left_inverse(field: Field, matrix: Array) -> Array:
    """Return some L with L·matrix = I, for a matrix whose columns are independent."""
    rows, columns = matrix.shape
    echelon, pivots = field.kernels.echelon(np.hstack([matrix, np.eye(rows, dtype=field.dtype)]))
    if pivots[:columns] != list(range(columns)):
        raise ZeroDivisionError("the columns are dependent")
    return np.ascontiguousarray(echelon[:columns, columns:])


def left_kernel(field: Field, matrix: Array) -> Array:
    """Return a basis of the v with v·matrix = 0.

    There is one v for each row that depends on earlier rows, in order. It ends in a 1 at that row.
    """
    echelon, pivots = field.kernels.echelon(np.ascontiguousarray(matrix.T))
    free = np.delete(np.arange(len(matrix)), pivots)
    kernel = field.zeros(len(free), len(matrix))
    kernel[np.arange(len(free)), free] = 1
    kernel[:, pivots] = field.negate(np.ascontiguousarray(echelon[: len(pivots), free].T))
    return kernel
