"""Lee and O'Sullivan's basis of the Q that vanish with given multiplicities.

Peel the multiplicities off in layers. Layer j takes, at each position, a symbol that still lacks the most, and R_j
interpolates those symbols. The factor z − R_j then supplies one zero at each of them. After t layers, let m_(t,i) be
the most that any symbol at position i still lacks. A function with that many zeros at P_i supplies it for all symbols
there at once, and D_t is a basis of those. So the rows are D_t·(z − R_1) ⋯ (z − R_t), for t ≤ l.

With the multiplicity s on one symbol everywhere, every R_j is R, and the rows below s are those of Algorithm 2.
"""

from __future__ import annotations

import numpy as np

from agdecode._algebra.field import Array
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.remainders import Modulus
from agdecode._codes.code import AGCode
from agdecode._codes.divisors import minus_tG
from agdecode._codes.word import Word
from agdecode._paper.inclusions import inclusions_with
from agdecode._paper.tensors import multiplication_matrix, tensor
from agdecode._words.reliabilities import SymbolWeights


def layers(code: AGCode, multiplicities: SymbolWeights, l: int, symbol_at_infinity: int) -> tuple[list[Word], Array]:
    """Return the word of each layer, of which there is at least one, and the m_(t,i) from t = 0 on, apart from P∞."""
    positions = np.arange(code.n)
    finite = positions != code.evaluation.infinity
    lacking = multiplicities.values * finite[:, None]
    words: list[Word] = []
    most_lacking = [lacking.max(axis=1)[finite]]
    while not words or (len(words) < l and lacking.any()):
        chosen = lacking.argmax(axis=1)
        lacking[positions, chosen] -= lacking[positions, chosen] > 0
        symbols = np.where(finite, multiplicities.symbols[positions, chosen], code.field.array(symbol_at_infinity))
        words.append(Word(code, symbols))
        most_lacking.append(lacking.max(axis=1)[finite])
    return words, np.array(most_lacking)


def multiplicity_basis(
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
