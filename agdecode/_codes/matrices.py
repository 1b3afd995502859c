"""The generator matrix and the parity-check matrix that users see."""

import numpy as np

from agdecode._algebra import Array
from agdecode._codes.code import BlockCode
from agdecode._limits import Limits


def generator_matrix(code: BlockCode, limits: Limits) -> Array:
    """Return the k×n matrix of the encoder, which is the identity on the information set."""
    limits.check("memory", 3 * code.k * code.n * code.field.dtype.itemsize, "the matrix needs {}")
    return code.encode(code.field.identity(code.k))


def parity_check_matrix(code: BlockCode, limits: Limits) -> Array:
    """Return an (n − k)×n matrix H with H·c = 0 for exactly the codewords c."""
    field, rest = code.field, np.delete(np.arange(code.n), code.information_set)
    limits.check("memory", 3 * code.n**2 * field.dtype.itemsize, "the matrix needs {}")
    H = field.zeros(len(rest), code.n)
    H[:, rest] = field.identity(len(rest))
    H[:, code.information_set] = field.negate(np.ascontiguousarray(generator_matrix(code, limits)[:, rest].T))
    return H
