"""The arguments of ``Code(...)`` as a spec."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from agdecode._algebra.field import Array
from agdecode._api.arrays import elements_from, is_galois
from agdecode._limits import Limits
from agdecode._specs.reader import parse_spec
from agdecode._specs.spec import Spec

if TYPE_CHECKING:
    import galois


def spec_from_arguments(keys: Mapping[str, Any], limits: Limits) -> Spec:
    """Read the keys that are not None as a spec, and check that galois arrays among them are over its field."""
    arrays: list[Array] = []
    given = {key: value for key, value in keys.items() if value is not None}
    spec = parse_spec(json.dumps(plain_data(given, arrays), ensure_ascii=False), limits)
    for array in arrays:
        elements_from(array, spec.definition.field)
    return spec


def plain_data(value: Any, arrays: list[Array]) -> Any:
    """Arguments as the data of a spec. The galois arrays among them are collected, to be checked."""
    if hasattr(value, "irreducible_poly") and isinstance(value, type):
        theirs: Any = value
        return {"order": theirs.order} | ({"modulus": int(theirs.irreducible_poly)} if theirs.degree > 1 else {})
    if isinstance(value, np.ndarray | np.generic):
        arrays += [value] if is_galois(value) and isinstance(value, np.ndarray) else []
        return value.tolist()
    if hasattr(value, "nonzero_coeffs"):
        arrays.append(value.coeffs)
        return _polynomial_text(value)
    if isinstance(value, Mapping):
        return {str(key): plain_data(item, arrays) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [plain_data(item, arrays) for item in value]
    return value if isinstance(value, int) else str(value)


def _polynomial_text(polynomial: galois.Poly) -> str:
    """galois prints a coefficient as its integer, which in an equation would be read mod p."""
    terms = []
    for degree, coefficient in zip(polynomial.nonzero_degrees.tolist(), polynomial.nonzero_coeffs, strict=True):
        digits = enumerate(coefficient.vector().tolist()[::-1])
        terms += [f"{digit}*a^{power}*x^{degree}" for power, digit in digits if digit]
    return " + ".join(terms) or "0"
