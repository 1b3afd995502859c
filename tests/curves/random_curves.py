"""Seeded random plane curves, most of them singular."""

import numpy as np
from hypothesis import assume, strategies

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.fractions import Fractions
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift, weak_popov
from agdecode._curves.general import GeneralCurve
from agdecode._errors import UserError
from agdecode._rings.ideals import Ideal
from agdecode._tables import Tables
from tests.support import GF

fields = strategies.sampled_from([2, 3, 4, 5, 7, 8, 9, 11]).map(GF)


def random_equation(field, generator):
    """Sparse and not monic, often with a multiple point at the origin, and sometimes inseparable in y."""
    rows, columns = generator.integers(2, 6, 2)
    coefficients = field.random(generator, rows, columns) * (generator.random((rows, columns)) < 0.7)
    coefficients[np.add.outer(np.arange(rows), np.arange(columns)) < generator.integers(4)] = 0
    if generator.random() < 0.3:
        coefficients[np.arange(rows) % field.p != 0] = 0
    equation = Bivariate.from_array(field, coefficients)
    assume(equation.total_degree >= 1)
    return equation.monic()


def random_curve(field, generator):
    try:
        return GeneralCurve(random_equation(field, generator), Tables())
    except UserError:
        return assume(False)


def some_places(curve, generator):
    """Places of several degrees: those at infinity, over the origin, and on a random conic."""
    field = curve.equation.field
    conic = Bivariate.from_array(field, field.random(generator, 2, 2, nonzero=True)).sparse
    assume(curve.orders.function(conic))
    places = list(dict.fromkeys(curve.places_at_infinity() + curve.branches((0, 0, 1)) + curve.common_zeros([conic])))
    return [places[i] for i in generator.permutation(len(places))]


def riemann_roch_space(curve, divisor):
    """By Hess's method on an ideal of each maximal order, without Я."""
    finite, infinite = curve.orders.finite, curve.orders.infinite
    ideals = {patch: Ideal.unit(patch.ring) for patch in (finite, infinite)}
    for place, multiplicity in divisor.items():
        ideals[curve.site(place).patch] *= curve.site(place).prime ** -multiplicity
    inner, outer = (patch.coordinates(Fractions(ideal.basis, ideal.denominator)) for patch, ideal in ideals.items())
    matrix = inner @ outer.inverse()
    basis, _, degrees, _ = weak_popov(matrix.numerator, Shift.uniform(finite.ring.mu))
    rows = [basis[i].shifted(j) for i, d in enumerate(degrees) for j in range(matrix.denominator.degree + 1 - d)]
    return Fractions(PolyMatrix.stack([basis[:0], *rows]), matrix.denominator) @ outer
