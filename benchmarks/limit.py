"""Time whole words against plain Mulders–Storjohann reduction, and against the machine's rate of multiply-adds."""

from __future__ import annotations

from time import perf_counter

from rich.table import Table

from agdecode._algebra.field import Field
from agdecode._algebra.lightest import whole_basis
from agdecode._paper.basis import interpolant_basis
from benchmarks.measure import Ours, maps_of_word, ms, race
from benchmarks.specs import hermitian, pair, precomputed, reed_solomon, title


def _axpy_rate(field: Field) -> float:
    """Return the best rate of multiply-adds per second over many short runs in the first-level cache."""
    n, times, best = 8192 // field.dtype.itemsize, 2000, 0.0
    for _ in range(100):
        start = perf_counter()
        field.kernels.repeat_axpy(n, times)
        best = max(best, n * times / (perf_counter() - start))
    return best


def compare_limit() -> Table:
    headers = "code", "s, l", "word", "plain reduction", "ratio", "its count", "rate per s", "count ÷ rate", "ratio"
    table = Table(*headers, title="A whole word against plain reduction, in ms")
    for spec, words in [(hermitian(64, 100), 30), (hermitian(256, 1000), 7), (reed_solomon(256, 255, 64, 16, 32), 5)]:
        setup = precomputed(spec)
        maps, shift = maps_of_word(setup, 1)
        basis, start = whole_basis(interpolant_basis(maps)), perf_counter()
        count = basis.weak_popov(shift.offsets(basis.rows * basis.length), 1)[3]
        plain = perf_counter() - start
        word, rate = race([Ours(setup)], words)[0].total, _axpy_rate(setup.code.field)
        figures = f"{word / plain:.2f}", f"{count:.1e}", f"{rate:.1e}", ms(count / rate), f"{word * rate / count:.2f}"
        table.add_row(title(setup), pair(setup), ms(word), ms(plain), *figures)
    return table
