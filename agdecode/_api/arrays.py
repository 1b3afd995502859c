"""Arrays from other libraries as elements. galois is never imported unless the caller has, or asks for it."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._errors import UserError
from agdecode._words.elements import elements_of

if TYPE_CHECKING:
    import galois


def is_galois(value: object) -> bool:
    return "galois" in sys.modules and isinstance(value, sys.modules["galois"].FieldArray)


def array_like(model: object, elements: Array) -> Array:
    """A galois array if the model is one."""
    kind: Any = model.__class__
    return np.asanyarray(kind(elements.tolist() if elements.size else elements)) if is_galois(model) else elements


def galois_class(field: Field) -> type[galois.FieldArray]:
    import galois

    return galois.GF(field.order, irreducible_poly=field.modulus_number if field.degree > 1 else None)


def elements_from(values: Any, field: Field) -> Array:
    """The elements in a galois array of this field, in bytes, or in anything that NumPy takes as whole numbers."""
    modulus = field.modulus_number
    for part in values if isinstance(values, list | tuple) else [values]:
        theirs: Any = type(part)
        if is_galois(part) and (
            theirs.order != field.order or (field.degree > 1 and int(theirs.irreducible_poly) != modulus)
        ):
            raise UserError(
                f"the array is over {theirs.name} with the modulus {int(theirs.irreducible_poly)}, "
                f"but the code is over {field} with the modulus {modulus}"
            )
    if isinstance(values, bytes | bytearray):
        values = list(values)
    elif field.order == 2:
        values = _spelt_out(values)
    try:
        array = np.asarray(values)
        # NumPy would round a list that mixes small integers with those past 63 bits.
        if array.dtype.kind in "Of" and field.order >> 53:
            exact = np.array(values, object)
            array = exact.astype(np.uint64) if all(isinstance(v, int) for v in exact.flat) else array
        elif array.dtype == object:
            array = np.array(array.tolist())
    except (ValueError, OverflowError):
        raise UserError(f"the symbols are not an array of integers from 0 to {field.order - 1}") from None
    return elements_of(array, field)


def _spelt_out(values: Any) -> Any:
    """A string of bits as a list, and a list of such strings as rows. Anything else stays as it is."""
    if isinstance(values, list | tuple) and values and isinstance(values[0], str) and len(values[0]) > 1:
        return [_spelt_out(row) for row in values]
    return list(map(int, values)) if isinstance(values, str) and not values.strip("01") else values


def plain_matrix(rows: Any, n: int) -> Array | None:
    """The rows as one array, if they are n integers each and none can hide an erasure or belong to another field."""
    if not isinstance(rows, np.ndarray):
        if not set(map(type, rows)) <= {np.ndarray, list, tuple}:
            return None
        try:
            rows = np.array(rows)
        except (ValueError, OverflowError):
            return None
    is_plain = not isinstance(rows, np.ma.MaskedArray) and rows.dtype.kind in "iu" and rows.shape[1:] == (n,)
    return rows if is_plain else None


def erased_in(word: Any, erasures: Any, n: int) -> tuple[Any, Array]:
    """The word with 0 at each position that is None, masked or among the erasures; and the mask of those."""
    mask = _mask_from([] if erasures is None else erasures, n)
    if isinstance(word, np.ma.MaskedArray) and word.shape == mask.shape:
        mask, word = mask | np.ma.getmaskarray(word), word.filled(0)
    if isinstance(word, np.ndarray) and word.shape == mask.shape and not is_galois(word):
        if word.dtype == object:
            word = word.tolist()
        elif word.dtype.kind in "iuf" and mask.any():
            word = np.where(mask, 0, word)
    if isinstance(word, list | tuple) and len(word) == n:
        mask = mask | [symbol is None for symbol in word]
        word = [0 if erased else symbol for symbol, erased in zip(word, mask, strict=True)] if mask.any() else word
    return word, mask


def rows_and_erasures(rows: Any) -> tuple[Any, Array | None]:
    """A word or rows of them, with 0 for each symbol that is None or masked; and the mask of those, if any can be."""
    if isinstance(rows, np.ma.MaskedArray):
        return rows.filled(0), np.ma.getmaskarray(rows)
    if isinstance(rows, np.ndarray | bytes | bytearray | str) or not isinstance(rows, Iterable):
        return rows, None
    rows = [list(row) if isinstance(row, bytes | bytearray) else row for row in rows]
    lengths = {len(row) for row in rows if isinstance(row, list | tuple) or np.ndim(row)}
    if len(lengths) > 1:
        raise UserError(
            f"the words have from {min(lengths)} to {max(lengths)} symbols; a shorter one needs its own code"
        )
    if any(isinstance(row, np.ma.MaskedArray) for row in rows):
        return rows_and_erasures(np.ma.array(rows))
    if not any(row is None or (isinstance(row, list | tuple) and None in row) for row in rows):
        return rows, None
    symbols = np.array(rows, object)
    mask = np.equal(symbols, np.array(None))
    return np.where(mask, 0, symbols).tolist(), mask


def _mask_from(erasures: Any, n: int) -> Array:
    """From n booleans, or from positions."""
    marks, mask = np.asarray(sorted(erasures) if isinstance(erasures, Set) else erasures), np.zeros(n, bool)
    if marks.dtype == bool and marks.shape == mask.shape:
        return marks
    if marks.size:
        if marks.dtype.kind not in "iu" or marks.ndim != 1 or not 0 <= marks.min() <= marks.max() < n:
            raise UserError(f"erasures must be {n} booleans, or positions from 0 to {n - 1}")
        mask[marks] = True
        if mask.sum() < len(marks):
            raise UserError("a position of erasures is repeated; for a mask, pass booleans rather than 0 and 1")
    return mask
