"""Converting the embedding of Я in the user's coordinates to and from plain arrays."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.field import Field
from agdecode._algebra.multivariate import Multivariate
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._curves.embedding import Embedding
from agdecode._curves.function_field import FunctionField
from agdecode._curves.tower import Equations, Step, Tower
from agdecode._rings.conversions import fractions_from_arrays, fractions_to_arrays
from agdecode._tables import Arrays


def embedding_to_arrays(embedding: Embedding) -> dict[str, ArrayLike]:
    plane = embedding.plane
    arrays = _equation_to_arrays(plane.equation) | {"swapped": int(plane.swapped)}
    if plane.equation.variables:
        arrays["variables"] = np.frombuffer(" ".join(plane.equation.variables).encode(), np.uint8)
    return arrays | fractions_to_arrays("x", embedding.x) | fractions_to_arrays("y", embedding.y)


def embedding_from_arrays(arrays: Arrays, field: Field) -> Embedding:
    equation = _equation_from_arrays(arrays, field)
    if "variables" in arrays:
        equation = replace(equation, variables=tuple(arrays["variables"].tobytes().decode().split()))
    plane = FunctionField(equation, bool(arrays["swapped"]))
    return Embedding(plane, fractions_from_arrays("x", arrays, field), fractions_from_arrays("y", arrays, field))


def _equation_to_arrays(equation: Equations) -> dict[str, ArrayLike]:
    """Convert equations to arrays. A tower's polynomial has a row for each term: its coefficient, then exponents."""
    if isinstance(equation, Bivariate):
        return {"equation": equation.row.coefficients}
    arrays: dict[str, ArrayLike] = {"steps": len(equation.steps)}
    for i, step in enumerate(equation.steps):
        for name, part in [("polynomial", step.polynomial), ("denominator", step.denominator)]:
            arrays[f"step_{i}.{name}"] = np.array([(c, *exponents) for exponents, c in part.terms.items()], np.uint64)
    return arrays


def _equation_from_arrays(arrays: Arrays, field: Field) -> Equations:
    if "equation" in arrays:
        return Bivariate(PolyMatrix(field, arrays["equation"]))
    count = int(arrays["steps"])

    def part(name: str) -> Multivariate:
        return Multivariate(field, count + 1, {tuple(exponents): c for c, *exponents in arrays[name].tolist()})

    return Tower(tuple(Step(part(f"step_{i}.polynomial"), part(f"step_{i}.denominator"), "") for i in range(count)))
