"""The table ``code``, and the conversions that the other tables of a code share."""

from __future__ import annotations

from collections.abc import Callable

from numpy.typing import ArrayLike

from agdecode._algebra.field import Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift
from agdecode._algebra.remainders import Modulus
from agdecode._codes.code import AGCode
from agdecode._codes.evaluation import Evaluation
from agdecode._curves.conversions import embedding_from_arrays, embedding_to_arrays
from agdecode._rings.conversions import divisor_from_arrays, divisor_to_arrays, ring_from_arrays, ring_to_arrays
from agdecode._rings.divisors import Divisor
from agdecode._rings.lagrange import Lagrange
from agdecode._rings.values import Values
from agdecode._tables import Arrays, Conversion, Tables

# The table that fixes the bases in which every other table of a code is written.
CODE_TABLE = ("code", 1)

MATRIX: Conversion[AGCode, PolyMatrix] = Conversion(
    lambda matrix: {"matrix": matrix.coefficients}, lambda arrays, code: PolyMatrix(code.field, arrays["matrix"])
)
DIVISOR: Conversion[AGCode, Divisor] = Conversion(
    lambda A: divisor_to_arrays("divisor", A), lambda arrays, code: divisor_from_arrays("divisor", arrays, code.ring)
)


def stored_code(tables: Tables, field: Field, build: Callable[[], AGCode]) -> AGCode:
    """Read the code from its tables, or call ``build`` if they do not hold it."""
    conversion: Conversion[Field, AGCode] = Conversion(_to_arrays, lambda arrays, over: _code(arrays, over, tables))
    return tables.get(*CODE_TABLE, conversion, field, build)


def lagrange_to_arrays(lagrange: Lagrange) -> dict[str, ArrayLike]:
    return {"lifts": lagrange.lifts, "kernel": lagrange.kernel.basis.coefficients}


def lagrange_from_arrays(arrays: Arrays, places: Values, shift: Shift) -> Lagrange:
    return Lagrange(places, arrays["lifts"], Modulus(PolyMatrix(places.field, arrays["kernel"]), shift))


def _to_arrays(code: AGCode) -> dict[str, ArrayLike]:
    evaluation = code.evaluation
    return {
        **ring_to_arrays("ring", code.ring),
        **divisor_to_arrays("G", code.G),
        **embedding_to_arrays(code.embedding),
        **lagrange_to_arrays(code.encoder),
        "differential": int(code.differential),
        "places.x": code.places.x,
        "places.y": code.places.basis,
        "symbols": evaluation.finite.basis,
        "infinity": -1 if evaluation.infinity is None else evaluation.infinity,
        "scale": code.field.array(evaluation.scale),
        "information_set": code.information_set,
    }


def _code(arrays: Arrays, field: Field, tables: Tables) -> AGCode:
    G = divisor_from_arrays("G", arrays, ring_from_arrays("ring", arrays, field))
    places, infinity = Values(field, arrays["places.x"], arrays["places.y"]), int(arrays["infinity"])
    finite = places.with_basis(arrays["symbols"])
    evaluation = Evaluation(G, finite, None if infinity < 0 else infinity, int(arrays["scale"]))
    information_set = arrays["information_set"]
    encoder = lagrange_from_arrays(arrays, evaluation.finite_at(information_set), G.shift)
    embedding = embedding_from_arrays(arrays, field)
    return AGCode(embedding, bool(arrays["differential"]), places, evaluation, information_set, encoder, tables)
