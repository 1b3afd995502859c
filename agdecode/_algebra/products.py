"""The product of polynomial matrices, and the choice of its algorithm.

The schoolbook product scales a row of b by each nonzero coefficient of a, or a column of a by each one of b. The
transform product cuts the entries into pieces, evaluates those at ``size`` points, multiplies at each point, and
interpolates. A product of two pieces must fit the transform, so their lengths add up to at most size + 1.

In odd characteristic the points are roots of unity. In GF(2^m) they are a subspace, which x ↦ x² + x maps two to one
onto a smaller one. So f = f_0(x² + x) + x·f_1(x² + x) takes two transforms of half the size: Gao and Mateer's FFT.

A field with no long FFT borrows one from some primes: see ``fft_primes``. ``product_costs`` estimates which way is
best.
"""

from typing import TypeVar

from agdecode._algebra.fft_primes import product_by_primes
from agdecode._algebra.product_costs import BY_PRIMES, best_plan
from agdecode._kernels import Matrix

M = TypeVar("M", bound=Matrix)

# Where a factor has fewer coefficients than this in each entry, no transform is considered.
TRANSFORM_CUTOFF = 12


def product(a: M, b: M, precision: int | None = None) -> M:
    """Return the matrix product, mod x^precision."""
    a_length, b_length = a.length, b.length
    if a_length < TRANSFORM_CUTOFF or b_length < TRANSFORM_CUTOFF or precision == 0:
        return a.schoolbook_product(b, precision)
    limit = precision or a_length + b_length
    sizes = a.count, b.count, a.rows, a.columns, b.columns, a_length, b_length, limit
    plan, a_terms, b_terms = best_plan(a.field.kernels, a.field.kernel_set, sizes)
    # The schoolbook product skips zeros, so it may still win on a sparse factor such as x^q − x.
    if not (plan and a.has_more_terms(a_terms) and b.has_more_terms(b_terms)):
        return a.schoolbook_product(b, precision)
    if plan.size == BY_PRIMES:
        return product_by_primes(a, b, limit, product)
    return a.transform_product(b, limit, plan.size, plan.a_piece, plan.b_piece)
