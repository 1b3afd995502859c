"""Codes on any curve: duality, independence of the model, and the functions behind codewords."""

from math import comb

import numpy as np
import pytest
from hypothesis import assume, given, settings

from agdecode._algebra.fractions import Fractions
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._curves import construction
from agdecode._curves.general import GeneralCurve
from agdecode._curves.listing import rational_places
from agdecode._curves.naming import find_places, place_text
from agdecode._errors import UserError
from agdecode._tables import Tables
from tests import reference
from tests.cases import CAB, GENERAL, spec
from tests.curves.random_curves import fields, random_curve, riemann_roch_space, some_places
from tests.support import (
    code_of,
    decode,
    galois_field,
    generator_matrix,
    generators,
    hard_words,
    parse_polynomial,
    setup_of,
    spec_of,
)

PRECISION = 400


def random_code(curve, generator, degrees):
    """D, G, and a function from (s, l) to the spec. D is often every rational place outside G."""
    rational = list(rational_places(curve))
    assume(len(rational) >= 4)
    G = {place: int(generator.choice([-1, 1, 2])) for place in some_places(curve, generator)[: generator.integers(3)]}
    free = [rational[i] for i in generator.permutation(len(rational)) if rational[i] not in G]
    assume(len(free) >= 3)
    spare, *D = free
    missing = degrees(len(D)) - sum(place.degree * m for place, m in G.items())
    if missing:
        G[spare] = missing
    else:
        D.append(spare)
    names = f"[{', '.join(place_text(curve, place) for place in D)}]"
    terms = [(place_text(curve, place), m) for place, m in G.items()] or 0
    return D, G, lambda *rest: spec(curve.equation.field.order, curve.equation, names, terms, *rest)


def plain_generator_matrix(curve, D, G):
    """Straight from the Riemann–Roch space in the plane, without Я."""
    space = riemann_roch_space(curve, G)
    assume(space.numerator.rows)
    return np.hstack([curve.site(place).values(space) for place in D])


@settings(max_examples=40)
@given(fields, generators)
def test_lists_on_random_singular_curves_are_those_of_all_codewords(field, generator):
    curve = random_curve(field, generator)
    # A smooth plane curve has the largest genus for its degree.
    assume(curve.orders.genus < comb(curve.equation.total_degree - 1, 2))
    D, G, text = random_code(curve, generator, lambda n: int(generator.integers(min(n - 1, curve.orders.genus + 3))))
    codewords = reference.all_codewords(galois_field(field)(plain_generator_matrix(curve, D, G)))
    assume(len(codewords) < 3000)
    try:
        setup = setup_of(text(3, 5))
    except UserError as error:
        assume("guarantee no radius" not in str(error))
        raise
    for word in hard_words(setup.code, setup.parameters.radius, generator):
        decoding = decode(setup, word, "max")
        assert decoding.radius >= setup.parameters.radius
        found = [(candidate.distance, candidate.codeword) for candidate in decoding.candidates]
        assert found == reference.nearby(codewords, word, decoding.radius)


@settings(max_examples=30)
@given(fields, generators)
def test_the_differential_code_is_the_dual(field, generator):
    curve = random_curve(field, generator)
    genus = curve.orders.genus
    D, G, text = random_code(curve, generator, lambda n: max(0, 2 * genus - 1) + int(generator.integers(3)))
    primal = plain_generator_matrix(curve, D, G)
    rank = len(field.kernels.echelon(primal)[1])
    assume(rank < len(D))
    dual = code_of(text(1, 1, "type: differential"))
    assert dual.k == len(D) - rank
    assert dual.designed_distance == sum(place.degree * m for place, m in G.items()) - 2 * genus + 2
    assert not field.matmul(primal, generator_matrix(dual).T).any()


@pytest.mark.parametrize(
    ("order", "curve", "D", "G"),
    [
        (16, "hermitian", "affine", 30),
        (9, "hermitian", "all", [([0, 0], 12)]),
        (8, "y^2 + x*y = x^3 + a", "affine", 3),
        (7, "y^2 = x^7 - x", "all", [([0, 0], 5)]),
        (7, "line", "all", [("{zeros: [x^2 + 1]}", 2)]),
    ],
)
def test_duality_on_cab_curves_with_multipliers_applied_last(order, curve, D, G):
    primal = code_of(spec(order, curve, D, G, 1, 1))
    field = primal.field
    multipliers = field.random(np.random.default_rng(0), primal.n, nonzero=True)
    dual = code_of(spec(order, curve, D, G, 1, 1, f"type: differential\nmultipliers: {multipliers.tolist()}"))
    assert primal.k + dual.k == primal.n
    assert not field.matmul(generator_matrix(primal), field.divide(generator_matrix(dual), multipliers).T).any()


@pytest.mark.parametrize("name", CAB)
def test_the_general_construction_gives_the_same_code_on_a_cab_curve(monkeypatch, name):
    expected = generator_matrix(code_of(CAB[name]))
    monkeypatch.setattr(construction, "curve_of", GeneralCurve)
    assert np.array_equal(generator_matrix(code_of(CAB[name])), expected)


@pytest.mark.parametrize("kind", ["evaluation", "differential"])
def test_two_plane_models_give_the_same_code(kind):
    # (x, y) ↦ (1/x, y/x³ + 1) takes y² = x⁵ + 3x + 1 to a model that is singular at infinity.
    points = [(x, y) for x in range(1, 31) for y in range(31) if (y * y - x**5 - 3 * x - 1) % 31 == 0]
    images = [[pow(x, -1, 31), (y * pow(x, -3, 31) + 1) % 31] for x, y in points]
    first = spec(31, "y^2 = x^5 + 3*x + 1", list(map(list, points)), 9, 1, 1, f"type: {kind}")
    second = spec(31, "(y - 1)^2 = x + 3*x^5 + x^6", images, [([0, 1], 9)], 1, 1, f"type: {kind}")
    assert np.array_equal(generator_matrix(code_of(first)), generator_matrix(code_of(second)))


def homogeneous(polynomial, X, Y, Z):
    """Z^degree·polynomial(X/Z, Y/Z), on series."""
    powers = [[PolyMatrix.identity(X.field, 1)] for _ in range(3)]
    for table, series in zip(powers, (X, Y, Z), strict=True):
        for _ in range(polynomial.total_degree):
            table.append(table[-1].matmul(series, PRECISION))
    total = PolyMatrix.zero(X.field, 1, 1)
    for (i, j), c in polynomial.terms.items():
        term = (
            powers[0][i].matmul(powers[1][j], PRECISION).matmul(powers[2][polynomial.total_degree - i - j], PRECISION)
        )
        total += term.scaled(c)
    return total


def symbol(text, curve, place, differential):
    """The value of a printed function at a place, or the residue of f·dx, from the series of x and y there."""
    field = curve.equation.field
    _, series = curve.site(place).expand(
        Fractions.stack([curve.plane.coordinates, curve.plane.one]) @ curve.orders.basis.inverse(), PRECISION
    )
    X, Y, Z = series[0], series[1], series[2]
    assert not homogeneous(curve.equation, X, Y, Z)
    parts = text[1:-1].split(")/(") if ")/(" in text else [text, "1"]
    above, below = (parse_polynomial(part, field) for part in parts)
    # The factors of f, or of t·f·dx/dt, with their exponents.
    factors = [(homogeneous(above, X, Y, Z), 1), (homogeneous(below, X, Y, Z), -1)]
    factors.append((Z, below.total_degree - above.total_degree))
    if differential:
        dx, dy = ((c.derivative() * Z - c * Z.derivative()).truncated(PRECISION - 1) for c in (X, Y))
        factors += [((dx or dy).shifted(1), 1), (Z, -2)]
    order, value = 0, 1
    for factor, exponent in factors:
        leading = field.kernels.pow(int(factor.layer(factor.valuation)[0, 0]), exponent % (field.order - 1))
        order, value = order + exponent * factor.valuation, field.kernels.mul(value, leading)
    assert order >= 0
    return 0 if order else value


FUNCTION_CASES = {name: text for name, text in (CAB | GENERAL).items() if "multipliers" not in text} | {
    "suzuki": spec(8, "suzuki", "affine", 13, 3, 6),
    "swapped": spec(13, "x^2 = y^3 + y", "affine", 12, 1, 1, "type: differential"),
    "dx is zero": spec(8, "x = y^2 + x^2*y^4 + x^3", "affine", [([0, 0], 4)], 1, 1, "type: differential"),
}


@pytest.mark.parametrize("name", FUNCTION_CASES)
def test_the_printed_function_gives_the_codeword(name):
    with spec_of(FUNCTION_CASES[name]) as parsed:
        code, curve = code_of(FUNCTION_CASES[name]), GeneralCurve(parsed.definition.equation, Tables())
    G = find_places(curve, [place for place, _ in parsed.definition.G], "G")
    if isinstance(parsed.definition.D, str):
        D = [place for place in rational_places(curve, affine_only=parsed.definition.D == "affine") if place not in G]
    else:
        D = find_places(curve, parsed.definition.D, "D")
    message = code.field.random(np.random.default_rng(1), code.k, nonzero=True)
    text = code.function_text(code.function(message))
    assert [symbol(text, curve, place, parsed.definition.differential) for place in D] == code.encode(message).tolist()
