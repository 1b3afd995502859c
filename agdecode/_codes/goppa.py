"""Goppa codes, as subfield subcodes of differential codes on the line.

A word c on the support α_i is a codeword where Σ c_i/(x − α_i) ≡ 0 mod g. That says Σ c_i·α_i^j/g(α_i) = 0 for
j < deg g. So the c_i/g(α_i) are dual to the polynomials of degree below deg g, which makes them the words of
C_Ω(D, (deg g − 1)·∞). Its designed distance is deg g + 1.

For a binary word the sum is σ′/σ, where σ vanishes at the α_i with c_i = 1. In characteristic 2 a derivative is a
square. So a squarefree g divides σ′ just where g² does, and the code is that of g² too, with the distance 2·deg g + 1.
"""

from __future__ import annotations

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.field import Array, Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.remainders import content
from agdecode._codes.definition import Definition
from agdecode._curves.families import LINE
from agdecode._curves.naming import PlaceName
from agdecode._errors import UserError


def goppa_supercode(g: PolyMatrix, support: Array, values: Array, alphabet: Field) -> Definition:
    """Define the differential code whose words over the alphabet are the Goppa code. ``values`` is g(support)."""
    field, checks = g.field, g.degree
    if checks < len(support) and alphabet.order == 2 and content(g, g.derivative()).degree == 0:
        checks, values = 2 * checks, field.multiply(values, values)
    if checks >= len(support):
        raise UserError(
            f"the designed distance {checks + 1} is more than the {len(support)} elements of the support, so the code "
            "has k = 0; use a polynomial of a smaller degree, or a larger support"
        )
    D = tuple(PlaceName((x, 0, 1)) for x in support.tolist())
    G = ((PlaceName(), checks - 1),) if checks > 1 else ()
    return Definition(Bivariate.from_terms(field, LINE), D, G, True, tuple(values.tolist()))
