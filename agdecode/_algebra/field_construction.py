"""Constructing a finite field from its order, and perhaps a modulus."""

import importlib.util
import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from itertools import count
from math import isqrt
from pathlib import Path

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.factoring import factor
from agdecode._algebra.field import Field
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._errors import UserError

EXTENSION_LIMIT = 2**32
PRIME_LIMIT = 2**64


def prime_field(order: int) -> Field:
    """Return the prime field of GF(order), if that field exists and is supported."""
    limits = "every prime power below 2^32 and every prime below 2^64 is supported"
    if order >= PRIME_LIMIT:
        raise UserError(f"the field's order has {order.bit_length()} bits; {limits}")
    primes = _prime_factors(order)
    if len(primes) != 1:
        raise UserError(f"there is no field of order {order}, which is not a power of a prime")
    (p,) = primes
    if order != p and order >= EXTENSION_LIMIT:
        raise UserError(f"the field of order {order} is too large; {limits}")
    return Field(p, (-_least_primitive_root(p) % p, 1))


def finite_field(order: int, modulus: Sequence[int] | None = None) -> Field:
    """Construct GF(order). The modulus, lowest coefficient first, defaults to the Conway polynomial."""
    base = prime_field(order)
    p = base.p
    degree = next(m for m in count(1) if p**m == order)
    if modulus is None:
        return base if degree == 1 else Field(p, conway_polynomial(p, degree))
    polynomial = PolyMatrix.polynomial(base, modulus)
    if polynomial.degree != degree:
        raise UserError(f"GF({order}) needs a modulus of degree {degree}, but this one has degree {polynomial.degree}")
    divisor = factor(polynomial)[0][0]
    if divisor.degree < degree:
        raise UserError(
            f"the modulus is reducible over GF({p}): it has the factor {Bivariate.in_x(divisor)}; "
            "leave it out to use the Conway polynomial"
        )
    return Field(p, tuple(divisor.as_list()))


def conway_polynomial(p: int, degree: int) -> tuple[int, ...]:
    """Return the Conway polynomial, lowest coefficient first, from the table that galois ships."""
    # Importing galois takes a second, so its table is read in place for as long as it stays there.
    package = importlib.util.find_spec("galois")
    table = Path((package and package.origin) or "").absolute().parent / "_databases" / "conway_polys.db"
    query = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic = ? AND degree = ?"
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"{table.as_uri()}?mode=ro", uri=True)) as database:
        for degrees, coefficients in database.execute(query, (p, degree)):
            terms = dict(zip(map(int, degrees.split(",")), map(int, coefficients.split(",")), strict=True))
            return tuple(terms.get(i, 0) for i in range(degree + 1))
    import galois

    return tuple(int(c) for c in galois.conway_poly(p, degree).coeffs[::-1])


def least_primitive_element(field: Field) -> int:
    cofactors = [(field.order - 1) // r for r in _prime_factors(field.order - 1)]
    # In an extension, no element of the prime field is primitive.
    start = field.p if field.degree > 1 else 1
    return next(g for g in count(start) if all(field.kernels.pow(g, cofactor) != 1 for cofactor in cofactors))


def _least_primitive_root(p: int) -> int:
    cofactors = [(p - 1) // r for r in _prime_factors(p - 1)]
    return next(g for g in count(1) if all(pow(g, cofactor, p) != 1 for cofactor in cofactors))


def _prime_factors(n: int) -> list[int]:
    if n < 2:
        return []
    # Trial division this far is quicker than importing FLINT.
    if n < 2**32:
        least = next((d for d in range(2, isqrt(n) + 1) if n % d == 0), n)
        return sorted({least, *_prime_factors(n // least)})
    import flint

    return [int(prime) for prime, _ in flint.fmpz(n).factor()]
