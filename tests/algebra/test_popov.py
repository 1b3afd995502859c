"""Popov forms, remainders and relations, on awkward matrices."""

from itertools import permutations
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, strategies

from agdecode._algebra import relations, remainders
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift, divide, is_popov, is_weak_popov, popov, remainder, row_pivots, weak_popov
from agdecode._algebra.relations import inverse, relation_basis
from agdecode._algebra.remainders import Modulus, content, left_divide, pm_rem
from tests.support import GF, generators, random_matrix

fields = strategies.sampled_from([2, 9, 13, 256, 65537]).map(GF)
sizes = strategies.integers(1, 4)


def ragged(field, generator, rows, columns):
    """A matrix with entries of very different degrees, many of them zero."""
    lengths = generator.choice([0, 0, 1, 2, 5, 14], (rows, columns, 1))
    return PolyMatrix(field, field.random(generator, rows, columns, 14) * (np.arange(14) < lengths))


def random_shift(generator, columns):
    spread = int(generator.choice([1, 10, 200, 10**15]))
    return Shift(tuple(generator.integers(-spread, spread, columns).tolist()), int(generator.choice([1, 1, 3, 8])))


def determinant(matrix):
    total = PolyMatrix.zero(matrix.field, 1, 1)
    for order in permutations(range(matrix.rows)):
        term = PolyMatrix.identity(matrix.field, 1)
        for i, j in enumerate(order):
            term = (term if sum(k < j for k in order[i:]) % 2 == 0 else -term) * matrix[i, j]
        total += term
    return total


def nonsingular(field, generator, size):
    matrix = ragged(field, generator, size, size)
    assume(determinant(matrix))
    return matrix


@given(fields, generators, sizes, sizes, sizes)
def test_the_popov_form_depends_only_on_the_module(field, generator, rows, columns, rank):
    matrix = ragged(field, generator, rows, rank) @ ragged(field, generator, rank, columns)
    shift = random_shift(generator, columns)
    form = popov(matrix, shift)
    assert is_popov(form, shift)
    assert form.rows <= rank
    assert not remainder(matrix, form, shift)
    padded = PolyMatrix.stack([ragged(field, generator, 3, rows) @ matrix, matrix[generator.permutation(rows)]])
    assert popov(padded, shift) == form
    assert popov(popov(matrix, random_shift(generator, columns)), shift) == form


@given(fields, generators, sizes)
def test_weak_popov_reports_its_pivots_and_keeps_the_determinant(field, generator, size):
    matrix, shift = nonsingular(field, generator, size), random_shift(generator, size)
    basis, pivots, degrees, weights = weak_popov(matrix, shift)
    assert is_weak_popov(basis, shift)
    assert list(zip(weights, pivots, strict=True)) == row_pivots(basis, shift) == sorted(row_pivots(basis, shift))
    assert content(determinant(basis)) == content(determinant(matrix))
    assert sum(degrees) == determinant(matrix).degree


def test_the_zero_matrix_has_no_rows_in_its_form():
    assert popov(PolyMatrix.zero(GF(7), 3, 2), Shift((0, 5))).rows == 0


@pytest.mark.parametrize(
    ("entries", "weak", "full"),
    [
        ([[[0, 1], [1, 0]], [[1, 0], [0, 1]]], True, True),
        ([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], True, False),  # the pivots run from right to left
        ([[[0, 2], [1, 0]], [[1, 0], [0, 1]]], True, False),  # not monic
        ([[[0, 1], [1, 0]], [[0, 1], [0, 1]]], True, False),  # not the highest in its column
        ([[[0, 1], [0, 1]], [[1, 0], [0, 1]]], False, False),  # a tie goes to the right
        ([[[0, 1], [1, 0]], [[0, 0], [0, 0]]], False, False),  # a zero row
    ],
)
def test_the_verifiers_tell_the_forms_apart(entries, weak, full):
    matrix, shift = PolyMatrix(GF(3), GF(3).array(entries)), Shift.uniform(2)
    assert (is_weak_popov(matrix, shift), is_popov(matrix, shift)) == (weak, full)


@given(fields, generators, sizes)
def test_pm_rem_lowers_the_degree_by_a_left_multiple(field, generator, size):
    B, A = nonsingular(field, generator, size), random_matrix(field, generator, size, size, 40)
    R = pm_rem(A, Modulus.of(B, Shift.uniform(size)))
    assert R.degree < B.degree
    N, h = inverse(B)
    assert not remainders.entry_remainders((A - R) @ N, h)


@pytest.mark.parametrize("cutoff", [0, 10**9])
@pytest.mark.parametrize("h", [[1], [3, 1], [0, 6, 0, 0, 0, 0, 0, 1], [1, 2, 3, 0, 1], [1, 2, 3, 4, 1]])
def test_pm_rem_by_a_scalar_matrix_agrees_with_plain_division(monkeypatch, cutoff, h):
    monkeypatch.setattr(remainders, "SPARSE_CUTOFF", cutoff)
    field, shift = GF(7), Shift((0, 4, 8), 3)
    B = PolyMatrix.identity(field, 3) * PolyMatrix.polynomial(field, h)
    A = random_matrix(field, np.random.default_rng(0), 2, 3, 50)
    assert Modulus.of(B, shift).scalar
    assert pm_rem(A, Modulus.of(B, shift)) == remainder(A, B, shift)


@given(fields, generators, sizes)
def test_division_by_series_is_long_division(field, generator, size):
    shift = random_shift(generator, size)
    modulus = Modulus.of(nonsingular(field, generator, size), shift)
    with patch.multiple(remainders, LONG_DIVISION_CUTOFF=0, SPARSE_CUTOFF=0):
        # The second needs more of the inverse than the first has left behind.
        for length in (20, 90, 3, 0):
            A = random_matrix(field, generator, 2, size, length)
            assert modulus.divide(A) == divide(A, modulus.basis, shift)


@given(fields, generators, sizes)
def test_the_inverse_has_the_least_denominator(field, generator, size):
    matrix = nonsingular(field, generator, size)
    N, h = inverse(matrix)
    assert N @ matrix == PolyMatrix.identity(field, size) * h
    assert content(N, h).degree == 0


@given(fields, generators, sizes, sizes)
def test_a_relation_basis_has_the_index_of_the_image(field, generator, rows, columns):
    M, F = nonsingular(field, generator, columns), ragged(field, generator, rows, columns)
    shift, plain = random_shift(generator, rows), Shift.uniform(columns)
    relations = relation_basis(F, M, shift)
    assert is_popov(relations, shift)
    assert not remainder(relations @ F, popov(M, plain), plain)
    cokernel = sum(weak_popov(PolyMatrix.stack([M, F]), plain).degrees)
    assert determinant(relations).degree == determinant(M).degree - cokernel


@pytest.mark.parametrize("cutoff", [3, relations.ITERATION_CUTOFF])
@pytest.mark.parametrize("shift", [Shift.uniform(4), Shift((5, 0, 0, -9)), Shift((0, 5, 10, 15), 4)])
def test_relations_at_points_have_their_pivots_on_the_diagonal(monkeypatch, cutoff, shift):
    monkeypatch.setattr(relations, "ITERATION_CUTOFF", cutoff)
    field, generator = GF(256), np.random.default_rng(0)
    x, values = field.array(range(15)).repeat(2), field.random(generator, 4, 30)
    P = relations.relations_at_points(field, x, values, shift)
    at_points = field.matmul(P.coefficients.reshape(16, -1), field.powers(x, P.length)).reshape(4, 4, 30)
    assert not any(field.sum(field.multiply(row, values)).any() for row in at_points)
    assert [pivot[1] for pivot in row_pivots(P, shift)] == [0, 1, 2, 3]
    assert sum(P.diagonal_degrees) == 30


@given(fields, generators, strategies.sampled_from([1, 2, 3, 8, 17, 33]), strategies.integers(0, 70))
def test_relations_at_points_are_those_of_the_general_algorithm(field, generator, rows, count):
    """The points come in any order, and conditions at one point may be zero, dependent or more than the rows."""
    x = generator.choice(field.random(generator, int(generator.integers(1, 40))), count)
    values = field.random(generator, rows, count) * (generator.random((rows, count)) < generator.random())
    shift = Shift(tuple(generator.integers(-9, 40, rows).tolist()))
    expected = PolyMatrix.identity(field, rows)
    for c, point in enumerate(x.tolist()):
        linear = PolyMatrix.polynomial(field, [field.kernels.neg(point), 1])
        residual = pm_rem(expected @ PolyMatrix.constant(field, values[:, [c]]), Modulus.polynomial(linear))
        expected = relation_basis(residual, linear, Shift.uniform(rows)) @ expected
    P = relations.relations_at_points(field, x, values, shift)
    assert [pivot[1] for pivot in row_pivots(P, shift)] == list(range(rows))
    assert popov(P, shift) == popov(expected, shift)


@given(fields, generators, sizes)
def test_division_through_the_popov_form_is_long_division(field, generator, size):
    shift = random_shift(generator, size)
    B, A = weak_popov(nonsingular(field, generator, size), shift).basis, random_matrix(field, generator, 2, size, 60)
    with patch.multiple(remainders, NORMALISING_CUTOFF=0, LONG_DIVISION_CUTOFF=0):
        assert left_divide(A, B, shift) == divide(A, B, shift)
