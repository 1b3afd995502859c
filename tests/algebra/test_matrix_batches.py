"""A batch of matrices against its matrices one by one, on one thread and on several."""

import os
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, strategies

from agdecode import _kernels
from agdecode._algebra import approximants, remainders
from agdecode._algebra.fft_primes import product_by_primes
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import Shift, divide, weak_popov
from agdecode._algebra.remainders import Modulus, left_divide
from agdecode._algebra.series import series_roots
from agdecode._kernels import threads
from tests.support import GF, generators, random_matrix

fields = strategies.sampled_from([2, 9, 256, 2**16, 65537, 2**61 - 1]).map(GF)
thread_counts = strategies.sampled_from([1, 3])


@pytest.fixture(autouse=True)
def every_loop_is_shared(monkeypatch):
    monkeypatch.setattr(_kernels, "THREAD_CUTOFF", 0)


def uneven(field, generator, count, rows, columns):
    """Matrices of very different degrees."""
    return [random_matrix(field, generator, rows, columns, generator.choice([0, 1, 7, 60])) for _ in range(count)]


@given(fields, generators, thread_counts)
def test_an_operation_on_a_batch_is_that_on_each_matrix(field, generator, count):
    A, B = uneven(field, generator, 4, 3, 3), uneven(field, generator, 4, 3, 3)
    single, constants = random_matrix(field, generator, 3, 3, 30), random_matrix(field, generator, 3, 3, 1)
    table, shift = random_matrix(field, generator, 60, 1, 9), Shift((0, 4, 8), 3)
    modulus = Modulus.of(PolyMatrix.identity(field, 3).shifted(31) + single, shift)
    sparse = Modulus.polynomial(PolyMatrix.polynomial(field, [1] + [0] * 15 + [1]))
    operations = [
        lambda a, b: a + b - single,
        lambda a, b: single - b,
        lambda a, b: a @ b,
        lambda a, b: single.matmul(b, 40) + a.matmul(single, 25),
        lambda a, b: a * b[1, 2],
        lambda a, b: product_by_primes(a, b, 70, PolyMatrix.matmul),
        lambda a, b: PolyMatrix.block([[a.T, single], [b[[2, 0], 1:]]]),
        lambda a, b: a.reshape(1, 9).shifted(3).truncated(20).image(table),
        lambda a, b: a.reversed([5, 60, 0], 50, [1, 0, 9]).scaled_entries(constants),
        lambda a, b: PolyMatrix.stack(modulus.divide(a)),
        lambda a, b: PolyMatrix.stack(sparse.divide(a)),
    ]
    for operation in operations:
        expected = PolyMatrix.joined([operation(a, b) for a, b in zip(A, B, strict=True)])
        with threads(count):
            assert operation(PolyMatrix.joined(A), PolyMatrix.joined(B)) == expected
    scales = field.random(generator, 4).tolist()
    assert PolyMatrix.joined(A).scaled_each(scales) == PolyMatrix.joined([*map(PolyMatrix.scaled, A, scales)])


@given(fields, generators, thread_counts, strategies.sampled_from([0, 2**27]))
def test_each_matrix_of_a_batch_has_its_own_pivots_and_its_own_divisor(field, generator, count, cutoff):
    shift, identity = Shift((0, 7, 2), 3), PolyMatrix.identity(field, 3)
    bases = [identity.shifted(B.length) + B for B in uneven(field, generator, 4, 3, 3)]
    alone, A = [weak_popov(B, shift) for B in bases], uneven(field, generator, 4, 2, 3)
    with threads(count), patch.object(remainders, "NORMALISING_CUTOFF", cutoff):
        together = weak_popov(PolyMatrix.joined(bases), shift)
        quotients, rests = left_divide(PolyMatrix.joined(A), together.basis, shift)
    for i, own in enumerate(alone):
        assert (together.basis.take(i), *(column[3 * i : 3 * i + 3] for column in together[1:])) == own
        assert (quotients.take(i), rests.take(i)) == divide(A[i], own.basis, shift)


@given(
    fields, generators, thread_counts, strategies.sampled_from([0, 9, 10**6]), strategies.sampled_from([None, 0, 12])
)
def test_each_approximant_basis_of_a_batch_loses_its_own_rows(field, generator, count, cutoff, enough):
    # A product of short factors has low rank, and so unbalanced degrees.
    ranks, bound = generator.integers(0, 4, 5), int(generator.integers(5, 30))
    F = [random_matrix(field, generator, 4, rank, 3) @ random_matrix(field, generator, rank, 3, 20) for rank in ranks]
    problem = [21, 9, 14], generator.integers(0, 9, 4).tolist(), bound, enough
    with patch.multiple(approximants, ITERATION_CUTOFF=cutoff, ITERATION_CUTOFF_PER_ROW=0):
        alone = [approximants.approximant_basis(own.resized(22), *problem) for own in F]
        with threads(count):
            P, degrees = approximants.approximant_basis(PolyMatrix.joined(F), *problem)
    for i, (own, own_degrees) in enumerate(alone):
        assert degrees[i * P.rows : (i + 1) * P.rows] == own_degrees + [bound + 1] * (P.rows - own.rows)
        assert P.take(i)[: own.rows] == own
        assert not P.take(i)[own.rows :]


@given(fields, generators, thread_counts)
def test_each_root_of_a_batch_names_its_own_polynomial(field, generator, count):
    zero, polynomials, planted = PolyMatrix.zero(field, 1, 1), [], set()
    for owner, degree in enumerate([2, 0, 3, 1]):
        Q = PolyMatrix.identity(field, 1)
        for f in [random_matrix(field, generator, 1, 1, 8) for _ in range(degree)]:
            Q = PolyMatrix.stack([zero, Q]) - PolyMatrix.stack([Q * f, zero])
            planted.add((owner, f))
        polynomials.append(PolyMatrix.stack([Q, PolyMatrix.zero(field, 3 - degree, 1)]))
    with threads(count):
        column, owners = series_roots(PolyMatrix.joined(polynomials), 30, 8)
    assert {(owner, column[row]) for row, owner in enumerate(owners)} == planted


@pytest.mark.parametrize("order", [256, 2**16, 65537, 3**10, 2**64 - 59])
def test_a_long_product_is_the_same_on_any_number_of_threads(order):
    field, generator = GF(order), np.random.default_rng(0)
    a, b = random_matrix(field, generator, 3, 4, 700), random_matrix(field, generator, 4, 2, 2500)
    expected = a @ b
    for count in (2, 7):
        with threads(count):
            assert all(a @ b == expected for _ in range(3))


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="threads are counted through /proc")
def test_threads_start_only_past_the_cut_off_and_end_with_their_block(monkeypatch):
    a, before = random_matrix(GF(65537), np.random.default_rng(0), 4, 4, 500), set(os.listdir("/proc/self/task"))
    for cutoff, helpers in [(2**60, 0), (0, 2)]:
        monkeypatch.setattr(_kernels, "THREAD_CUTOFF", cutoff)
        with threads(3):
            assert a @ a
            assert len(started := set(os.listdir("/proc/self/task")) - before) == helpers
    # A thread that has been joined may stay listed for a moment.
    assert any(not started & set(os.listdir("/proc/self/task")) for _ in range(10**5))


def test_an_error_in_a_shared_loop_reaches_the_caller_and_leaves_the_threads_usable():
    field, shift = GF(7), Shift.uniform(1)
    divisors = PolyMatrix.constant(field, [[1], [2], [0], [3], [0], [4]]).batched(6)
    with threads(3):
        for _ in range(50):
            with pytest.raises(ValueError, match="not in weak Popov form"):
                divide(divisors, divisors, shift)
        assert not divide(divisors, divisors.take([0] * 6), shift)[1]


def test_batches_of_different_sizes_are_refused():
    rows = PolyMatrix.identity(GF(7), 6)[:, :1]
    with pytest.raises(ValueError, match="differ in size"):
        rows.batched(6) + rows[:2].batched(2)
    with pytest.raises(ValueError, match="divide evenly"):
        rows.batched(4)
    with pytest.raises(ValueError, match="at least one"):
        rows.take([])


@pytest.mark.parametrize(
    ("system", "release", "chosen"),
    [("Darwin", "21.2.0", "avx2"), ("Darwin", "21.3.0", "avx512-gfni"), ("Linux", "6.1.0-x", "avx512-gfni")],
)
def test_avx512_is_not_chosen_before_macos_12_2(monkeypatch, system, release, chosen):
    monkeypatch.delenv("AGDECODE_KERNELS", raising=False)
    monkeypatch.setattr(_kernels, "kernel_sets", lambda: ["portable", "avx2", "avx512", "avx512-gfni"])
    monkeypatch.setattr(os, "uname", lambda: SimpleNamespace(sysname=system, release=release))
    assert _kernels.chosen_kernel_set() == chosen
