"""The rung for soft input. Its list is every codeword whose score reaches the threshold δ_G(Q) + 1.

Q comes from Lee and O'Sullivan's basis of the polynomials that vanish with given multiplicities.

Peel the multiplicities off in layers. Layer j takes, at each position, a symbol that still lacks the most, and R_j
interpolates those symbols. The factor z − R_j then supplies one zero at each of them. After t layers, let m_(t,i) be
the most that any symbol at position i still lacks. A function with that many zeros at P_i supplies it for all symbols
there at once, and D_t is a basis of those. So the rows are D_t·(z − R_1) ⋯ (z − R_t), for t ≤ l.

With the multiplicity s on one symbol everywhere, every R_j is R, and the rows below s are those of Algorithm 2.
"""

from dataclasses import dataclass

import numpy as np

from agdecode._algebra import Array, Modulus, PolyMatrix
from agdecode._algebra.lightest import lightest_row
from agdecode._clock import Clock
from agdecode._codes import AGCode, Words, minus_tG
from agdecode._decoders.groups import Found, Group, GroupRung, WordList, is_among
from agdecode._decoders.setup import WordRadius
from agdecode._decoders.soft.multiplicities import degree_in_z, expansions_for, multiplicities_of
from agdecode._errors import UserError
from agdecode._paper.inclusions import inclusions_with
from agdecode._paper.interpolate import interpolate
from agdecode._paper.reduce import delta_G_shift
from agdecode._paper.roots import roots
from agdecode._paper.tensors import multiplication_matrix, tensor
from agdecode._tables import Stage
from agdecode._words import SOFT, SymbolWeights

# Let z − f divide Q just a times. The cofactor at f has at least score − a·n zeros, and at most δ_G(Q) − a·deg G. So
# with deg G ≥ n, a score is at most δ_G(Q).
NO_SCORE = "deg G is not below n, so in soft decoding no score reaches the threshold"


@dataclass(frozen=True)
class KoetterVardy(GroupRung):
    cost: int | None
    decoder = SOFT

    def prepare(self, stage: Stage) -> None:
        """Build nothing, since the tables that a word needs depend on its multiplicities."""

    def decode_group(self, group: Group, radius: WordRadius, clock: Clock) -> list[WordList]:
        weights, (index,) = group.pending.batch.reliabilities, group.indices
        assert isinstance(weights, SymbolWeights)
        symbols = self.rule.setup.code.extension.lifted(weights.symbols[index, 0])
        try:
            return [self._list(SymbolWeights(weights.kind, symbols, weights.values[index, 0]), clock)]
        except UserError as error:
            return [WordList(0, False, [], error)]

    def _list(self, weights: SymbolWeights, clock: Clock) -> WordList:
        setup = self.rule.setup
        code, multiplicities = setup.code.supercode, multiplicities_of(setup, weights, self.cost)
        l = degree_in_z(setup, multiplicities.values)
        searches = [self._roots(multiplicities, l, pair, clock) for pair in _at_infinity(code, multiplicities)]
        threshold = max(delta for _, delta in searches) + 1

        candidates, has_likelihood = list[Found](), weights.kind == "probabilities"
        for codeword in code.evaluation(PolyMatrix.stack([found for found, _ in searches])):
            score = int(multiplicities.along(codeword).sum())
            if score >= threshold and not is_among(codeword, candidates):
                likelihood = weights.log_likelihood(codeword, setup.code.field.order) if has_likelihood else 0.0
                candidates.append(Found(codeword, score=score, log_likelihood=likelihood))
        clock.lap("roots")
        return WordList(threshold, True, candidates, NO_SCORE if code.G.degree >= code.n else "")

    def _roots(
        self, multiplicities: SymbolWeights, l: int, at_infinity: tuple[int, int], clock: Clock
    ) -> tuple[PolyMatrix, int]:
        """Run the four steps for one symbol at P∞ and its multiplicity, and return functions of L(G) and δ_G(Q)."""
        word, Q, delta = light_interpolant(self.rule.setup.code.supercode, multiplicities, l, at_infinity, clock)
        functions = word.restored(roots(expansions_for(self.rule.setup, l, delta), Q, delta))
        clock.lap("roots")
        return functions.rows, delta


def light_interpolant(
    code: AGCode, multiplicities: SymbolWeights, l: int, at_infinity: tuple[int, int], clock: Clock, enough: int = -1
) -> tuple[Words, PolyMatrix, int]:
    """Run the first three steps, with one symbol at P∞ and its multiplicity.

    They give the word that restores the roots, the lightest Q or any up to the weight ``enough``, and δ_G(Q).
    """
    words, most_lacking = _layers(code, multiplicities, l, at_infinity[0])
    R_j = list(map(interpolate, words))
    clock.lap("interpolate")
    basis, D_t = _multiplicity_basis(code, R_j, most_lacking, l)
    clock.lap("basis")
    Q, (delta,) = lightest_row(basis, D_t, delta_G_shift(code, l, at_infinity[1]), enough)
    clock.lap("reduce")
    return words[0], Q, delta


def _at_infinity(code: AGCode, multiplicities: SymbolWeights) -> list[tuple[int, int]]:
    """List the symbols at P∞ with their multiplicities, or else (0, 0).

    The conditions there are weights, which can serve only one symbol. So each symbol gets its own Q. A codeword is a
    root of the Q for its own symbol, or of any Q if that symbol has no multiplicity.
    """
    infinity = code.evaluation.infinity
    if infinity is None:
        return [(0, 0)]
    symbols = code.field.integers(multiplicities.symbols[infinity])
    pairs = zip(symbols, multiplicities.values[infinity].tolist(), strict=True)
    return [(symbol, m) for symbol, m in pairs if m] or [(0, 0)]


def _layers(code: AGCode, multiplicities: SymbolWeights, l: int, symbol_at_infinity: int) -> tuple[list[Words], Array]:
    """Return the word of each layer, of which there is at least one, and the m_(t,i) from t = 0 on, apart from P∞."""
    positions = np.arange(code.n)
    finite = positions != code.evaluation.infinity
    lacking = multiplicities.values * finite[:, None]
    words: list[Words] = []
    most_lacking = [lacking.max(axis=1)[finite]]
    while not words or (len(words) < l and lacking.any()):
        chosen = lacking.argmax(axis=1)
        lacking[positions, chosen] -= lacking[positions, chosen] > 0
        symbols = np.where(finite, multiplicities.symbols[positions, chosen], code.field.array(symbol_at_infinity))
        words.append(Words(code, symbols[None]))
        most_lacking.append(lacking.max(axis=1)[finite])
    return words, np.array(most_lacking)


def _multiplicity_basis(
    code: AGCode, R_j: list[PolyMatrix], most_lacking: Array, l: int
) -> tuple[PolyMatrix, tuple[Modulus, ...]]:
    """Return the basis, which is block triangular, and its diagonal."""
    mu = code.ring.mu
    D_t = inclusions_with(code, most_lacking)
    # Once nothing is lacking, any function of Я(−tG) will do, and so will z in place of z − R_t.
    D_t += tuple(Modulus(code.ring.basis, minus_tG(code, t).shift) for t in range(len(D_t), l + 1))
    zero = PolyMatrix.zero(code.field, mu, mu * (l + 1))
    basis = PolyMatrix.block([[zero[:, : t * mu], D.basis] for t, D in enumerate(D_t)])
    # So far the rows are D_t·z^t. To replace a factor z by z − R is to subtract R/z times the row, which moves each
    # coefficient one block to the left, through R_t. The rows from block j on take the factor for R_j.
    for j, R in enumerate(R_j, 1):
        below_diagonal = ([zero[:, : (t - 1) * mu], multiplication_matrix(R, tensor(code, t))] for t in range(1, l + 1))
        R_over_z = PolyMatrix.block([[zero], *below_diagonal])
        basis = PolyMatrix.stack([basis[: j * mu], basis[j * mu :] - basis[j * mu :] @ R_over_z])
    return basis, D_t
