"""A received word of hard decisions, as the decoders see it.

The paper's word has a symbol at every place of D, and none of those is P∞. This one may lack either property, and
hides that from the decoders:

- With erasures, it is a word of the code that is punctured there. Its n and its distances count the other positions.
- With P∞ in D, a codeword is subtracted that leaves the symbol 0 there. A function has the symbol 0 at P∞ just where
  it weighs less than 0, so the conditions at that place become a change of weights. The codeword is added again to
  whatever is found.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from agdecode._algebra import Array, PolyMatrix
from agdecode._codes.code import AGCode

T = TypeVar("T")


class Word:
    __slots__ = ("code", "erased_finite", "erasures", "has_infinity", "known", "n", "results", "symbols")

    def __init__(self, code: AGCode, symbols: Array, erased: Array | None = None) -> None:
        infinity = code.evaluation.infinity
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
        self.results: dict[Callable[[Word], Any], Any] = {}

    def restored(self, functions: PolyMatrix) -> PolyMatrix:
        """Add the subtracted codeword's function back to functions that were found for ``finite_symbols``."""
        evaluation = self.code.evaluation
        if evaluation.infinity is None:
            return functions
        subtracted = evaluation.anchor.function.scaled(self.code.field.integers(self.symbols[evaluation.infinity]))
        return functions + subtracted[[0] * functions.rows]

    def distance(self, codeword: Array) -> int:
        differs = codeword != self.symbols
        return int(np.count_nonzero(differs if self.known is None else differs & self.known))


def finite_symbols(code: AGCode, words: Array) -> Array:
    """Subtract from each row the codeword that makes it 0 at P∞, and return its symbols at the other places."""
    field, infinity = code.field, code.evaluation.infinity
    if infinity is None:
        return words
    subtracted = field.matmul(words[:, [infinity]], code.evaluation.anchor.codeword[None])
    return np.delete(field.subtract(words, subtracted), infinity, axis=1)


def once_per_word(compute: Callable[[Word], T]) -> Callable[[Word], T]:
    """Keep a function's result with its word, for the next decoder that is handed the word."""

    @wraps(compute)
    def result(word: Word) -> T:
        if compute not in word.results:
            word.results[compute] = compute(word)
        value: T = word.results[compute]
        return value

    return result
