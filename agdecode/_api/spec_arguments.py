"""Reading the arguments of ``Code(...)`` as a spec."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
import yaml

from agdecode._algebra import Array
from agdecode._api.arrays import elements_from, is_galois
from agdecode._errors import UserError
from agdecode._limits import Limits
from agdecode._specs.brackets import restore_punctuation
from agdecode._specs.entries import PLACE_LISTS, Entry, free_nodes_per_place
from agdecode._specs.reader import Spec, read_spec

if TYPE_CHECKING:
    import galois

# The longest integer to accept. Python refuses to print one that is a few times as long.
_MOST_BITS = 2048


def spec_from_arguments(keys: Mapping[str, Any], limits: Limits) -> Spec:
    """Read the keys that are not None as a spec, and check that galois arrays among them are over its field."""
    builder = _NodeBuilder(limits)
    try:
        root = builder.node({key: value for key, value in keys.items() if value is not None}, (), ())
    except RecursionError:
        raise UserError("the arguments are nested too deeply") from None
    spec = read_spec(Entry(root, (), {}, limits, []))
    for array in builder.galois_arrays.values():
        elements_from(array, spec.definition.field)
    return spec


class _NodeBuilder:
    """Turns Python values into the YAML nodes that a file would give, and reads no iterable past the limits."""

    def __init__(self, limits: Limits) -> None:
        self.limits, self.counted, self.free = limits, 0, 0
        self.galois_arrays: dict[type, Array] = {}

    def node(self, value: Any, path: tuple[str, ...], parents: tuple[int, ...]) -> yaml.Node:
        """Convert the value under the keys ``path``, inside the lists and mappings whose ids are ``parents``."""
        self.counted, self.free = self.counted + (not self.free), max(0, self.free - 1)
        self.limits.check("nodes", self.counted, "the arguments have at least {} nodes")
        if type(value) is int and value.bit_length() <= _MOST_BITS:
            return yaml.ScalarNode("", str(value))
        name = f"`{path[-1]}`" if path else "the spec"
        if id(value) in parents:
            raise UserError(f"{name} has a {type(value).__name__} that contains itself")
        parents, value = (*parents, id(value)), self._without_galois(value)
        if isinstance(value, str | set | frozenset | bytes | bytearray | memoryview) or not isinstance(value, Iterable):
            return yaml.ScalarNode("", _scalar_text(value, name))
        self.limits.check("depth", len(parents), f"{name} is nested at least {{}} deep")
        if isinstance(value, Mapping):
            items = ((_scalar_text(key, name), item) for key, item in value.items())
            pairs = [(self.node(key, path, parents), self.node(item, (*path, key), parents)) for key, item in items]
            return yaml.MappingNode("", pairs)
        lists_places = len(parents) == len(path) + 1 and len(path) == len(PLACE_LISTS.get(path[-1].lower(), ()))
        limit, most = ("n", self.limits.n) if lists_places else ("nodes", self.limits.nodes)
        entries = list(islice(value, most + 1))
        self.limits.check(limit, len(entries), f"{name} has at least {{}} entries")
        nodes, allowance = [], free_nodes_per_place(self.limits)
        for entry in entries:
            self.free = allowance if lists_places else self.free
            nodes.append(self.node(entry, path, parents))
        return yaml.SequenceNode("", nodes)

    def _without_galois(self, value: Any) -> Any:
        """Replace a galois field, polynomial or array by plain data, and keep an array of each field to be checked."""
        if isinstance(value, type):
            field: Any = value
            if getattr(field, "irreducible_poly", None) is None:
                return value
            return {"order": field.order} | ({"modulus": int(field.irreducible_poly)} if field.degree > 1 else {})
        if hasattr(value, "nonzero_coeffs"):
            self.galois_arrays[value.field] = value.nonzero_coeffs
            return _polynomial_text(value)
        if is_galois(value):
            self.galois_arrays[type(value)] = value
        if isinstance(value, np.ndarray | np.generic):
            return np.asarray(value) if value.ndim and not np.ma.is_masked(value) else value.tolist()
        return value


def _scalar_text(value: object, name: str) -> str:
    """Return a value as a spec would write it. An object of another library, such as SymPy, counts as it prints."""
    if isinstance(value, str):
        return restore_punctuation(str.replace(value, "\xa0", " "))
    if isinstance(value, int) and value.bit_length() > _MOST_BITS:
        raise UserError(f"{name} has an integer of {value.bit_length():,} bits, which is too large")
    if isinstance(value, set | frozenset):
        raise UserError(f"{name} has a set, which has no order; use a list")
    if isinstance(value, bytes | bytearray | memoryview) or str(value).startswith("<"):
        raise UserError(f"{name} has a value of type {type(value).__name__}; use integers, strings, lists and mappings")
    return str(value)


def _polynomial_text(polynomial: galois.Poly) -> str:
    """Write a galois polynomial in powers of a. Its own text has integers, which an equation would read mod p."""
    terms = []
    for degree, coefficient in zip(polynomial.nonzero_degrees.tolist(), polynomial.nonzero_coeffs, strict=True):
        digits = enumerate(coefficient.vector().tolist()[::-1])
        terms += [f"{digit}*a^{power}*x^{degree}" for power, digit in digits if digit]
    return " + ".join(terms) or "0"
