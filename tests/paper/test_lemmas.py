"""The paper's lemmas, on the matrices that the decoder builds."""

from math import comb
from types import SimpleNamespace

import numpy as np
import pytest

from agdecode._algebra.lightest import whole_basis
from agdecode._algebra.polymatrix import PolyMatrix
from agdecode._algebra.popov import is_popov, remainder, row_pivots, weak_popov
from agdecode._algebra.series import Substitution
from agdecode._codes.divisors import minus_tG
from agdecode._paper.basis import gamma, interpolant_basis
from agdecode._paper.reduce import reduce
from agdecode._rings.expansions import Chart, expand_fractions
from tests.cases import CAB, GENERAL
from tests.support import decode, first_steps, setup_of


@pytest.fixture(scope="module", params=CAB | GENERAL)
def run(request):
    setup = setup_of((CAB | GENERAL)[request.param])
    code = setup.code
    word = code.field.random(np.random.default_rng(3), code.n)
    # With P∞ in D, the lemmas are about the other places.
    if code.evaluation.infinity is not None:
        word[code.evaluation.infinity] = 0
    steps = first_steps(setup, word)
    r = word if code.evaluation.infinity is None else np.delete(word, code.evaluation.infinity)
    basis = whole_basis(interpolant_basis(steps.maps))
    sizes = {"n": len(r), "g": code.ring.genus, "mu": code.ring.mu, "s": setup.parameters.s}
    multiples = [minus_tG(code, t) for t in range(steps.tables.l + 1)]
    return SimpleNamespace(code=code, r=r, basis=basis, minus_tG=multiples, **vars(steps), **sizes)


def test_R_interpolates_the_word_within_the_bound_of_lemma_II_1(run):
    assert np.array_equal(run.code.evaluation.finite.evaluate(run.R)[0], run.r)
    assert row_pivots(run.R, run.code.G.shift)[0][0] <= run.n + 2 * run.g - 1 - run.code.G.degree


def test_apery_systems_meet_the_bounds_of_lemma_II_3(run):
    for t, A in enumerate(run.minus_tG):
        assert A.degree == -t * run.code.G.degree
        assert all(-A.degree <= weight <= 2 * run.g - 1 - A.degree + run.mu for weight in A.weights)


def test_D_t_and_E_t_are_in_popov_form_with_the_degrees_of_section_III_B(run):
    for t, (D_t, E_t) in enumerate(zip(run.maps.D_t, run.maps.E_t, strict=True)):
        for matrix, zeros in [(D_t.basis, (run.s - t) * run.n), (E_t.basis, run.s * run.n)]:
            assert is_popov(matrix, run.minus_tG[t].shift)
            assert matrix.degrees.trace() == zeros
            assert run.mu * matrix.degree <= 2 * run.g - 1 + run.mu + zeros


def test_R_t_multiplies_by_R_and_has_the_degree_of_section_III_B(run):
    G, ring, minus_tG = run.code.G, run.code.ring, run.minus_tG
    for t, R_t in run.maps.R_t.items():
        products = ring.multiply(minus_tG[t].apery_system, run.R @ G.apery_system)
        claimed = R_t @ minus_tG[t - 1].apery_system
        assert products * minus_tG[t - 1].denominator == claimed * G.denominator * minus_tG[t].denominator
        assert run.mu * R_t.degree <= run.mu + run.n + 4 * run.g - 2


def test_R_bar_is_R_less_a_left_multiple_of_E_and_has_a_smaller_degree(run):
    mu, s = run.mu, run.s
    for t in range(s, run.tables.l + 1):
        product = PolyMatrix.identity(run.code.field, mu)
        for j in reversed(range(t)):
            product @= run.maps.R_t[j + 1]
            if j < s:
                block, E_j = run.basis[t * mu : (t + 1) * mu, j * mu : (j + 1) * mu], run.maps.E_t[j]
                assert block.degree < E_j.basis.degree
                assert not remainder(product.scaled(gamma(s, t, j) % run.code.field.p) - block, E_j.basis, E_j.shift)
    assert run.basis[s * mu :, s * mu :] == PolyMatrix.identity(run.code.field, run.basis.rows - s * mu)
    assert not run.basis[: s * mu, s * mu :]


def test_every_row_vanishes_to_order_s_at_every_point(run):
    field, s, l = run.code.field, run.s, run.tables.l
    for j in range(run.n):
        chart = Chart.at(run.code.ring, run.code.places, j)
        x, expansions = expand_fractions(chart, [A.functions for A in (run.code.G, *run.minus_tG)], s)
        G, *systems = (series for _, series in expansions)
        # The symbol without its multiplier.
        i = int(np.flatnonzero(G.layer(0))[0])
        r = field.divide(
            field.multiply(run.r[j : j + 1], G.layer(0)[i]), run.code.evaluation.finite.basis[i, j : j + 1]
        )
        rows = Substitution(x, s, run.basis.length)(run.basis)
        for u in range(s):
            scales = [
                field.kernels.mul(comb(t, u) % field.p, field.kernels.pow(int(r[0]), max(t - u, 0)))
                for t in range(l + 1)
            ]
            derivative = PolyMatrix.stack([system.scaled(c) for system, c in zip(systems, scales, strict=True)])
            assert not rows.matmul(derivative, s - u)


def test_the_determinant_has_one_degree_for_each_condition(run):
    reduced = weak_popov(run.basis, run.shift)
    assert sum(reduced.weights) - sum(run.shift.weights) == run.mu * run.n * run.s * (run.s + 1) // 2


@pytest.mark.parametrize("s", range(1, 7))
def test_gamma_is_the_sum_of_the_paper(s):
    for t in range(s, 15):
        for j in range(s):
            terms = (comb(s, i) * comb(t - j - i + s - 1, s - 1) * (-1) ** i for i in range(s - j, s + 1))
            assert gamma(s, t, j) == sum(terms)


def test_the_word_that_the_manual_follows_through_the_steps():
    setup = setup_of("field: 7\ncurve: line\nD: affine\nG: 1\ns: 1\nl: 2\n")
    run = first_steps(setup, setup.code.field.array([0, 1, 2, 3, 3, 3, 3]))
    basis = interpolant_basis(run.maps)
    Q, (delta,) = reduce(run.tables, run.word, basis, run.maps.D_t, None)
    assert (run.R.as_list(), (-basis[2]).as_list()) == ([0, 6, 4, 3, 6, 4, 6], [0, 0, 4, 6, 0, 4, 1])
    assert ([Q[0, t].as_list() for t in range(3)], delta) == ([[0, 3], [4, 6], [1]], 2)
    assert (setup.parameters.radius, decode(setup, run.word.symbols[0], "max").radius) == (3, 4)
