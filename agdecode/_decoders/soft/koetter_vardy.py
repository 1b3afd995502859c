"""The rung for soft input. Its list is every codeword whose score reaches the threshold δ_G(Q) + 1."""

from __future__ import annotations

from dataclasses import dataclass

from agdecode._algebra.lightest import lightest_row
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._clock import Clock
from agdecode._codes.code import AGCode
from agdecode._codes.word import Word
from agdecode._decoders.soft.basis import layers, multiplicity_basis
from agdecode._decoders.soft.multiplicities import degree_in_z, expansions_for, multiplicities_of
from agdecode._decoders.word_by_word import Attempt, Found, WordByWord, WordList, distinct_codewords
from agdecode._errors import UserError
from agdecode._paper.interpolate import interpolate
from agdecode._paper.reduce import delta_G_shift
from agdecode._paper.roots import roots
from agdecode._tables import Stage
from agdecode._words.lists import SOFT
from agdecode._words.reliabilities import SymbolWeights

# Let z − f divide Q just a times. The cofactor at f has at least score − a·n zeros, and at most δ_G(Q) − a·deg G. So
# with deg G ≥ n, a score is at most δ_G(Q).
NO_SCORE = "deg G is not below n, so in soft decoding no score reaches the threshold"


@dataclass(frozen=True)
class KoetterVardy(WordByWord):
    cost: int | None
    decoder = SOFT

    def prepare(self, stage: Stage) -> None:
        """Build nothing, since the tables that a word needs depend on its multiplicities."""

    def decode_word(self, attempt: Attempt, clock: Clock) -> WordList:
        assert attempt.weights
        try:
            return self._list(attempt.weights, clock)
        except UserError as error:
            return WordList(0, False, [], error)

    def _list(self, weights: SymbolWeights, clock: Clock) -> WordList:
        setup = self.rule.setup
        code, multiplicities = setup.code.supercode, multiplicities_of(setup, weights, self.cost)
        l = degree_in_z(setup, multiplicities.values)
        searches = [self._roots(multiplicities, l, *pair, clock) for pair in _at_infinity(code, multiplicities)]
        threshold = max(delta for _, delta in searches) + 1

        candidates, has_likelihood = [], weights.kind == "probabilities"
        for codeword in distinct_codewords(code, PolyMatrix.stack([found for found, _ in searches])):
            score = int(multiplicities.along(codeword).sum())
            if score >= threshold:
                likelihood = weights.log_likelihood(codeword, setup.code.field.order) if has_likelihood else 0.0
                candidates.append(Found(codeword, score=score, log_likelihood=likelihood))
        clock.lap("roots")
        return WordList(threshold, True, candidates, NO_SCORE if code.G.degree >= code.n else "")

    def _roots(
        self, multiplicities: SymbolWeights, l: int, symbol: int, at_infinity: int, clock: Clock
    ) -> tuple[PolyMatrix, int]:
        """Run the four steps for one symbol at P∞ and its multiplicity, and return functions of L(G) and δ_G(Q)."""
        word, Q, delta = light_interpolant(
            self.rule.setup.code.supercode, multiplicities, l, (symbol, at_infinity), clock
        )
        functions = word.restored(roots(expansions_for(self.rule.setup, l, delta), Q, delta))
        clock.lap("roots")
        return functions, delta


def light_interpolant(
    code: AGCode, multiplicities: SymbolWeights, l: int, at_infinity: tuple[int, int], clock: Clock, enough: int = -1
) -> tuple[Word, PolyMatrix, int]:
    """Run the first three steps, with one symbol at P∞ and its multiplicity.

    They give the word that restores the roots, the lightest Q or any up to the weight ``enough``, and δ_G(Q).
    """
    words, most_lacking = layers(code, multiplicities, l, at_infinity[0])
    R_j = list(map(interpolate, words))
    clock.lap("interpolate")
    basis, D_t = multiplicity_basis(code, R_j, most_lacking, l)
    clock.lap("basis")
    Q, delta = lightest_row(basis, D_t, delta_G_shift(code, l, at_infinity[1]), enough)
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
