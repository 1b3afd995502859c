"""BCH codes, as the words over GF(r) of a cyclic or shortened Reed–Solomon code.

With the designed distance d, a codeword vanishes at the d − 1 roots g^b, …, g^(b+d−2). A polynomial over GF(r) that
vanishes at β also does at its conjugates β^r, β^(r²), …. So the codewords are the multiples of the polynomial that has
all those conjugates as its roots, and k is n less their number.
"""

from __future__ import annotations

from dataclasses import replace

from agdecode._algebra.field import Field
from agdecode._algebra.field_construction import least_primitive_element
from agdecode._codes.reed_solomon import Cyclic
from agdecode._errors import UserError


def bch_supercode(field: Field, alphabet: Field, convention: Cyclic, k: int | None, d: int | None) -> Cyclic:
    """Return the Reed–Solomon code that holds a BCH code. Given k alone, take the largest designed distance."""
    n, by_distance = convention.n, _dimensions(field, alphabet, convention, k, d)
    distance = _distance(by_distance, k, d)
    if distance is not None:
        return replace(convention, k=n + 1 - distance)

    if d is None:
        found = f"no BCH code over {alphabet} has n = {n} and k = {k}"
        nearest = [size for size in by_distance.values() if size > (k or 0)][-1:]
        nearest += [size for size in by_distance.values() if size < (k or 0)][:1]
        cure = f"the nearest has k = {' or '.join(map(str, nearest))}"
    elif d in by_distance:
        found = f"the BCH code over {alphabet} with n = {n} and the designed distance {d} has k = {by_distance[d]}"
        cure = f"leave out k = {k}, or the distance"
    else:
        found = f"the BCH code over {alphabet} with n = {n} and the designed distance {d} has k = 0"
        cure = f"the largest designed distance is {len(by_distance)}"
    hint = _cyclic_hint(field, alphabet, convention, k, d)
    raise UserError(f"with the generator {convention.generator}, {found}; {cure}{hint}")


def _distance(by_distance: dict[int, int], k: int | None, d: int | None) -> int | None:
    fitting = [distance for distance, size in by_distance.items() if k in (None, size) and d in (None, distance)]
    return max(fitting, default=None)


def _dimensions(field: Field, alphabet: Field, convention: Cyclic, k: int | None, d: int | None) -> dict[int, int]:
    """Map each designed distance from 1 on to its k, while that is positive and has not passed the k or d wanted."""
    kernels, size, conjugates = field.kernels, convention.n, set()
    root = kernels.pow(convention.generator, convention.first_root % (field.order - 1))
    by_distance: dict[int, int] = {}
    while size > 0:
        by_distance[len(by_distance) + 1] = size
        if len(by_distance) == d or (d is None and size < (k or 0)):
            break
        conjugate = root
        while conjugate not in conjugates:
            conjugates.add(conjugate)
            conjugate = kernels.pow(conjugate, alphabet.order)
        root, size = kernels.mul(root, convention.generator), convention.n - len(conjugates)
    return by_distance


def _cyclic_hint(field: Field, alphabet: Field, convention: Cyclic, k: int | None, d: int | None) -> str:
    """Return a hint at a generator of the order n, if the field has one and the given one makes a shortened code."""
    n, (exponent, rest) = convention.n, divmod(field.order - 1, convention.n)
    if rest or field.kernels.pow(convention.generator, n) == 1:
        return ""
    generator = field.kernels.pow(least_primitive_element(field), exponent)
    exists = _distance(_dimensions(field, alphabet, replace(convention, generator=generator), k, d), k, d) is not None
    verdict = "" if exists else ", though no such code is cyclic either"
    return f". That code is shortened; {cyclic_generator(field, n)}{verdict}"


def cyclic_generator(field: Field, n: int) -> str:
    """Return a hint that names an element of the order n, which must divide q − 1."""
    primitive, exponent = least_primitive_element(field), (field.order - 1) // n
    name = f", which is {field.name}^{exponent}" if primitive == field.a else ""
    return f"the cyclic one of length {n} has `generator: {field.kernels.pow(primitive, exponent)}`{name}"
