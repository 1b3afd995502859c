"""Function fields of any plane curve, against mathematics that the code cannot fake."""

import re

import flint
import numpy as np
import pytest
from hypothesis import assume, given, settings, strategies

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.multivariate import Ratio
from agdecode._curves import closure
from agdecode._curves.construction import curve_of
from agdecode._curves.general import GeneralCurve
from agdecode._curves.listing import places_of_degree, rational_places
from agdecode._curves.naming import find_place, place_text
from agdecode._errors import UserError
from agdecode._rings.differentials import canonical_divisor
from agdecode._tables import Tables
from tests.curves.random_curves import fields, random_curve, random_equation, some_places
from tests.support import GF, generators, parse_polynomial, spec_of


def curve(order, equation):
    with spec_of(f"field: {order}\ncurve: {equation}\nD: all\nG: 0\nradius: 0") as spec:
        return GeneralCurve(spec.definition.equation, Tables())


@pytest.mark.parametrize(
    ("order", "equation", "genus", "count", "weights"),
    [
        (8, "klein", 3, 24, (0, 7, 5)),
        (8, "suzuki", 14, 65, (0, 25, 10, 35, 12, 13, 22, 23)),
        (16, "hermitian", 6, 65, (0, 5, 10, 15)),
        (16, "x^5 + y^5 + 1", 6, 65, (0, 5, 10, 15)),
        (9, "x^4 + y^4 + 1", 3, 28, (0, 4, 8)),
        (7, "y^2 = x^3", 0, 8, (0,)),
        (7, "y^2 = x^3 + x^2", 0, 8, (0,)),
        (7, "(x^2 + y^2)^3 = 4*x^2*y^2", 0, 8, (0,)),
        (5, "x^2 + 2*y^2 = 1", 0, 6, (0,)),
        (5, "x*y = 1", 0, 6, (0,)),
        (13, "x*y^2 = x^2 + 1", 1, 20, (0, 3)),
        # Inseparable in y.
        (4, "y^2 = x^3 + x", 0, 5, (0,)),
    ],
)
def test_known_genera_point_counts_and_weierstrass_semigroups(order, equation, genus, count, weights):
    found = curve(order, equation)
    places = list(rational_places(found))
    ring = found.model(places, {}).G.ring
    assert (found.orders.genus, ring.genus, len(places), ring.weights) == (genus, genus, count, weights)


def test_the_klein_quartic_has_its_zeta_function():
    # Over GF(2^r) it has 3, 5, 24, 17, 33 and 38 points, since its L-polynomial is 1 + 5T³ + 8T⁶.
    klein = curve(2, "klein")
    counts = {degree: len(list(places_of_degree(klein, degree))) for degree in range(1, 7)}
    assert [sum(d * counts[d] for d in counts if r % d == 0) for r in counts] == [3, 5, 24, 17, 33, 38]


def test_a_weierstrass_point_is_found_in_a_huge_field():
    sextic = curve(2**61 - 1, "y^2 = (x - 123456789)*(x^5 + x + 3)")
    infinite = sextic.places_at_infinity()
    assert len(infinite) == 2
    assert sextic.model(infinite, {}).G.ring.weights == (0, 5)


@settings(max_examples=30)
@given(fields, generators)
def test_a_principal_divisor_has_degree_zero_and_names_its_poles(field, generator):
    found = random_curve(field, generator)
    above, below = (Bivariate.from_array(field, field.random(generator, 2, 3, nonzero=True)).sparse for _ in "ab")
    f = found.orders.quotient(Ratio(above, below))
    assume(f)
    poles, zeros = found.poles_of(Ratio(above, below)), found.poles_of(Ratio(below, above))
    orders = {place: found.site(place).valuation(f) for place in poles + zeros}
    assert sum(place.degree * order for place, order in orders.items()) == 0
    assert [place for place, order in orders.items() if order < 0] == poles


@settings(max_examples=30)
@given(fields, generators)
def test_the_riemann_roch_theorem_in_the_plane_and_in_the_ring(field, generator):
    found = random_curve(field, generator)
    rational, genus = list(rational_places(found)), found.orders.genus
    assume(rational)
    assert abs(len(rational) - field.order - 1) <= 2 * genus * field.order**0.5
    divisor = {place: int(generator.integers(-2, 4)) for place in some_places(found, generator)[:3]}
    # A degree between 0 and 2g − 2, where the theorem says the most.
    degree = int(generator.integers(-1, 2 * genus + 1))
    divisor[rational[0]] = divisor.get(rational[0], 0) + degree - sum(p.degree * m for p, m in divisor.items())
    A = found.model(rational, divisor).G
    assert (A.degree, A.ring.genus) == (degree, genus)
    assert A.dimension() == degree + 1 - genus + (canonical_divisor(A.ring) - A).dimension()
    for place in divisor:
        poles = int(generator.integers(1, genus + 2))
        assert found.site(place).dimension(poles) == found.model(rational, {place: poles}).G.dimension()


@settings(max_examples=60)
@given(fields, generators)
def test_powers_and_round_2_give_the_same_closure(field, generator):
    found = random_curve(field, generator)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(closure, "POWERS_CUTOFF", 0)
        plain = GeneralCurve(found.equation, Tables()).orders
    assert plain.finite.excesses == found.orders.finite.excesses
    change = plain.basis @ found.orders.basis.inverse()
    excesses = np.array(plain.finite.excesses)
    assert change.denominator.degree == 0
    assert (change.numerator.degrees <= np.maximum(-1, excesses[:, None] - excesses)).all()


@settings(max_examples=60)
@given(strategies.sampled_from([2, 3, 5]), generators, strategies.booleans())
def test_the_refusals_agree_with_flints_factorisation(p, generator, product):
    equation = random_equation(GF(p), generator)
    if product:
        equation = (equation * Bivariate.from_array(GF(p), GF(p).random(generator, 2, 2, nonzero=True))).monic()
    ring = flint.nmod_mpoly_ctx.get(("x", "y"), modulus=p)
    exponents = [e for _, e in ring.from_dict(equation.terms).factor()[1]]
    try:
        curve_of(equation)
        verdict = "accepted"
    except UserError as error:
        verdict = str(error)
    assert ("repeated factor" in verdict) == (max(exponents) > 1)
    assert ("is reducible" in verdict) == (max(exponents) == 1 < len(exponents))
    if "is reducible" in verdict:
        named = parse_polynomial(re.search("has the factor (.*);", verdict)[1], GF(p))
        assert 0 < named.total_degree < equation.total_degree
        assert not ring.from_dict(equation.terms) % ring.from_dict(named.terms)


@pytest.mark.parametrize(
    ("order", "equation", "cause"),
    [
        (7, "x^2 + y^2", "splits into 2 components"),
        (4, "x^3 = a*y^3", "splits into 3 components"),
        (7, "x^2 + 1", "splits into 2 components"),
        (9, "x^2 + y^2", "is reducible"),
        (2, "(x^2 + y)*(y^2 + x)", "is reducible"),
        (4, "x^2 + y^2 + a", "repeated factor"),
    ],
)
def test_what_is_not_one_curve_is_refused(order, equation, cause):
    with pytest.raises(UserError, match=cause):
        curve_of(parse_polynomial(equation, GF(order)))


def slopes_of_branches(found, terms):
    """For each branch at the origin, the first coefficients of y as a series in x."""
    series = []
    for place in found.branches((0, 0, 1)):
        site, rest, coefficients = found.site(place), parse_polynomial("y", found.equation.field), []
        for power in range(1, terms + 1):
            monomial = Bivariate.from_terms(rest.field, {(power, 0): 1})
            value = site.values(found.orders.quotient(Ratio(rest.sparse, monomial.sparse)))
            coefficients.append(int(value[0, 0]))
            rest -= monomial.scaled(coefficients[-1])
        series.append(coefficients)
    return series


@pytest.mark.parametrize("tail", ["x^9", "y^9", "x^9 + y^12"])
def test_branches_go_by_valuations_and_then_by_expansion_whichever_variable_is_u(tail):
    found = curve(7, f"(y - 5*x)*(y - 2*x - 4*x^2)*(y - 2*x - x^2)*(y - 3*x^2) + {tail}")
    assert slopes_of_branches(found, 2) == [[2, 1], [2, 4], [5, 0], [0, 3]]


def test_branches_of_lower_degree_come_first():
    assert [place.degree for place in curve(7, "(x^2 + y^2)*(y - x) + x^5 + y^4").branches((0, 0, 1))] == [1, 2]


@pytest.mark.parametrize(
    ("order", "equation"),
    [
        (3, "y^2 = x*(x^2 + 1)^2"),
        (7, "y^2 = x^2*(x^4 + x + 1)"),
        (3, "(x^2 + y^2)^2 + x*y + x + 1"),
        (3, "(x^2 + y^2)^2 + x^2 + x*y + y"),
        (4, "hermitian"),
        (3, "line"),
    ],
)
def test_every_listed_place_has_a_name_that_a_spec_reads_back(order, equation):
    start = f"field: {order}\ncurve: {equation}\nD: all\nradius: 0\n"
    with spec_of(start + "G: 0") as spec:
        found = curve_of(spec.definition.equation)
    for degree in (1, 2, 3)[: 3 if order < 5 else 2]:
        places = list(places_of_degree(found, degree))
        names = [place_text(found, place) for place in places]
        assert len(set(names)) == len(names)
        for place, name in zip(places, names, strict=True):
            with spec_of(start + f"G: [{{place: {name}, multiplicity: 1}}]") as spec:
                assert find_place(found, spec.definition.G[0][0]) == place
