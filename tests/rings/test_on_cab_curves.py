"""Divisors and expansions on C_ab curves, against theorems."""

import numpy as np
import pytest

from agdecode._algebra.bivariate import Bivariate
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._curves.cab import as_cab_curve
from agdecode._curves.listing import rational_places
from agdecode._rings.divisors import Divisor
from agdecode._rings.expansions import Chart
from agdecode._rings.ideals import Ideal
from agdecode._rings.primes import primes_containing
from tests.support import GF, parse_polynomial, random_matrix

# The order, the equation, μ, the genus and the number of rational places.
CURVES = [
    (7, "y", 1, 0, 8),
    (7, "x - 3", 1, 0, 8),
    (5, "x = y^3 + 1", 1, 0, 6),
    (13, "y^2 = x^3 + x", 2, 1, 20),
    (13, "2*y^3 + 2*y = 2*x^2", 2, 1, 20),
    (31, "y^2 = x^5 + 3*x + 1", 2, 2, 45),
    (9, "y^3 + y = x^4", 3, 3, 28),
    (16, "x^4 + x = y^5", 4, 6, 65),
    (8, "y^4 + y^2 + y = x^7", 4, 9, 33),
]


@pytest.fixture(params=CURVES, ids=lambda case: case[1])
def case(request):
    order, equation, *facts = request.param
    return as_cab_curve(parse_polynomial(equation, GF(order))), *facts


def random_divisor(ring, generator):
    """Places of any degree, with multiplicities of either sign."""
    primes = primes_containing(
        Ideal.generated_by(ring, random_matrix(ring.field, generator, 1, ring.mu, 3) + ring.one.shifted(3))
    )
    divisor = Divisor(Ideal.unit(ring), int(generator.integers(-9, 9)))
    degree = divisor.at_infinity
    for prime in primes[:3]:
        multiplicity = int(generator.integers(-3, 4))
        divisor, degree = divisor + Divisor.of_place(prime, multiplicity), degree + multiplicity * prime.degree
    assert divisor.degree == degree
    return divisor


def test_mu_the_genus_and_the_point_count_are_the_known_ones(case):
    curve, mu, genus, count = case
    assert (curve.ring.mu, curve.ring.genus, len(list(rational_places(curve)))) == (mu, genus, count)


@pytest.mark.parametrize(
    "equation", ["y^2 = x^3", "y^2 = x^3 + x^2", "y^2 = x^4 + 1", "x*y = 1", "y^2 + x^2*y = x^3 + 1", "y^2 + 1"]
)
def test_other_curves_are_not_taken_for_cab_curves(equation):
    assert as_cab_curve(parse_polynomial(equation, GF(7))) is None


@pytest.mark.parametrize("seed", range(4))
def test_the_riemann_roch_theorem_and_the_bounds_on_apery_systems(case, seed):
    ring, genus = case[0].ring, case[2]
    A = random_divisor(ring, np.random.default_rng(seed))
    # On a C_ab curve, (2g − 2)·P∞ is canonical.
    for m in range(-A.degree - 2, -A.degree + 2 * genus + 2):
        assert A.dimension(m) - (-A).dimension(2 * genus - 2 - m) == A.degree + m + 1 - genus
    # Definition II.2 and Lemma II.3
    assert [weight % ring.mu for weight in A.weights] == list(range(ring.mu))
    assert all(-A.degree <= weight <= 2 * genus - 1 - A.degree + ring.mu for weight in A.weights)
    assert (A - A).ideal.is_unit


def test_an_ideal_is_the_product_of_its_primes(case):
    ring = case[0].ring
    element = random_matrix(ring.field, np.random.default_rng(5), 1, ring.mu, 4)
    rest = Ideal.generated_by(ring, ring.multiply(element, element))
    for prime in primes_containing(rest):
        while not prime.reduce(rest.basis):
            rest *= prime.inverse()
    assert rest.is_unit


def test_the_equations_of_a_place_name_it_alone(case):
    curve, field = case[0], case[0].ring.field
    cut = Bivariate.from_array(field, field.random(np.random.default_rng(2), 3, 4, nonzero=True))
    places = curve.common_zeros([cut.sparse])
    assert places
    for place in places:
        assert curve.common_zeros(curve.equations_of(place)) == [place]


def test_expansions_satisfy_the_multiplication_table_at_every_place(case):
    curve, precision = case[0], 75
    ring, places = curve.ring, curve.model(list(rational_places(curve, affine_only=True)), {}).places
    for j in range(0, len(places), max(1, len(places) // 20)):
        x, y = Chart.at(ring, places, j).expand(precision)
        assert np.array_equal(y.layer(0)[:, 0], places.basis[:, j])
        assert x.layer(1).any() or y.layer(1).any()
        table = PolyMatrix.zero(ring.field, ring.mu, ring.mu**2)
        for d in reversed(range(ring.table.length)):
            table = table.times(x, precision) + PolyMatrix.constant(ring.field, ring.table.layer(d))
        assert table.reshape(ring.mu**2, ring.mu).matmul(y, precision) == y.matmul(y.T, precision).as_column()
