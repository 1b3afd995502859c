"""Hashes of the mathematics that something stored depends on. Comments, spelling and the order of keys change none."""

import hashlib
import json
from typing import Any

from agdecode._algebra import Bivariate, Exponents, Multivariate
from agdecode._codes.definition import Definition
from agdecode._curves.naming import PlaceName
from agdecode._curves.tower import Tower
from agdecode._specs.reader import Spec


def curve_key(equation: Bivariate | Tower) -> str:
    return key_of({"format": 2, **_curve(equation)})


def code_key(definition: Definition) -> str:
    return key_of({"format": 2, **_code(definition)})


def spec_key(spec: Spec) -> str:
    """Hash a spec. The key names cache files of format 1 and is in every saved simulation, so it must never change."""
    return key_of({"format": 1, **_code(spec.definition), "goal": spec.goal})


def key_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]


def _curve(equation: Bivariate | Tower) -> dict[str, Any]:
    if isinstance(equation, Tower):
        curve: object = {"tower": [[_terms(step.polynomial), _terms(step.denominator)] for step in equation.steps]}
    else:
        curve = _terms(equation.sparse)
    return {"field": [equation.field.p, equation.field.modulus], "curve": curve}


def _code(definition: Definition) -> dict[str, Any]:
    """Return a definition's data to hash. Newer fields count only where used, so that other codes keep their keys."""
    later = {
        "variables": definition.equation.variables,
        "message_last": definition.message_last,
        "subfield": definition.subfield and definition.subfield.modulus,
        "undefined": definition.undefined and _terms(definition.undefined.sparse),
    }
    return _curve(definition.equation) | {
        "D": definition.D if isinstance(definition.D, str) else list(map(_place, definition.D)),
        "G": sorted(json.dumps([_place(name), multiplicity]) for name, multiplicity in definition.G),
        "differential": definition.differential,
        "multipliers": definition.multipliers,
        **{name: value for name, value in later.items() if value},
    }


def _terms(polynomial: Multivariate) -> list[tuple[Exponents, int]]:
    return sorted(polynomial.terms.items())


def _place(name: PlaceName) -> list[Any]:
    return [name.point, [_terms(zero) for zero in name.zeros], name.branch, *map(_terms, name.pole or ())]
