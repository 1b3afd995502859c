"""Reading the spec's keys `subfield` and `goppa`."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from agdecode._algebra.field import Array, Field
from agdecode._algebra.field_construction import prime_field
from agdecode._algebra.kronecker import in_the_plane
from agdecode._algebra.multipoint import Points
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._codes.definition import Definition
from agdecode._codes.goppa import goppa_supercode
from agdecode._codes.subcode import require_room
from agdecode._errors import blame
from agdecode._expressions.equations import Parser
from agdecode._expressions.tokens import Scope
from agdecode._specs.entries import Entry
from agdecode._specs.fields import read_field
from agdecode._specs.ranges import read_elements

_LONE_Z = re.compile(r"z(?![\w(])")
_COEFFICIENT = re.compile(r"(?<![\w.])[0-9]{1,100}")
# Matches the integers that are no coefficients: exponents, and the order in GAP's Z(16).
_NO_COEFFICIENT = re.compile(r"(?:\^|\*\*)[\s-]*+(?:[0-9]++|[({][^(){}]*+[)}])|z\([^()]*+\)")


def read_alphabet(keys: Mapping[str, Entry], field: Field) -> Field:
    """Read the field of the symbols. A subfield of the field's own order is the field, with its modulus."""
    if "subfield" not in keys:
        return prime_field(field.p) if field.degree > 1 and ("bch" in keys or "goppa" in keys) else field
    subfield = read_field(keys["subfield"])
    if subfield.p != field.p or field.degree % subfield.degree:
        orders = ", ".join(str(field.p**degree) for degree in range(1, field.degree + 1) if field.degree % degree == 0)
        raise keys["subfield"].error(f"{subfield} is no subfield of {field}; those have the orders {orders}")
    if subfield.order == field.order and keys["subfield"].is_mapping and subfield.modulus != field.modulus:
        raise keys["subfield"].error(f"this subfield is all of {field}, and cannot have another modulus; leave it out")
    return subfield if subfield.order < field.order else field


def read_goppa(entry: Entry, field: Field, alphabet: Field) -> Definition:
    keys = entry.fields(["polynomial"], ["support"])
    g = _polynomial(keys["polynomial"], field)
    if "support" in keys:
        support = _support(keys["support"], field)
    else:
        finding = f"without a `support`, n is about the {{}} elements of {field}"
        entry.limits.check("n", field.order, finding, *entry.path)
        support = field.array(np.arange(field.order))
    with blame(*entry.path):
        require_room(len(support) - g.degree, g.degree, field, alphabet, entry.limits)
    values = Points(field, support).evaluate(g).ravel()
    if "support" in keys and not values.all():
        raise keys["support"].error(f"the element {support[values.argmin()]} is a root of the polynomial; leave it out")
    support, values = support[values != 0], values[values != 0]
    with blame(*keys["polynomial"].path):
        return goppa_supercode(g, support, values, alphabet)


def _polynomial(entry: Entry, field: Field) -> PolyMatrix:
    """Read the Goppa polynomial, whose variable is x, or else z, as most books have it."""
    wanted = "a polynomial in x of degree at least 1"
    text = entry.text(wanted).lower()
    variable = "z" if _LONE_Z.search(text) and "x" not in text and field.name != "z" else "x"
    with blame(*entry.path):
        g = in_the_plane(Parser(entry.text(wanted), Scope(field, (variable,)), entry.limits).polynomial()).row
    if g.degree < 1:
        raise entry.mismatch(wanted)
    large = [digits for digits in _COEFFICIENT.findall(_NO_COEFFICIENT.sub(" ", text)) if int(digits) >= field.p]
    if large and field.degree > 1:
        entry.warn(
            f"the {large[0]} in the Goppa polynomial is read mod {field.p}; write other elements in {field.name}"
        )
    return g


def _support(entry: Entry, field: Field) -> Array:
    support = field.array(read_elements(entry, field))
    entry.limits.check("n", len(support), "the support has {} elements", *entry.path)
    distinct, counts = np.unique(support, return_counts=True)
    if len(distinct) < len(support):
        raise entry.error(f"the support has the element {distinct[counts.argmax()]} more than once")
    return support
