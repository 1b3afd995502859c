"""Algorithm 1, BasisProducts, and the first half of Algorithm 2 run through it, as the paper states them."""

from dataclasses import dataclass

from agdecode._algebra import Array, PolyMatrix
from agdecode._algebra.popov import Shift, popov, row_pivots
from agdecode._algebra.relations import relation_basis
from agdecode._codes import AGCode, Words, minus_D, minus_tG
from agdecode._paper.auxiliary import AuxiliaryDivisor
from agdecode._paper.basis import Maps
from agdecode._paper.inclusions import Inclusions
from agdecode._paper.tables import PaperTables
from agdecode._rings import Divisor, Values


@dataclass(frozen=True, eq=False)
class Evaluated:
    """A divisor A, with the paper's y^(A): the values of its Apéry system at E."""

    divisor: Divisor
    y: Values


def basis_products(E: AuxiliaryDivisor, a: Array, delta_a: int, A_plus_B: Evaluated, B: Evaluated) -> PolyMatrix:
    """Compute the matrix of f ↦ a·f from Я(B) to Я(A + B), from a's values at E and from δ_A(a): Algorithm 1.

    The rows of P are the Q_0 + Q_1·z that vanish at every (E_j, a(E_j)). A light one has more zeros there than
    Q_0 + Q_1·a can have, and so is Q_1·(z − a) (Lemma IV.3). In Popov form the light rows have the y_k^(B) as their
    Q_1, so their −Q_0 are the products a·y_k^(B) (Lemma IV.7).
    """
    field, mu = E.places.field, B.divisor.ring.mu
    degree_B = B.divisor.degree
    degree_A = A_plus_B.divisor.degree - degree_B
    if not a.any():
        return PolyMatrix.zero(E.extension.base, mu, mu)
    if len(E.places) < degree_A + delta_a + 2 * B.divisor.ring.genus + mu:
        raise ValueError("E has too few places")
    U = E.partition
    S = U.interpolate(A_plus_B.y.basis)
    T = U.interpolate(field.multiply(B.y.basis, a))
    e = A_plus_B.divisor.weights + tuple(weight + delta_a for weight in B.divisor.weights)
    d = Shift(tuple(weight + degree_B for weight in e), mu)
    P = relation_basis(PolyMatrix.stack([S, T]), U.moduli, d)
    light = [k for k, pivot in enumerate(row_pivots(P, d)) if pivot and pivot[0] < len(E.places) - degree_A]
    return E.extension.down(-P[light, :mu].trimmed())


def interpolant_divisors(code: AGCode, s: int) -> tuple[list[Divisor], list[Divisor]]:
    """Return G_t = (t − s)D − tG and H_t = −sD − tG, for t < s."""
    minus_jD = [0 * code.G]
    for _ in range(s):
        minus_jD.append(minus_jD[-1] + minus_D(code))
    G_t = [minus_jD[s - t] + minus_tG(code, t) for t in range(s)]
    H_t = [minus_jD[s] + minus_tG(code, t) for t in range(s)]
    return G_t, H_t


@dataclass(frozen=True, eq=False)
class MapsByEvaluation:
    """Computes the matrices of ``maps_by_tensors`` by Algorithm 1. It keeps D_t and E_t, which fit every word."""

    E: AuxiliaryDivisor
    G: Evaluated
    minus_tG: list[Evaluated]
    inclusions: Inclusions

    @staticmethod
    def of(tables: PaperTables) -> "MapsByEvaluation":
        code, s, g = tables.code, tables.s, tables.code.ring.genus
        # Algorithm 2 asks for sn + 4g + μ − 1 places. Its call for E_t has deg A = sn and δ_A(1) = 0, and so needs
        # sn + 2g + μ, which in genus 0 is one more.
        E = AuxiliaryDivisor.of(code, s * code.n + max(4 * g - 1, 2 * g) + code.ring.mu)

        def evaluated(A: Divisor) -> Evaluated:
            return Evaluated(A, E.evaluations(A))

        multiples = [evaluated(minus_tG(code, t)) for t in range(tables.l + 1)]

        def inclusion(t: int, smaller: Divisor) -> PolyMatrix:
            """Compute the matrix of an inclusion, as that of multiplication by 1."""
            ones = E.places.field.ones(len(E.places))
            return popov(basis_products(E, ones, 0, multiples[t], evaluated(smaller)), multiples[t].divisor.shift)

        G_t, H_t = interpolant_divisors(code, s)
        inclusions = Inclusions.of(code, map(inclusion, range(s), G_t), map(inclusion, range(s), H_t))
        return MapsByEvaluation(E, evaluated(code.G), multiples, inclusions)

    def __call__(self, tables: PaperTables, words: Words, R: PolyMatrix) -> Maps:
        rows = R.unbatched()
        r_hats = self.G.y.evaluate(self.E.extension.up(rows))
        # R = 0 has no pivot, and Algorithm 1 then needs no weight.
        deltas = [pivot[0] if pivot else 0 for pivot in row_pivots(rows, self.G.divisor.shift)]

        def R_t(t: int) -> PolyMatrix:
            target, source, pairs = self.minus_tG[t - 1], self.minus_tG[t], zip(r_hats, deltas, strict=True)
            return PolyMatrix.joined([basis_products(self.E, r_hat, delta, target, source) for r_hat, delta in pairs])

        return Maps.of(words, self.inclusions, {t: R_t(t) for t in range(1, tables.l + 1)})
