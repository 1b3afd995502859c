"""The matrices R_t of multiplication by R (Definition III.9), from precomputed tensors.

Write R = Σ p_k(x)·y_k^(G). Multiplication by R is then Σ p_k(x) times multiplication by y_k^(G), and the μ matrices of
those depend only on the code. So R_t is one product of R with their table, where the paper calls Algorithm 1.
"""

import numpy as np

from agdecode._algebra import PolyMatrix
from agdecode._codes import AGCode, minus_tG
from agdecode._codes.conversions import MATRIX
from agdecode._tables import derived, table


@derived
def tensor(code: AGCode, t: int) -> PolyMatrix:
    """Return the table whose row k is the flattened matrix of f ↦ y_k^(G)·f, from Я(−tG) to Я(−(t − 1)G)."""
    if not code.G.ideal.is_unit:
        return _stored_tensor(code, t)
    # For a multiple of P∞, each Apéry system is that of Я in another order. That is quicker to arrange than to read.
    mu = code.ring.mu
    k, i, j = np.ix_(code.G.rows, minus_tG(code, t).rows, minus_tG(code, t - 1).rows)
    return PolyMatrix(code.field, code.ring.table.coefficients[k, mu * i + j].reshape(mu, mu * mu, -1))


@table("tensor", 1, MATRIX)
def _stored_tensor(code: AGCode, t: int) -> PolyMatrix:
    G, source, target, mu = code.G, minus_tG(code, t), minus_tG(code, t - 1), code.ring.mu
    matrices = code.ring.products(G.apery_system)
    numerators = PolyMatrix.stack([source.apery_system @ matrices[k].reshape(mu, mu) for k in range(mu)])
    return target.coordinates(numerators, G.denominator * source.denominator).reshape(mu, mu * mu)


def multiplication_matrix(R: PolyMatrix, tensor_t: PolyMatrix) -> PolyMatrix:
    """Return R_t, the matrix of multiplication by any R ∈ Я(G)."""
    return (R @ tensor_t).reshape(R.columns, R.columns)
