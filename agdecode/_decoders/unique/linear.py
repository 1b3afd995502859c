"""Interpolants of degree 1 in z, which are the paper's for s = l = 1.

They are the Q_0 + Q_1·z, with Q_0 ∈ Я and Q_1 ∈ Я(−G), for which Q_0 + Q_1·R vanishes at D. So Q_1 is free, and fixes
Q_0 up to Я(−D): the module has the basis [[D_0, 0], [−R_1, I]]. A codeword f gives the interpolants Λ·(z − f), for
every *locator* Λ ∈ Я(−G) that vanishes where the word differs from f.
"""

from functools import lru_cache
from itertools import compress
from operator import and_, le
from typing import NamedTuple

from agdecode._algebra import Modulus, PolyMatrix, Shift, left_divide, pm_rem
from agdecode._clock import Clock
from agdecode._codes import AGCode, Functions, Words, minus_D, minus_tG
from agdecode._paper.inclusions import apery_symbols
from agdecode._paper.interpolate import interpolate
from agdecode._paper.reduce import delta_G_shift
from agdecode._paper.tables import prepare_basis
from agdecode._paper.tensors import multiplication_matrix, tensor
from agdecode._tables import Stage, derived

# A shift keeps its tables, and words with as many erasures mostly have the same one.
_shift = lru_cache(maxsize=256)(Shift)


def prepare_linear(code: AGCode, stage: Stage) -> None:
    prepare_basis(code, 1, stage)
    with stage("inclusions"):
        minus_D(code)


@derived
def vanishing_at_D(code: AGCode) -> Modulus:
    """Return D_0 for s = 1: the Popov basis of Я(−D)."""
    return Modulus(minus_D(code).ideal.basis, code.ring.shift)


class LinearModule(NamedTuple):
    """The interpolants of some words, by the left columns of each word's basis, and the weights that give δ_G."""

    left: PolyMatrix
    shift: Shift
    # With erasures, a reduced basis of the functions of Я(−G) that vanish there. The right columns then count in it.
    erasure_locators: PolyMatrix | None

    def Q_1(self, rows: PolyMatrix) -> PolyMatrix:
        right = rows[:, self.left.columns :]
        return right if self.erasure_locators is None else right @ self.erasure_locators


def linear_module(words: Words, clock: Clock) -> LinearModule:
    """Return the interpolants of degree 1 whose Q_1 vanishes at the erased places.

    Erasures are errors whose places are known. To treat them so keeps the code's own D_0, and costs in proportion to
    the erasures, where a punctured D_0 would to all the other positions.
    """
    code, mu = words.code, words.code.ring.mu
    R = interpolate(words)
    clock.lap("interpolate")
    D_0, R_1 = vanishing_at_D(code), multiplication_matrix(R, tensor(code, 1))
    shift, locators = delta_G_shift(code, 1, int(words.has_infinity)), None
    if words.erased_finite is not None:
        # Each coordinate weighs as its row of that basis.
        minus_G = minus_tG(code, 1).shift
        locators = apery_symbols(code, 1).vanishing_basis(words.erased_finite, minus_G)
        R_1, shift = locators @ R_1, _shift(shift.weights[:mu] + minus_G.weigh(locators.diagonal_degrees), mu)
    left = PolyMatrix.stack([D_0.basis, -pm_rem(R_1, D_0)])
    clock.lap("basis")
    return LinearModule(left, shift, locators)


def locator_bound(code: AGCode, places: int) -> int:
    """Return a weight that the lightest locator for so many places does not pass.

    The locators up to the weight w are L(w·P∞ − G − places), which by Riemann's inequality is not zero once its
    degree is g.
    """
    return places + code.ring.genus + code.G.degree


def linear_roots(code: AGCode, Q_0: PolyMatrix, Q_1: PolyMatrix, owners: list[int]) -> Functions:
    """Return the f ∈ L(G) with Q_0 + Q_1·f = 0, for each Q of a batch that has one. The Q belong to these words.

    The products of Q_1 with the y_k^(G) weigh δ(Q_1) + δ_G(y_k^(G)), which are distinct mod μ. So they are the rows of
    a matrix in weak Popov form, and the coordinates of f are the quotient of −Q_0 by it.
    """
    mu = Q_1.columns
    if not Q_1:
        return Functions(PolyMatrix.zero(code.field, 0, mu), [])
    if len(owners) > 1 and any(are_zero := _are_zero(Q_1)):
        nonzero = [i for i, is_zero in enumerate(are_zero) if not is_zero]
        return linear_roots(code, Q_0.take(nonzero), Q_1.take(nonzero), [owners[i] for i in nonzero])
    times_Q_1 = (Q_1.trimmed() @ _tensor_by_Q_1(code)).reshape(mu, mu)
    f, rest = left_divide(-Q_0, times_Q_1, code.ring.shift)
    is_root = list(map(and_, lie_in_L(code, f), _are_zero(rest))) if rest else lie_in_L(code, f)
    return Functions(f.unbatched()[[*compress(range(len(owners)), is_root)]], [*compress(owners, is_root)])


def lie_in_L(code: AGCode, f: PolyMatrix) -> list[bool]:
    """Say of each function of Я(G) in a batch whether it weighs at most 0, and so lies in L(G)."""
    mu, degrees, highest = f.columns, f.entry_degrees, _highest_degrees(code)
    return [all(map(le, degrees[start : start + mu], highest)) for start in range(0, len(degrees), mu)]


def _are_zero(rows: PolyMatrix) -> list[bool]:
    return [degree < 0 for degree in rows.reshape(1, 1, rows.columns * rows.length).entry_degrees]


@derived
def _highest_degrees(code: AGCode) -> list[int]:
    """Return the highest degree that each coordinate of a function of L(G) can have, with −1 for none."""
    return [max(-1, -weight // code.ring.mu) for weight in code.G.weights]


@derived
def _tensor_by_Q_1(code: AGCode) -> PolyMatrix:
    """Exchange the first tensor's factors, so that row i is the matrix of f ↦ y_i^(−G)·f, from Я(G) to Я."""
    mu = code.ring.mu
    products = tensor(code, 1).coefficients.reshape(mu, mu, mu, -1)
    return PolyMatrix(code.field, products.swapaxes(0, 1).reshape(mu, mu * mu, -1).copy())
