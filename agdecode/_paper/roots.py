"""Step 4: the roots of Q in L(G), by power series at the place P_0 (Section V-B)."""

from agdecode._algebra import PolyMatrix
from agdecode._algebra.series import series_roots
from agdecode._codes import Functions
from agdecode._paper.expansions import Expansions


def roots(expansions: Expansions, Q: PolyMatrix, delta: int) -> Functions:
    """Return at most l functions of L(G) for each Q, among which is its every root in L(G). ``delta`` bounds δ_G(Q).

    The first deg G + 1 terms of its series fix a root. If Q has the degree d in z, ``series_roots`` finds that many
    from any precision above val(Q_d) + d·deg G. Now Q_d is a nonzero function of L(δ_G(Q)·P∞ − dG), so it has at most
    δ_G(Q) − d·deg G zeros at P_0. Hence the precision δ_G(Q) + 1 is enough.
    """
    precision, mu = delta + 1, expansions.systems[0].rows
    if precision > expansions.precision:
        raise ArithmeticError("Q is heavier than the guaranteed radius allows")
    Q_t = Q.reshape(Q.columns // mu, mu)
    found, owners = series_roots(expansions.expand(Q_t, precision), precision, expansions.recovery.terms)
    return Functions(expansions.recovery(found) if owners else PolyMatrix.zero(Q.field, 0, mu), owners)
