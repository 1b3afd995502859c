"""Series and multipoint arithmetic, on both sides of each cut-off."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, strategies

from agdecode._algebra import multipoint, series
from agdecode._algebra.multipoint import Points
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.series import Substitution, series_inverse, series_roots, series_solve
from tests.support import GF, generators, random_matrix

FIELD = GF(1024)


def roots_of(Q, precision, terms):
    column, _ = series_roots(Q, precision, terms)
    return {column[row] for row in range(column.rows)}


@pytest.mark.parametrize("count", [1, 2, multipoint.DENSE_CUTOFF, multipoint.DENSE_CUTOFF + 1, 777, 1024])
def test_evaluation_is_that_of_single_points_and_interpolation_inverts_it(count):
    generator = np.random.default_rng(count)
    points = Points(FIELD, FIELD.array(generator.permutation(1024)[:count]))
    long, short = random_matrix(FIELD, generator, 2, 1, 2 * count + 3), random_matrix(FIELD, generator, 1, 2, count)
    plain = FIELD.matmul(long.coefficients[:, 0], FIELD.powers(points.values, long.length))
    assert np.array_equal(points.evaluate(long)[:, 0], plain)
    assert points.interpolate(points.evaluate(short)) == short


@pytest.mark.parametrize("count", [0, 1, 8 * multipoint.DENSE_CUTOFF, 8 * multipoint.DENSE_CUTOFF + 1, 4095, 4096])
def test_the_polynomial_of_some_points_vanishes_at_exactly_those(count):
    field, generator = GF(4096), np.random.default_rng(count)
    points, chosen = Points(field, field.array(range(4096))), generator.permutation(4096) < count
    h = points.vanishing_on(chosen)
    assert (h.degree, h.as_list()[-1]) == (count, 1)
    assert np.array_equal(points.evaluate(h)[0, 0] == 0, chosen)


@pytest.mark.parametrize("precision", [1, 2, series.INVERSE_CUTOFF, series.INVERSE_CUTOFF + 1, 201])
def test_inverses_and_linear_systems(precision):
    generator = np.random.default_rng(precision)
    matrix, wanted = random_matrix(FIELD, generator, 3, 3, 90), random_matrix(FIELD, generator, 1, 3, 300)
    assert matrix.matmul(series_inverse(matrix, precision), precision) == PolyMatrix.identity(FIELD, 3)
    assert series_solve(wanted, matrix, precision).matmul(matrix, precision) == wanted.truncated(precision)


@pytest.mark.parametrize("inner", [[0, 1], [7, 1], [3, 0, 5, 9]])
@pytest.mark.parametrize("length", [0, 1, 40, series.BLOCK_SIZE + 1, 1100])
def test_substitution_is_horners_rule(inner, length):
    matrix = random_matrix(FIELD, np.random.default_rng(length), 2, 2, length)
    inner, expected = PolyMatrix.polynomial(FIELD, inner), PolyMatrix.zero(FIELD, 2, 2)
    for d in reversed(range(length)):
        expected = expected.times(inner, 70) + PolyMatrix.constant(FIELD, matrix.layer(d))
    assert Substitution(inner, 70, length)(matrix) == expected


@pytest.mark.parametrize("cutoff", [1, 4, 100])
def test_roots_that_agree_for_long_are_told_apart(monkeypatch, cutoff):
    monkeypatch.setattr(series, "SEARCH_CUTOFF", cutoff)
    # (z − 1 − t^5)(z − 1) over GF(2)
    Q = GF(2).zeros(3, 1, 15)
    Q[0, 0, [0, 5]], Q[1, 0, 5], Q[2, 0, 0] = 1, 1, 1
    Q = PolyMatrix(GF(2), Q)
    assert sorted(f.as_list() for f in roots_of(Q, 15, 7)) == [[1], [1, 0, 0, 0, 0, 1]]
    with pytest.raises(ArithmeticError, match="precision"):
        series_roots(Q, 8, 7)


@given(strategies.sampled_from([2, 3, 4, 9, 2**11]).map(GF), generators)
def test_roots_by_halves_are_those_of_the_search(field, generator):
    terms, zero = 40, PolyMatrix.zero(field, 1, 1)
    Q, planted = random_matrix(field, generator, 2, 1, 4).shifted(int(generator.integers(30))), set()
    assume(Q[1])
    f = random_matrix(field, generator, 1, 1, terms)
    for _ in range(generator.integers(1, 6)):
        # The next root is the same, or agrees with this one for a while.
        f = (f + random_matrix(field, generator, 1, 1, terms).shifted(int(generator.integers(60)))).truncated(terms)
        Q = PolyMatrix.stack([zero, Q]) - PolyMatrix.stack([Q * f, zero])
        planted.add(f)
    precision = 35 + Q.rows * terms
    with patch.object(series, "SEARCH_CUTOFF", int(generator.integers(1, 30))):
        by_halves = roots_of(Q, precision, terms)
    assert planted <= by_halves == roots_of(Q, precision, terms)
