"""Step 2: a basis of small degree for the interpolant module M_(s,l,r), by Algorithm 2.

By Corollary III.2, M is spanned by the (z − R)^t·Я(G_t) for t < s, and the g_t(z)·(z − R)^s·Я(−tG) for t ≥ s. Below
z^s, the coefficient of z^j in either polynomial is γ_(t,j)·R^(t−j), and the second has no other term but z^t
(Lemma III.3). The matrix of multiplication by R^(t−j) is R^(t,j) = R_t ⋯ R_(j+1). So the basis is

    [[D, 0],    with the blocks  γ_(t,j)·D_t·R^(t,j)  in D, for j ≤ t < s,
     [R̄, I]]    and the blocks   γ_(t,j)·R^(t,j)      in R̄, for j < s ≤ t.

Every function of z^j·Я(H_j) lies in M, so the blocks of R̄ may be reduced modulo E_j (Theorem III.17). That keeps their
degrees from growing with t.
"""

from collections.abc import Mapping
from functools import lru_cache
from math import comb
from typing import NamedTuple

from agdecode._algebra import Field, Modulus, PolyMatrix, pm_rem
from agdecode._codes import Words
from agdecode._paper.inclusions import Inclusions, punctured_inclusions
from agdecode._paper.tables import PaperTables
from agdecode._paper.tensors import multiplication_matrix


class Maps(NamedTuple):
    """The matrices of Section III-B: the inclusions D_t and E_t for t < s, and R_t for 1 ≤ t ≤ l."""

    D_t: tuple[Modulus, ...]
    E_t: tuple[Modulus, ...]
    R_t: Mapping[int, PolyMatrix]

    @staticmethod
    def of(words: Words, inclusions: Inclusions, R_t: Mapping[int, PolyMatrix]) -> "Maps":
        """Gather the maps. Erasures puncture the D_t; the E_t can stay, as their rows still lie in the module."""
        if words.erased_finite is None:
            return Maps(inclusions.D_t, inclusions.E_t, R_t)
        return Maps(punctured_inclusions(words.code, len(inclusions.D_t), words.erased_finite), inclusions.E_t, R_t)


def maps_by_tensors(tables: PaperTables, words: Words, R: PolyMatrix) -> Maps:
    """Compute D_t, E_t and R_t from the tables: the first half of Algorithm 2."""
    R_t = {t: multiplication_matrix(R, tensor_t) for t, tensor_t in enumerate(tables.tensors, 1)}
    return Maps.of(words, tables.inclusions, R_t)


def interpolant_basis(maps: Maps) -> PolyMatrix:
    """Compute the basis's left columns [[D], [R̄]], by the second half of Algorithm 2. The rest is [[0], [I]]."""
    D_t, E_t, R_t = maps
    s, l = len(D_t), len(R_t)
    field, mu = R_t[1].field, R_t[1].rows

    # `products` is the row of the R^(t,j) for j < t.
    rows, products = [[D_t[0].basis]], R_t[1]
    for t in range(1, s):
        rows.append([D_t[t].basis @ products, D_t[t].basis])
        products = PolyMatrix.block([[R_t[t + 1] @ products, R_t[t + 1]]])

    # R_t times a left multiple of E_j is another, so each row of R̄ can start from the remainders of the one before.
    rows.append([_remainders(products, E_t)])
    for t in range(s + 1, l + 1):
        rows.append([_remainders(R_t[t] @ rows[-1][0], E_t)])

    return PolyMatrix.block(rows).scaled_entries(_gammas(field, mu, s, l))


def gamma(s: int, t: int, j: int) -> int:
    """Return the integer γ_(t,j), for j < s: a coefficient of (z − 1)^t, or for t ≥ s the sum of Lemma III.3.

    That sum is the coefficient of z^j in −(z^t mod (z − 1)^s), so by Taylor's formula at 1 it is
    −Σ C(t, i)·C(i, j)·(−1)^(i−j) over j ≤ i < s. With C(t, i)·C(i, j) = C(t, j)·C(t − j, i − j), that is C(t, j) times
    an alternating partial sum of a row of Pascal's triangle, which is one entry of the row above.
    """
    if t < s:
        sign, size = t - j, comb(t, j)
    else:
        sign, size = s - j, comb(t, j) * comb(t - j - 1, s - j - 1)
    return -size if sign % 2 else size


def _remainders(row: PolyMatrix, E_t: tuple[Modulus, ...]) -> PolyMatrix:
    """Reduce block j of a row of blocks modulo E_j, for each j."""
    mu = row.rows
    if all(E_j is E_t[0] for E_j in E_t):
        # Cut into rows of μ entries, all the blocks go in one division.
        return pm_rem(row.reshape(row.columns, mu), E_t[0]).reshape(mu, row.columns)
    return PolyMatrix.block([[pm_rem(row[:, j * mu : (j + 1) * mu], E_j) for j, E_j in enumerate(E_t)]])


@lru_cache(maxsize=16)
def _gammas(field: Field, mu: int, s: int, l: int) -> PolyMatrix:
    """Return the matrix with γ_(t,j) at every entry of the block (t, j)."""
    by_block = field.array([[gamma(s, t, j) % field.p for j in range(s)] for t in range(l + 1)])
    return PolyMatrix.constant(field, by_block.repeat(mu, axis=0).repeat(mu, axis=1))
