"""Reading the spec's keys `reed-solomon` and `bch`."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from agdecode._algebra.field import Field
from agdecode._algebra.field_construction import least_primitive_element
from agdecode._codes.reed_solomon import Cyclic, bch_supercode, cyclic_generator, require_order
from agdecode._codes.subcode import require_room
from agdecode._errors import UserError, blame
from agdecode._specs.entries import Entry

_OPTIONAL = ("first_root", "generator", "order")
_ALIASES = {"first-root": "first_root"}
_DISTANCE_ALIASES = {"designed-distance": "designed_distance", "d": "designed_distance"}


def read_reed_solomon(entry: Entry, field: Field, differential: bool, multipliers: tuple[int, ...] | None) -> Cyclic:
    keys = entry.fields(["n", "k"], _OPTIONAL, _ALIASES)
    n, k = _length(keys["n"], field), keys["k"].integer(1)
    if k > n - differential:
        raise keys["k"].error(f"k = {k} must be {'below' if differential else 'at most'} n = {n}")
    if multipliers and len(multipliers) != n:
        raise UserError(f"there are {len(multipliers)} multipliers, but n is {n}", "multipliers")
    return replace(_convention(entry, keys, field, n), k=k, multipliers=multipliers)


def read_bch(entry: Entry, field: Field, alphabet: Field) -> Cyclic:
    """Read `bch` as the Reed–Solomon code whose words over the alphabet are the BCH code."""
    keys = entry.fields(["n"], ["k", "designed_distance", *_OPTIONAL], _ALIASES | _DISTANCE_ALIASES)
    if "k" not in keys and "designed_distance" not in keys:
        raise entry.error("`bch` needs `k` or `designed_distance`")
    n = _length(keys["n"], field, alphabet)
    cyclic = _convention(entry, keys, field, n)
    k, d = (keys[key].integer(1) if key in keys else None for key in ("k", "designed_distance"))
    with blame(*keys["k" if "k" in keys else "designed_distance"].path):
        # A check of the whole code gives at most one over the alphabet for each of its coordinates.
        least = max(min(n, d or 1) - 1, (n - (k or n)) * alphabet.degree // field.degree)
        require_room(n, least, field, alphabet, entry.limits)
        supercode = bch_supercode(field, alphabet, cyclic, k, d)
        require_room(n, n - supercode.k, field, alphabet, entry.limits)
    if "generator" not in keys and 1 < n < field.order - 1 and (field.order - 1) % n == 0:
        entry.warn(f"this BCH code is shortened; {cyclic_generator(field, n)}. Name a generator to say which you mean")
    return supercode


def _length(entry: Entry, field: Field, alphabet: Field | None = None) -> int:
    n = entry.integer(1)
    if n >= field.order:
        cure = ""
        if alphabet and n < 2**31:
            degree = next(m for m in count(1) if alphabet.order**m > n)
            cure = f"; `field` is that of the roots and not of the symbols, so write field: {alphabet.order**degree}"
        raise entry.error(f"n = {n} is too long: over {field}, n is at most {field.order - 1}{cure}")
    entry.limits.check("n", n, "n is {}", *entry.path)
    return n


def _convention(entry: Entry, keys: dict[str, Entry], field: Field, n: int) -> Cyclic:
    """Read the generator, the first root and the order of symbols, as a code with k = n."""
    generator = keys["generator"].element(field) if "generator" in keys else least_primitive_element(field)
    if not generator:
        raise keys["generator"].mismatch("nonzero")
    with blame(*keys.get("generator", entry).path):
        require_order(field, generator, n)
    first_root = keys["first_root"].integer() if "first_root" in keys else 1
    lowest_first = "order" in keys and keys["order"].choice("highest-first", "lowest-first") == "lowest-first"
    return Cyclic(n, n, first_root, generator, lowest_first)
