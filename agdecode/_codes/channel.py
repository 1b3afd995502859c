"""Errors put into words on purpose. A seed must keep giving the same words, so the draws and their order are fixed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._codes.llrs import BitBasis
from agdecode._codes.received import Erased, Other, Soft, Words
from agdecode._errors import UserError

# From this many words on, a few calls for each error of all of them beat a few calls for each word.
_AT_ONCE_CUTOFF = 32


class Noise(NamedTuple):
    """The positions that are erased, if any; and those of the errors, with what is added there."""

    erased: Array | None
    positions: Array
    values: Array


def draw_noise(
    field: Field, n: int, mask: Array | None, errors: int, erasures: int, generator: np.random.Generator
) -> Noise:
    """Exactly so many more erasures than a mask has, and so many errors among the symbols that are left."""
    known = n if mask is None else n - int(np.count_nonzero(mask))
    if errors + erasures > known:
        raise UserError(f"{errors} errors and {erasures} erasures are more than the {known} symbols of the word")
    if erasures:
        mask = np.zeros(n, bool) if mask is None else mask.copy()
        mask[generator.choice(np.flatnonzero(~mask), erasures, replace=False)] = True
    positions = generator.choice(known - erasures, errors, replace=False)
    values = generator.integers(1, field.order, errors, np.uint64)
    return Noise(mask, positions if mask is None else np.flatnonzero(~mask)[positions], values)


def with_noise(field: Field, symbols: Array, noises: Iterable[Noise | UserError]) -> Words:
    """Each row with its noise. A refusal in place of that takes the row's place."""
    errors = np.zeros_like(symbols)
    masks: dict[int, Array | UserError] = {}
    for row, noise in enumerate(noises):
        if isinstance(noise, UserError):
            masks[row] = noise
            continue
        errors[row].put(noise.positions, noise.values)
        if noise.erased is not None:
            masks[row] = noise.erased
    received = field.add(symbols, errors)
    others: dict[int, Other] = {
        row: mask if isinstance(mask, UserError) else Erased(received[row] * ~mask, mask) for row, mask in masks.items()
    }
    received[list(others)] = 0
    return Words(received, others)


def damaged(field: Field, words: Words, errors: int, erasures: int, generator: np.random.Generator) -> Words:
    """Hard words with noise, drawn for one after another."""
    symbols, n = words.symbols.copy(), words.symbols.shape[1]
    noises: list[Noise | UserError] = []
    for row in range(len(words)):
        other, mask = words.others.get(row), None
        if isinstance(other, Erased):
            symbols[row], mask = other.symbols, other.mask
        try:
            noises.append(
                other if isinstance(other, UserError) else draw_noise(field, n, mask, errors, erasures, generator)
            )
        except UserError as error:
            noises.append(error)
    return with_noise(field, symbols, noises)


def damaged_at_once(field: Field, words: Words, errors: int, erasures: int, generator: np.random.Generator) -> Words:
    """As ``damaged``, but with draws that depend on the whole batch, and so are for runs without a seed."""
    count, n = words.symbols.shape
    if words.others or erasures or count < _AT_ONCE_CUTOFF:
        return damaged(field, words, errors, erasures, generator)
    # Floyd's algorithm draws a uniform subset: for each of the last positions in turn, take a random one up to it, or
    # else, if that has been taken, this last one itself.
    added, starts = field.zeros(count * n), np.arange(count) * n
    for last, values in zip(range(n - errors, n), field.random(generator, errors, count, nonzero=True), strict=True):
        drawn = starts + generator.integers(0, last + 1, count)
        added[np.where(added.take(drawn) == 0, drawn, starts + last)] = values
    return Words(field.add(words.symbols, added.reshape(count, n)), {})


class Gaussian(NamedTuple):
    """What arrives of bits that go as ±1 through Gaussian noise: a row for each symbol, lowest bit first."""

    field: Field
    received: Array
    variance: float

    @staticmethod
    def draw(field: Field, word: Array, rate: float, ebn0: float, generator: np.random.Generator) -> Gaussian:
        """Eb/N0 is in dB. A bit has the energy 1 and carries ``rate`` bits, so Eb = 1/rate. The variance is N0/2."""
        variance = 1 / (2 * rate * 10 ** (ebn0 / 10))
        noise = generator.normal(0, variance**0.5, (len(word), field.degree))
        return Gaussian(field, _signals(field, word) + noise, variance)

    @property
    def llrs(self) -> Array:
        """The logarithm of a signal's probability is −|received − signal|²/(2·variance), up to a constant."""
        return np.asarray(2 / self.variance * self.received[:, ::-1]).ravel()

    @property
    def decisions(self) -> Array:
        return BitBasis.of(self.field).decisions(self.llrs)

    @property
    def probabilities(self) -> Soft:
        """All signals of symbols are equally long, so there only their inner product with what is received counts."""
        elements = np.arange(self.field.order)
        logarithms = np.einsum("ib,vb->iv", self.received, _signals(self.field, elements)) / self.variance
        values = np.exp(logarithms - logarithms.max(axis=1, keepdims=True))
        return Soft.of_probabilities(np.broadcast_to(self.field.array(elements), values.shape), values)


def _signals(field: Field, elements: Array) -> Array:
    return np.asarray(1 - 2.0 * (elements[:, None] >> np.arange(field.degree) & 1))
