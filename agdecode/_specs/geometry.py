"""Reading the spec's keys `D` and `G`, which with the curve define a code."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Literal

from agdecode._algebra.field import Field
from agdecode._codes.definition import Definition
from agdecode._curves.naming import PlaceName
from agdecode._expressions.equations import parse_integer
from agdecode._specs.brackets import inside_round_brackets, split_outside_brackets
from agdecode._specs.curves import WrittenCurve, read_curve
from agdecode._specs.entries import Entry
from agdecode._specs.nodes import free_nodes_per_place
from agdecode._specs.places import INFINITY, KINDS, LABEL, read_place
from agdecode._specs.ranges import is_range, read_with_ranges
from agdecode._text import excerpt

_D_FORMS = "affine, all, a list or sum of places, or on the line a range such as 0..9"
_G_FORMS = (
    "an integer m, for m times the place at infinity, a sum such as 18*inf - (0, 0), or a list of {place, multiplicity}"
)
# Magma prints this word before a sum.
_DIVISOR = re.compile(r"^divisor\s+", re.IGNORECASE)
_TERM = re.compile(r"(?:([0-9]{1,100})\s*[*·×⋅]?\s*)?(.*)", re.DOTALL)


def read_geometry(keys: Mapping[str, Entry], field: Field) -> Definition:
    """Read the curve, D and G as an evaluation code without multipliers."""
    curve = read_curve(keys, field)
    D, G = _read_D(keys["D"], curve), _read_G(keys["G"], curve)
    return Definition(curve.equation, D, G, False, None, undefined=curve.undefined)


def _read_D(entry: Entry, curve: WrittenCurve) -> Literal["affine", "all"] | tuple[PlaceName, ...]:
    place = partial(read_place, curve=curve)
    if curve.is_line and (entry.is_list or is_range(entry)):
        return tuple(read_with_ranges(entry, curve.scope.field, _D_FORMS, place, lambda x: PlaceName((x, 0, 1))))
    if entry.is_list:
        return tuple(map(place, entry.items(_D_FORMS)))
    text = entry.text(_D_FORMS).lower()
    if text in ("affine", "all"):
        return "affine" if text == "affine" else "all"
    if "(" not in text:
        raise entry.mismatch(_D_FORMS)
    terms = list(_sum(entry, curve, _D_FORMS))
    if any(multiplicity != 1 for _, multiplicity in terms):
        raise entry.mismatch("a sum of places that each have the multiplicity 1")
    return tuple(name for name, _ in terms)


def _read_G(entry: Entry, curve: WrittenCurve) -> tuple[tuple[PlaceName, int], ...]:
    if entry.is_mapping and any(key.value in KINDS for key, _ in entry.node.value):
        return ((read_place(entry, curve), 1),)
    if entry.is_list or entry.is_mapping:
        items = entry.items(_G_FORMS) if entry.is_list else [entry]
        terms = [item.fields(["place", "multiplicity"]) for item in items]
        return tuple((read_place(term["place"], curve), term["multiplicity"].integer()) for term in terms)
    multiplicity = parse_integer(entry.text(_G_FORMS))
    if multiplicity is None:
        return tuple(_sum(entry, curve, _G_FORMS))
    return ((PlaceName(), multiplicity),) if multiplicity else ()


def _sum(entry: Entry, curve: WrittenCurve, wanted: str) -> Iterator[tuple[PlaceName, int]]:
    """Parse sum := ["+" | "-"] term {("+" | "-") term}, where term := [digits ["*"]] place."""
    text = _DIVISOR.sub("", entry.text(wanted)).removesuffix(";").replace("−", "-").replace("–", "-")
    size, is_D, limits = sum(map(text.count, "+-,:")), entry.path == ("D",), entry.limits
    if size > is_D * free_nodes_per_place(limits) * text.count("+"):
        limits.check("nodes", size, f"{entry.name} has about {{}} terms and coordinates", *entry.path)
    # A negative term may be printed as + -2*P.
    text = re.sub(r"\+\s*-", "-", text)
    parts = split_outside_brackets(text if text.startswith(("+", "-")) else f"+{text}", "+-")
    if is_D:
        limits.check("n", len(parts) // 2, "D has {} places", "D")
    for sign, term in zip(parts[1::2], map(str.strip, parts[2::2]), strict=True):
        digits, written = _TERM.findall(term)[0]
        if written.startswith(("[", "{")):
            place = entry.with_yaml(written)
        elif written.lower() in INFINITY or inside_round_brackets(LABEL.sub("", written)) is not None:
            place = entry.with_text(written)
        elif curve.is_line and term == digits != "":
            raise entry.error(f"the term {term} is ambiguous: it could be {term}*inf or the place ({term})")
        elif term and len(parts) > 3:
            raise entry.error(f"the term {excerpt(term)} of {entry.name} must be like 3*inf or 2*(0, 1)")
        else:
            raise entry.mismatch(wanted)
        yield read_place(place, curve), int(sign + (digits or "1"))
