"""The matrices D_t and E_t of Definitions III.4 and III.7, for any multiplicities at the places of D.

Each is the matrix of an inclusion Я(−tG − Z_t) ⊆ Я(−tG), where Z_t = Σ m_(t,j)·P_j asks for zeros at the places of D
other than P∞. The paper's D_t has Z_t = (s − t)D, and its E_t has Z_t = sD. With erasures Z_t leaves out the erased
places, and with soft input every place has its own multiplicities. Any basis of the submodule serves the paper's
arguments. The one in Popov form is taken, which is ready to divide by.

In all these cases Z_t = Z_(t+1) + S_t, for a sum S_t of distinct places. Ideals multiply as their divisors add, so

    Я(−tG − Z_t) = Я(−(t + 1)G − Z_(t+1)) · Я(G − S_t).

So the matrices form a chain: each is spanned by the next one times the R_(t+1) of the R that vanish on S_t.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array, Modulus, PolyMatrix
from agdecode._algebra.popov import normalised, popov, weak_popov
from agdecode._codes import AGCode, minus_D, minus_tG
from agdecode._paper.interpolate import interpolation
from agdecode._paper.tensors import multiplication_matrix, tensor
from agdecode._rings import Divisor, Ideal, Values
from agdecode._tables import Arrays, Conversion, derived, table


class Inclusions(NamedTuple):
    """The paper's D_t and E_t, for t < s."""

    D_t: tuple[Modulus, ...]
    E_t: tuple[Modulus, ...]

    @staticmethod
    def of(code: AGCode, D_t: Iterable[PolyMatrix], E_t: Iterable[PolyMatrix]) -> "Inclusions":
        """Wrap the matrices as moduli. Equal ones become one object, so that one division can serve several blocks."""
        known: dict[PolyMatrix, Modulus] = {}

        def moduli(matrices: Iterable[PolyMatrix]) -> tuple[Modulus, ...]:
            return tuple(known.setdefault(M, Modulus(M, minus_tG(code, t).shift)) for t, M in enumerate(matrices))

        return Inclusions(moduli(D_t), moduli(E_t))


def _to_arrays(both: Inclusions) -> Arrays:
    D_t = {f"D_{t}": M.basis.coefficients for t, M in enumerate(both.D_t)}
    return D_t | {f"E_{t}": M.basis.coefficients for t, M in enumerate(both.E_t)}


def _from_arrays(arrays: Arrays, code: AGCode) -> Inclusions:
    D_t, E_t = ([PolyMatrix(code.field, arrays[f"{name}_{t}"]) for t in range(len(arrays) // 2)] for name in "DE")
    return Inclusions.of(code, D_t, E_t)


@table("inclusions", 1, Conversion(_to_arrays, _from_arrays))
def inclusions(code: AGCode, s: int) -> Inclusions:
    everywhere = np.ones(len(code.places), bool)
    D_t = _chain(code, _falling_from(s, everywhere))
    # Z_0 is sD in both chains.
    E_t = D_t if s == 1 else _chain(code, np.full((s, len(everywhere)), s))
    return Inclusions.of(code, D_t, E_t)


def punctured_inclusions(code: AGCode, s: int, erased: Array) -> tuple[Modulus, ...]:
    """Return the D_t of the code that lacks the places under a mask."""
    return inclusions_with(code, _falling_from(s, ~erased))


def inclusions_with(code: AGCode, multiplicities: Array) -> tuple[Modulus, ...]:
    """Return one word's D_t. Row t holds the m_(t,j), each of which stays or falls by one from row to row."""
    chain = enumerate(_chain(code, multiplicities))
    return tuple(Modulus(D_t, minus_tG(code, t).shift, for_one_word=True) for t, D_t in chain)


@derived
def apery_symbols(code: AGCode, t: int) -> Values:
    """Return symbols of the y_i^(−tG) at D, which vanish just where a function of Я(−tG) has a further zero.

    Take a U ∈ Я(G) whose symbols are all 1, so that it has no zero to spare at a place of D. Multiplication by U then
    keeps the zeros that count, and takes Я(−tG) to Я(−(t − 1)G), and in the end to Я, where functions have values.
    """
    if t == 0:
        return code.places
    U = interpolation(code).interpolate(code.field.ones(len(code.places)))
    products = multiplication_matrix(U, tensor(code, t))
    before = apery_symbols(code, t - 1)
    return code.places.with_basis(np.vstack([before.evaluate(products[i]) for i in range(code.ring.mu)]))


def _falling_from(s: int, places: Array) -> Array:
    """Return the multiplicities s − t, for t < s, at the places under a mask."""
    return np.arange(s, 0, -1)[:, None] * places


def _chain(code: AGCode, multiplicities: Array) -> list[PolyMatrix]:
    last = len(multiplicities) - 1
    chain = [_inclusion_alone(code, last, multiplicities[last])]
    # Unless the input is soft, S_t is the same for every t.
    generators: dict[bytes, PolyMatrix] = {}
    for t in reversed(range(last)):
        S_t = multiplicities[t] > multiplicities[t + 1]
        key = S_t.tobytes()
        if key not in generators:
            generators[key] = _vanishing_on(code, S_t)
        chain.append(_inclusion_from_next(code, t, chain[-1], generators[key], int(multiplicities[t].sum())))
    return chain[::-1]


def _vanishing_on(code: AGCode, S: Array) -> PolyMatrix:
    """Return a basis of Я(G − S), lightest first, for the places under a mask."""
    basis = code.evaluation.finite.vanishing_basis(S, code.G.shift)
    weights = code.G.shift.weigh(basis.diagonal_degrees)
    return basis[sorted(range(basis.rows), key=weights.__getitem__)]


def _inclusion_from_next(code: AGCode, t: int, following: PolyMatrix, generators: PolyMatrix, zeros: int) -> PolyMatrix:
    """Compute the inclusion matrix for t, from the one for t + 1 and a basis of Я(G − S_t).

    Each zero is one linear condition, so the whole submodule has the codimension ``zeros``. The codimension of a part
    of it is the sum of its pivot degrees, and once the two agree, the part is whole. Two generators nearly always do.
    """
    products, shift, mu = tensor(code, t + 1), minus_tG(code, t).shift, following.rows
    if mu == 1:
        # All three polynomials are monic, so their product is in Popov form.
        return following @ generators @ products
    span = generators[:0]
    for chosen in [[0, 1], *([k] for k in range(2, mu))]:
        R_t = (generators[chosen] @ products).reshape(len(chosen) * mu, mu)
        multiples = [following @ R_t[k * mu : (k + 1) * mu] for k in range(len(chosen))]
        reduced = weak_popov(PolyMatrix.stack([span, *multiples]), shift)
        if sum(reduced.degrees) == zeros:
            return normalised(reduced, shift)
        span = reduced.basis
    raise ArithmeticError("a product of ideals has the wrong degree")


def _inclusion_alone(code: AGCode, t: int, multiplicities: Array) -> PolyMatrix:
    """Compute the inclusion matrix for one t, with no other to start from."""
    ring, A = code.ring, minus_tG(code, t)
    if not multiplicities.any():
        return ring.basis
    if multiplicities.max() == 1 and not multiplicities.all():
        # Simple zeros are conditions on the symbols alone, which spares a word with erasures a product of ideals.
        basis = apery_symbols(code, t).vanishing_basis(multiplicities > 0, A.shift)
        return basis if ring.mu == 1 else popov(basis, A.shift)
    smaller = A
    for m in set(multiplicities.tolist()) - {0}:
        smaller += m * _minus(code, multiplicities == m)
    return popov(A.inclusion(smaller), A.shift)


def _minus(code: AGCode, places: Array) -> Divisor:
    """Return minus the sum of the places under a mask."""
    if places.all():
        return minus_D(code)
    return Divisor(Ideal.spanned_by(code.ring, code.places.vanishing_basis(places, code.ring.shift)))
