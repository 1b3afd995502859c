"""The arithmetic of expressions. Each product and power is measured against the limits before it is computed."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from agdecode._algebra import Exponents, Multivariate
from agdecode._algebra.kronecker import common_factor, dense_power, dense_product, exact_quotient
from agdecode._limits import Limits

# Multiplying a pair of terms in Python takes about as long as this many coefficients of a dense product, and setting
# up such a product as long as this many pairs.
_COEFFICIENTS_PER_PAIR = 16
_FEW_PAIRS = 32


class Fraction(NamedTuple):
    """The numerator over the product of the divisors to their exponents.

    The divisors are all that was divided by, each monic, and either a variable or a multiple of none. One that has
    moved up again, as z does in x/(y/z), stays with the exponent 0: the expression still has no value where it is zero.
    """

    numerator: Multivariate
    divisors: Mapping[Multivariate, int]


class Arithmetic(NamedTuple):
    one: Multivariate
    limits: Limits

    def check_degrees(self, degrees: Sequence[int]) -> None:
        """Refuse too large degrees. Only the two largest count, so a form has the size of its affine part."""
        size = prod(degree + 1 for degree in sorted(degrees)[-2:])
        self.limits.check("equation", size, "the polynomial is too large: (degree in x + 1)·(degree in y + 1) is {}")

    def check_terms(self, count: int) -> None:
        self.limits.check("equation", count, "the polynomial is too large: it has up to {} terms")

    def gather(self, terms: dict[Exponents, int], polynomial: Multivariate) -> None:
        """Add a polynomial to ``terms`` in place, with work in Python only for the terms that both have."""
        add = polynomial.field.kernels.add
        common = {e: add(terms[e], polynomial.terms[e]) for e in terms.keys() & polynomial.terms}
        terms.update(polynomial.terms)
        for exponents, c in common.items():
            terms[exponents] = c
            if not c:
                del terms[exponents]
        self.check_terms(len(terms))

    def times(self, left: Multivariate, right: Multivariate) -> Multivariate:
        if not left or not right:
            return right if left else left
        if right is self.one:
            return left
        degrees = [ours + theirs for ours, theirs in zip(left.degrees, right.degrees, strict=True)]
        pairs, box = len(left.terms) * len(right.terms), _box(degrees)
        self.check_degrees(degrees)
        self.check_terms(min(pairs, box))
        if pairs <= _FEW_PAIRS + box // _COEFFICIENTS_PER_PAIR or box > self.limits.equation:
            return left * right
        return dense_product(left, right)

    def to_the(self, base: Multivariate, exponent: int) -> Multivariate:
        if not base or exponent < 2:
            return base if exponent else self.one
        degrees, field = [degree * exponent for degree in base.degrees], base.field
        self.check_degrees(degrees)
        if len(base.terms) == 1:
            (c,) = base.terms.values()
            return Multivariate(field, base.count, {tuple(degrees): field.kernels.pow(c, exponent % (field.order - 1))})
        if _box(degrees) <= self.limits.equation:
            return dense_power(base, exponent)
        root = self.to_the(base, exponent // 2)
        return self.times(self.times(root, root), self.to_the(base, exponent % 2))

    def expanded(self, powers: Iterable[tuple[Multivariate, int]]) -> Multivariate:
        return reduce(self.times, (self.to_the(base, exponent) for base, exponent in powers), self.one)

    def add(self, left: Fraction, right: Fraction) -> Fraction:
        """Add two fractions. A divisor that both have is not taken twice."""
        divisors = {**left.divisors, **{d: max(e, left.divisors.get(d, 0)) for d, e in right.divisors.items()}}
        ours, theirs = (
            self.times(numerator, self.expanded((d, e - own.get(d, 0)) for d, e in divisors.items()))
            for numerator, own in (left, right)
        )
        terms = dict(ours.terms)
        self.gather(terms, theirs)
        total = Multivariate(ours.field, ours.count, terms)
        self.check_degrees(total.degrees)
        return self._fraction(total, divisors)

    def multiply(self, left: Fraction, right: Fraction) -> Fraction:
        divisors = {**left.divisors, **{d: e + left.divisors.get(d, 0) for d, e in right.divisors.items()}}
        return self._fraction(self.times(left.numerator, right.numerator), divisors)

    def power(self, base: Fraction, exponent: int) -> Fraction:
        numerator, divisors = self.inverse(base) if exponent < 0 else base
        exponent = abs(exponent)
        return self._fraction(self.to_the(numerator, exponent), {d: e * exponent for d, e in divisors.items()})

    def inverse(self, value: Fraction) -> Fraction:
        """Return the reciprocal of a nonzero fraction."""
        field, count = self.one.field, self.one.count
        lowest = value.numerator.lowest_exponents
        rest = value.numerator.lowered(lowest)
        scale = field.kernels.inv(rest.leading_coefficient)
        divisors = dict.fromkeys(value.divisors, 0)
        divisors |= {Multivariate.variable(field, count, index): e for index, e in enumerate(lowest) if e}
        if rest.total_degree > 0:
            divisors[rest.scaled(scale)] = 1
        return self._fraction(self.expanded(value.divisors.items()).scaled(scale), divisors)

    def cleared(self, value: Fraction) -> Multivariate:
        """Return the numerator without the factors that only clearing the denominator has brought in.

        Those are looked for in the divisors: any factor of one in a single variable, and any other as a whole.
        """
        numerator = value.numerator
        for divisor, exponent in value.divisors.items():
            if not numerator:
                break
            used = [index for index, degree in enumerate(divisor.degrees) if degree]
            if len(divisor.terms) == 1:
                numerator = numerator.lowered([e * (i in used) for i, e in enumerate(numerator.lowest_exponents)])
            elif _box(numerator.degrees) <= self.limits.equation:
                numerator = self._without(numerator, divisor, used, max(1, exponent))
        return numerator

    def _without(self, numerator: Multivariate, divisor: Multivariate, used: list[int], exponent: int) -> Multivariate:
        if len(used) == 1:
            factors = [common_factor(numerator, self.to_the(divisor, exponent), used[0])]
        else:
            # The multiplicity is found bit by bit, from the highest.
            factors = [self.to_the(divisor, 1 << bit) for bit in reversed(range(exponent.bit_length()))]
        for factor in factors:
            numerator = exact_quotient(numerator, factor) or numerator
        return numerator

    def _fraction(self, numerator: Multivariate, divisors: Mapping[Multivariate, int]) -> Fraction:
        if divisors:
            count = numerator.count
            self.check_degrees([sum(d.degrees[i] * max(1, e) for d, e in divisors.items()) for i in range(count)])
            self.limits.check("divisors", len(divisors), "the expression divides by at least {} different polynomials")
        return Fraction(numerator, divisors)


def _box(degrees: Iterable[int]) -> int:
    return prod(degree + 1 for degree in degrees)
