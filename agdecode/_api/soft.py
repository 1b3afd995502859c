"""Soft input from a caller's arrays."""

from __future__ import annotations

from typing import Any

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._errors import UserError
from agdecode._words.reliabilities import SymbolWeights, as_llrs, wrong_llr_count


def weights_from(given: Any, field: Field, n: int, are_multiplicities: bool) -> SymbolWeights:
    """Read an n×q array. A masked entry is 0, and a masked row is an erased position."""
    try:
        values = np.asarray(given)
    except (ValueError, TypeError):
        raise UserError(f"expected {n}×{field.order} numbers, found rows of different lengths") from None
    if values.shape != (n, field.order) or values.dtype.kind not in "biuf":
        raise UserError(f"expected {n}×{field.order} numbers, found {values.dtype} of shape {values.shape}")
    symbols = np.broadcast_to(field.array(np.arange(field.order)), values.shape)
    values, erased = values.astype(float), np.zeros(n, bool)
    if isinstance(given, np.ma.MaskedArray):
        values[masked := np.ma.getmaskarray(given)] = 0
        erased = np.asarray(masked.all(axis=1))
    if are_multiplicities:
        return SymbolWeights.of_multiplicities(symbols, values)
    return SymbolWeights.of_probabilities(symbols, values, erased)


def llrs_from(given: Any, n: int, m: int) -> Array:
    """Read the LLRs of one word, or a row for each. A value that is None, or masked, is unknown."""
    try:
        numbers = np.asarray(given)
        numbers = numbers.astype(float) if numbers.dtype == object else numbers
    except (ValueError, TypeError, OverflowError):
        counts = [len(row) for row in given if hasattr(row, "__len__")] if isinstance(given, list | tuple) else []
        wrong = [count for count in counts if count != n * m]
        raise wrong_llr_count(wrong[0], n * m) if wrong else UserError("the LLRs are not an array of numbers") from None
    if numbers.ndim not in (1, 2) or numbers.shape[-1] != n * m:
        error = wrong_llr_count(numbers.shape[-1] if numbers.ndim == 2 else numbers.size, n * m)
        rule = f"; the array has the shape {numbers.shape}, and needs a word in each row" if numbers.ndim != 1 else ""
        raise UserError(f"{error}{rule}")
    values = as_llrs(numbers)
    if isinstance(given, np.ma.MaskedArray):
        values[np.ma.getmaskarray(given)] = 0
    return values
