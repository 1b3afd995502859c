"""Received words of hard decisions, as the decoders see them.

The paper's word has a symbol at every place of D, and none of those is P∞. These may lack either property, and
hide that from the decoders:

- With erasures, they are words of the code that is punctured there. Their n and distances count the other positions.
- With P∞ in D, a codeword is subtracted that leaves the symbol 0 there. A function has the symbol 0 at P∞ just where
  it weighs less than 0, so the conditions at that place become a change of weights. The codeword is added again to
  whatever is found.
"""

from typing import NamedTuple

import numpy as np

from agdecode._algebra import Array, PolyMatrix
from agdecode._codes.code import AGCode


class Functions(NamedTuple):
    """Functions of L(G) that were found for some words: a row for each, and the index of its word."""

    rows: PolyMatrix
    owners: list[int]


class Words:
    """Words that are erased at the same positions, or at none. They share a punctured code, and so all its matrices."""

    __slots__ = ("R", "code", "erased_finite", "erasures", "has_infinity", "known", "n", "symbols")

    def __init__(self, code: AGCode, symbols: Array, erased: Array | None = None) -> None:
        infinity = code.evaluation.infinity
        # The symbols have a row for each word.
        self.code, self.symbols = code, symbols
        self.erasures = 0 if erased is None else int(np.count_nonzero(erased))
        # A mask of all the positions that have a symbol, and one of the places other than P∞ that have none.
        # Both are None where nothing is erased.
        self.known: Array | None = None
        self.erased_finite: Array | None = None
        # Whether P∞ lies in D and has a symbol.
        self.has_infinity = infinity is not None
        if erased is not None and self.erasures:
            self.known, self.erased_finite = ~erased, erased
            if infinity is not None:
                self.erased_finite, self.has_infinity = np.delete(erased, infinity), not erased[infinity]
        self.n = code.n - self.erasures
        # The functions that take the words' values, once some decoder has interpolated them.
        self.R: PolyMatrix | None = None

    def __len__(self) -> int:
        return len(self.symbols)

    def restored(self, found: Functions) -> Functions:
        """Add the subtracted codewords' functions back to functions that were found for ``finite_symbols``."""
        evaluation = self.code.evaluation
        if evaluation.infinity is None or not found.owners:
            return found
        symbols = self.code.field.integers(self.symbols[found.owners, evaluation.infinity])
        return Functions(found.rows + evaluation.anchor.function.scaled_each(symbols).unbatched(), found.owners)

    def distances(self, codewords: Array, owners: list[int]) -> list[int]:
        """Return the distance of each codeword from the word that owns it."""
        differs = codewords != (self.symbols if len(self) == 1 else self.symbols.take(owners, axis=0))
        return list(np.add.reduce(differs if self.known is None else differs & self.known, axis=1).tolist())


def finite_symbols(code: AGCode, words: Array) -> Array:
    """Subtract from each row the codeword that makes it 0 at P∞, and return its symbols at the other places."""
    field, infinity = code.field, code.evaluation.infinity
    if infinity is None:
        return words
    subtracted = field.matmul(words[:, [infinity]], code.evaluation.anchor.codeword[None])
    return np.delete(field.subtract(words, subtracted), infinity, axis=1)
