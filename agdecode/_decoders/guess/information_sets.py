"""Two plain ways that hold for any linear code, at any radius, and with any erasures.

- **Information sets.** The word less a codeword within τ has n − τ zeros at the known positions. So it is a vector with
  that many zeros in the space of the generator matrix and the word, and guessing its zeros is guessing positions that
  are right. Where a whole subspace has the zeros, each of its codewords is within τ.
- **Codewords.** A tiny code has every codeword tried.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from agdecode._algebra import Array, Field
from agdecode._clock import report_search
from agdecode._codes import BlockCode
from agdecode._decoders.guess.findings import Findings
from agdecode._tables import derived
from agdecode._words import batch_size


def by_codewords(findings: Findings, word: int) -> None:
    code, done = findings.code, 0
    for codewords in _coset(code.field, code.field.zeros(code.n), _generator(code)):
        findings.add(word, codewords)
        findings.check(word)
        report_search((done := done + len(codewords)) / code.field.order**code.k)


def by_information_sets(findings: Findings, word: int) -> None:
    code, field, known, symbols = findings.code, findings.code.field, findings.known, findings.symbols[word]
    # A row has its entries at the known positions, then the others, and last how many times the word it holds.
    order = np.append(known, np.flatnonzero(findings.erased))
    space = field.zeros(code.k + 1, code.n + 1)
    space[:-1, :-1], space[-1, :-1], space[-1, -1:] = _generator(code)[:, order], symbols[order], field.ones(1)
    back = order.argsort()

    def add(errors: Array) -> None:
        findings.add(word, field.subtract(np.tile(symbols, (len(errors), 1)), errors.take(back, axis=1)))
        findings.check(word)

    def take(rows: Array, dimensions: list[int], done: float) -> None:
        sizes = np.array(dimensions, int)
        starts, holds_word = sizes.cumsum() - sizes, field.is_nonzero(rows[:, -1:])
        lines = rows[starts[(sizes == 1) & holds_word[starts]]]
        add(field.divide(lines, np.ascontiguousarray(lines[:, -1:])))
        for start, size in zip(starts[sizes > 1].tolist(), sizes[sizes > 1].tolist(), strict=True):
            if holds_word[start : start + size].any():
                findings.check(word, sure=field.order ** (size - 1))
                # In echelon form from the right, the first row holds the word once, and the others are codewords.
                echelon = field.kernels.echelon(np.ascontiguousarray(rows[start : start + size, ::-1]))[0][:, ::-1]
                for errors in _coset(field, echelon[0], np.ascontiguousarray(echelon[1:])):
                    add(errors)
        report_search(done)

    zeros = len(known) - findings.radius
    field.kernels.subspaces_with_zeros(space, len(known), zeros, zeros, take)


@derived
def _generator(code: BlockCode) -> Array:
    return code.encode(code.field.identity(code.k))


def _coset(field: Field, offset: Array, rows: Array) -> Iterator[Array]:
    """Yield the offset plus each combination of the rows, some thousands at a time."""
    most, tabled = batch_size(len(offset)), 0
    while tabled < len(rows) and field.order ** (tabled + 1) <= most:
        tabled += 1
    table = field.matmul(_tuples(field, tabled), rows[:tabled])
    if tabled == len(rows):
        yield field.add(table, np.tile(offset, (len(table), 1)))
        return
    # The next row's factor runs through as many elements at a time as fill a chunk.
    step = max(1, most // len(table))
    for factors in product(range(field.order), repeat=len(rows) - tabled - 1):
        base = field.add(field.matmul(field.array([factors]), rows[tabled + 1 :])[0], np.ascontiguousarray(offset))
        for start in range(0, field.order, step):
            elements = field.array(range(start, min(start + step, field.order)))
            moves = field.add(field.matmul(elements[:, None], rows[tabled, None]), np.tile(base, (len(elements), 1)))
            yield field.add(np.tile(table, (len(moves), 1)), moves.repeat(len(table), axis=0))


def _tuples(field: Field, length: int) -> Array:
    """Return every row of this length over the field."""
    return field.array(np.indices((field.order,) * length).reshape(length, field.order**length).T.copy())
